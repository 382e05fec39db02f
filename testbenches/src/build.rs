//! Verilator builds, and their cache.
//!
//! A build is one executable, named by a hash of all that went into it. It is made under a file lock and
//! renamed into place, so a second process waits for the first, and one that is killed leaves nothing to trust.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use crate::janitor::Janitor;
use crate::{Design, RtlError, error::at};

/// What every build has beside the Verilog: names and texts.
const COMPANIONS: [(&str, &str); 2] =
    [("sharing.vlt", include_str!("sharing.vlt")), ("harness.cpp", include_str!("harness.cpp"))];

/// What a build can show of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum View {
    /// Its ports alone, which is fastest.
    Ports,
    /// The probe too, for lockstep.
    Probe,
    /// Every signal too, for a waveform.
    Signals,
}

/// How hard the compilers work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effort {
    /// The shortest build, for RTL that is run once and briefly.
    Quick,
    /// The fastest simulation.
    Full,
}

/// Where builds are kept, made if need be: `MESHWRIGHT_CACHE`, or else `meshwright` in the user's cache directory.
pub fn cache() -> Result<PathBuf, RtlError> {
    let set = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let users = || set("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let path = set("MESHWRIGHT_CACHE").or_else(|| Some(users()?.join("meshwright"))).ok_or_else(|| {
        RtlError::design(
            "there is no home directory to keep builds in",
            "set MESHWRIGHT_CACHE to a directory",
        )
    })?;
    fs::create_dir_all(&path).and_then(|()| path.canonicalize()).map_err(at(&path))
}

fn version_of(tool: &'static str) -> Result<Vec<u8>, RtlError> {
    match Command::new(tool).arg("--version").stdin(Stdio::null()).output() {
        Ok(output) => Ok(output.stdout),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(RtlError::MissingTool { tool }),
        Err(error) => Err(at(Path::new(tool))(error)),
    }
}

fn key(parts: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn verilator_flags(view: View, effort: Effort) -> Vec<&'static str> {
    let mut flags =
        vec!["--cc", "--exe", "--top-module", "meshwright_top", "--prefix", "Vtop", "--Mdir", "objects"];
    flags.extend(["-Wno-fatal", "--no-timing", "--timescale", "1ns/1ns", "--x-initial", "unique", "-Irtl"]);
    // An optimiser's time grows faster than a function's length.
    flags.extend(["--unroll-count", "1100", "--output-split-cfuncs", "1000", "--output-split", "60000"]);
    if effort == Effort::Full {
        flags.extend(["-O3", "--x-assign", "fast"]);
    }
    if view >= View::Probe {
        flags.extend(["-DMESHWRIGHT_PROBE", "-CFLAGS", "-DMESHWRIGHT_PROBE"]);
    }
    if view == View::Signals {
        flags.push("--trace");
    }
    flags
}

fn make_flags(effort: Effort) -> [&'static str; 2] {
    [if effort == Effort::Full { "OPT_FAST=-O2" } else { "OPT_FAST=-O0" }, "OPT_GLOBAL=-O1"]
}

/// The simulator for `design`, built now if the cache lacks it.
pub(crate) fn executable(design: &Design, view: View, effort: Effort) -> Result<PathBuf, RtlError> {
    let (verilator, cache) = (version_of("verilator")?, cache()?);
    let flags = (verilator_flags(view, effort), make_flags(effort));
    let executable = cache.join(format!("sim-{}", key((&design.files, COMPANIONS, &verilator, &flags))));
    if executable.is_file() {
        return Ok(executable);
    }
    version_of("make")?;
    let runtime = cache.join(format!(
        "runtime-{}",
        key((&verilator, version_of("g++")?, COMPANIONS, view == View::Signals))
    ));

    let lock = executable.with_extension("lock");
    let held = File::create(&lock).and_then(|file| file.lock().map(|()| file)).map_err(at(&lock))?;
    if executable.is_file() {
        return Ok(executable);
    }
    let workshop = Workshop::open(&executable, held)?;
    workshop.write_sources(design).map_err(at(&workshop.directory))?;
    let sources = design.sources().map(|name| format!("rtl/{name}"));
    workshop
        .run(Command::new("verilator").args(flags.0).args(COMPANIONS.map(|(name, _)| name)).args(sources))?;

    // Verilator's own library takes longer to compile than a small mesh, and is the same for all of them.
    let objects = workshop.directory.join("objects");
    if runtime.is_dir() {
        copy_runtime(&runtime, &objects).map_err(at(&runtime))?;
    }
    let jobs = format!("-j{}", std::thread::available_parallelism().map_or(1, usize::from));
    workshop.run(Command::new("make").args(["-C", "objects", "-f", "Vtop.mk", &jobs]).args(flags.1))?;
    if !runtime.is_dir() {
        install(&runtime, |staged| fs::create_dir(staged).and_then(|()| copy_runtime(&objects, staged)))?;
    }
    install(&executable, |staged| {
        fs::rename(objects.join("Vtop"), staged).or_else(|_| fs::copy(objects.join("Vtop"), staged).map(drop))
    })?;
    fs::remove_file(&workshop.log).map_err(at(&workshop.log))?;
    Ok(executable)
}

/// Puts what `make` makes at `path`, whole or not at all. Another process may get there first.
fn install(path: &Path, make: impl FnOnce(&Path) -> io::Result<()>) -> Result<(), RtlError> {
    let staging = tempfile::tempdir_in(path.parent().unwrap_or(path)).map_err(at(path))?;
    let staged = staging.path().join("staged");
    make(&staged).map_err(at(path))?;
    fs::rename(&staged, path).or_else(|error| if path.exists() { Ok(()) } else { Err(at(path)(error)) })
}

fn copy_runtime(from: &Path, to: &Path) -> io::Result<()> {
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        if name.to_str().is_some_and(|name| name.starts_with("verilated") && name.ends_with(".o")) {
            // Written anew, so that make finds it newer than the makefile.
            fs::write(to.join(&name), fs::read(from.join(&name))?)?;
        }
    }
    Ok(())
}

/// The directory of one build, which goes when the build ends.
struct Workshop {
    directory: PathBuf,
    log: PathBuf,
    janitor: Janitor,
    _lock: File,
}

impl Workshop {
    fn open(executable: &Path, lock: File) -> Result<Workshop, RtlError> {
        let log = executable.with_extension("log");
        File::create(&log).map_err(at(&log))?;
        let mut directory = executable.with_extension("build");
        // Verilator's makefile refuses a path with a blank in it.
        if directory.to_string_lossy().contains(char::is_whitespace) {
            directory = tempfile::tempdir().map_err(at(&env::temp_dir()))?.keep();
        } else if directory.exists() {
            fs::remove_dir_all(&directory).map_err(at(&directory))?;
        }
        // With the lock, so that it cannot clear away the next build of this design.
        let janitor = Janitor::new(&[&directory, &log], lock.try_clone().map_err(at(executable))?.into());
        Ok(Workshop { directory, log, janitor, _lock: lock })
    }

    fn write_sources(&self, design: &Design) -> io::Result<()> {
        let rtl = self.directory.join("rtl");
        fs::create_dir_all(&rtl)?;
        design.files.iter().try_for_each(|(name, text)| fs::write(rtl.join(name), text))?;
        COMPANIONS.iter().try_for_each(|(name, text)| fs::write(self.directory.join(name), text))
    }

    fn run(&self, command: &mut Command) -> Result<(), RtlError> {
        let log = || File::options().append(true).open(&self.log).map_err(at(&self.log));
        command.current_dir(&self.directory).env_remove("MAKEFLAGS").stdin(Stdio::null());
        self.janitor.adopt(command);
        let status =
            command.stdout(log()?).stderr(log()?).status().map_err(at(Path::new(command.get_program())))?;
        if status.success() {
            return Ok(());
        }
        let text = fs::read(&self.log).map_err(at(&self.log))?;
        let text = String::from_utf8_lossy(&text);
        let log = self.log.clone();
        Err(match text.lines().find(|line| line.contains("%Error") || line.contains("error: ")) {
            Some(line) => {
                let first_error = format!("{:.200}", line.replace("%Error: ", "").replacen("rtl/", "", 1));
                RtlError::Build { first_error, log }
            }
            None => RtlError::Simulation {
                why: format!("{} ended with {status}", command.get_program().display()),
                log,
            },
        })
    }
}

impl Drop for Workshop {
    fn drop(&mut self) {
        // What cannot be removed now is removed by the next build of the same design.
        let _ = fs::remove_dir_all(&self.directory);
    }
}
