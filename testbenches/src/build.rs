//! Verilator builds.
//!
//! A build is one executable, named by a hash of all that went into it. It is made under a file lock and
//! renamed into place, so a second process waits for the first, and one that is killed leaves nothing to trust.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;
use std::{env, io};

use meshwright_hdl::Prefix;
use meshwright_tools::{Found, Reaper, Tool, VERILATOR};

use crate::cache::{cache, files_read, install, key, with_rivals};
use crate::design::Sources;
use crate::{Design, Folder, RtlError, error::at};

/// What every build has beside the Verilog: names and texts.
const COMPANIONS: [(&str, &str); 2] =
    [("sharing.vlt", include_str!("sharing.vlt")), ("harness.cpp", include_str!("harness.cpp"))];

/// The longest array that a waveform holds: every PE's registers, but not a large program memory.
const TRACED_ELEMENTS: &str = "4096";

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

/// The Verilog of a build.
#[derive(Clone, Copy)]
pub(crate) enum Verilog<'a> {
    InMemory(&'a Design),
    OnDisk(&'a Folder),
}

impl Verilog<'_> {
    /// With the folder itself last on the search path.
    fn sources(self) -> Sources {
        let mut sources = match self {
            Verilog::InMemory(design) => design.sources(),
            Verilog::OnDisk(folder) => folder.sources.clone(),
        };
        sources.search.push(".".into());
        sources
    }

    fn contents(self, path: &Path) -> Option<Vec<u8>> {
        match self {
            Verilog::OnDisk(folder) => fs::read(folder.path.join(path)).ok(),
            Verilog::InMemory(_) if path.is_absolute() => fs::read(path).ok(),
            Verilog::InMemory(design) => {
                design.files.get(path.strip_prefix(".").unwrap_or(path).to_str()?).cloned()
            }
        }
    }
}

fn installed(tool: Tool) -> Result<Found, RtlError> {
    let found = tool.find().ok_or(RtlError::MissingTool { tool: tool.name() })?;
    found.too_old.clone().map_or(Ok(found), |message| Err(RtlError::OldTool(message)))
}

fn verilator_flags(view: View, effort: Effort, prefix: &Prefix) -> Vec<String> {
    let (top, probe) = (prefix.apply("meshwright_top"), prefix.apply("-DMESHWRIGHT_PROBE"));
    let mut flags = vec!["--cc", "--exe", "--top-module", &top, "--prefix", "Vtop"];
    flags.extend([
        "-Wno-fatal",
        "--no-timing",
        "--timescale",
        "1ns/1ns",
        "--x-initial",
        "unique",
        "--assert",
    ]);
    // Make would look for the Verilog from the wrong directory. The record of --skip-identical lists it too.
    flags.extend(["--relative-includes", "--no-MMD", "--skip-identical", "-CFLAGS", "-DVL_USER_WARN"]);
    // An optimiser's time grows faster than a function's length.
    flags.extend(["--unroll-count", "1100", "--output-split-cfuncs", "1000", "--output-split", "60000"]);
    if effort == Effort::Full {
        flags.extend(["-O3", "--x-assign", "fast"]);
    }
    if view >= View::Probe {
        flags.extend([&probe, "-CFLAGS", "-DMESHWRIGHT_PROBE"]);
    }
    if view == View::Signals {
        flags.extend(["--trace", "--trace-max-array", TRACED_ELEMENTS, "--trace-max-width", "1048576"]);
    }
    flags.into_iter().map(String::from).collect()
}

fn make_flags(effort: Effort) -> [&'static str; 2] {
    [if effort == Effort::Full { "OPT_FAST=-O2" } else { "OPT_FAST=-O0" }, "OPT_GLOBAL=-O1"]
}

/// The simulator for `verilog`, built now if the cache lacks it.
pub(crate) fn executable(verilog: Verilog, view: View, effort: Effort) -> Result<PathBuf, RtlError> {
    let (verilator, cache, sources) = (installed(VERILATOR)?, cache()?, verilog.sources());
    let flags = (verilator_flags(view, effort, &sources.prefix), make_flags(effort));
    let held_in = |paths: Vec<PathBuf>| -> Vec<_> {
        paths.into_iter().map(|path| (verilog.contents(&path), path)).collect()
    };
    let listed = held_in(sources.files.iter().map(PathBuf::from).collect());
    let command = key((&sources, listed, COMPANIONS, &verilator.version, &flags));
    let named_by = |read: &[String]| {
        cache.join(format!("sim-{}", key((&command, held_in(with_rivals(read, &sources.search))))))
    };
    let reads = cache.join(format!("sim-{command}.reads"));
    let cached = || {
        let read: Vec<String> = fs::read_to_string(&reads).ok()?.lines().map(String::from).collect();
        Some(named_by(&read)).filter(|executable| executable.is_file())
    };
    if let Some(executable) = cached() {
        return Ok(executable);
    }
    let [make, compiler] = ["make", "g++"].map(|name| installed(Tool::new(name, "--version")));
    let (make, tools) = (make?.path, (&verilator.version, compiler?.version));
    let runtime = cache.join(format!("runtime-{}", key((tools, COMPANIONS, view == View::Signals))));

    let lock = reads.with_extension("lock");
    let held = File::create(&lock).and_then(|file| file.lock().map(|()| file)).map_err(at(&lock))?;
    if let Some(executable) = cached() {
        return Ok(executable);
    }
    let build = BuildDirectory::open(&lock, held)?;
    let (home, objects) = (build.prepare(verilog).map_err(at(&build.directory))?, build.objects());
    let mut verilate = Command::new(&verilator.path);
    verilate.current_dir(&home).args(flags.0).arg("--Mdir").arg(&objects);
    verilate.args(COMPANIONS.map(|(name, _)| build.directory.join(name)));
    verilate.args(sources.search.iter().map(|folder| format!("-I{folder}")));
    let started = SystemTime::now();
    build.run(verilate.args(&sources.options).args(&sources.files))?;
    let mut read = files_read(&objects)?;
    read.retain(|file| !Path::new(file).starts_with(&build.directory));
    let executable = named_by(&read);
    check_unchanged(&home, &read, started)?;

    // Verilator's own library takes longer to compile than a small mesh, and is the same for all of them.
    if runtime.is_dir() {
        copy_runtime(&runtime, &objects).map_err(at(&runtime))?;
    }
    let jobs = format!("-j{}", std::thread::available_parallelism().map_or(1, usize::from));
    build.run(Command::new(make).current_dir(&objects).args(["-f", "Vtop.mk", &jobs]).args(flags.1))?;
    if !runtime.is_dir() {
        install(&runtime, |staged| fs::create_dir(staged).and_then(|()| copy_runtime(&objects, staged)))?;
    }
    install(&executable, |staged| {
        fs::rename(objects.join("Vtop"), staged).or_else(|_| fs::copy(objects.join("Vtop"), staged).map(drop))
    })?;
    install(&reads, |staged| fs::write(staged, read.join("\n")))?;
    fs::remove_file(&build.log).map_err(at(&build.log))?;
    Ok(executable)
}

/// A file that was saved while Verilator ran would give the old build the name of the new text.
fn check_unchanged(home: &Path, files: &[String], since: SystemTime) -> Result<(), RtlError> {
    let is_new = |file: &&String| {
        let saved = fs::metadata(home.join(file)).ok().filter(fs::Metadata::is_file).map(|it| it.modified());
        saved.and_then(Result::ok).is_some_and(|saved| (since..=SystemTime::now()).contains(&saved))
    };
    files.iter().find(is_new).map_or(Ok(()), |file| {
        Err(RtlError::design(format!("{file} changed while it was being built"), "run the command again"))
    })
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
struct BuildDirectory {
    directory: PathBuf,
    log: PathBuf,
    reaper: Reaper,
    _lock: File,
}

impl BuildDirectory {
    fn open(name: &Path, lock: File) -> Result<BuildDirectory, RtlError> {
        let log = name.with_extension("log");
        File::create(&log).map_err(at(&log))?;
        let mut directory = name.with_extension("build");
        // The path goes into Verilator's makefile, which can take no blank and few other signs.
        if directory
            .to_string_lossy()
            .contains(|sign: char| !sign.is_alphanumeric() && !"/._-".contains(sign))
        {
            directory = tempfile::tempdir().map_err(at(&env::temp_dir()))?.keep();
        } else if directory.exists() {
            fs::remove_dir_all(&directory).map_err(at(&directory))?;
        }
        // With the lock, so that it cannot clear away the next build of this design.
        let reaper = Reaper::new(&[&directory, &log], lock.try_clone().map_err(at(name))?.into());
        Ok(BuildDirectory { directory, log, reaper, _lock: lock })
    }

    fn objects(&self) -> PathBuf {
        self.directory.join("objects")
    }

    /// Writes the sources that are not on disk, and gives the directory in which Verilator is to run.
    fn prepare(&self, verilog: Verilog) -> io::Result<PathBuf> {
        let rtl = self.directory.join("rtl");
        fs::create_dir_all(&rtl)?;
        let [(settings, settings_text), (harness, harness_text)] = COMPANIONS;
        fs::write(self.directory.join(settings), verilog.sources().prefix.apply(settings_text))?;
        fs::write(self.directory.join(harness), harness_text)?;
        match verilog {
            Verilog::OnDisk(folder) => Ok(folder.path.clone()),
            Verilog::InMemory(design) => {
                design.files.iter().try_for_each(|(name, text)| fs::write(rtl.join(name), text)).map(|()| rtl)
            }
        }
    }

    fn run(&self, command: &mut Command) -> Result<(), RtlError> {
        let log = || File::options().append(true).open(&self.log).map_err(at(&self.log));
        command.env_remove("MAKEFLAGS").env_remove("GNUMAKEFLAGS").stdin(Stdio::null());
        self.reaper.adopt(command);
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
                let first_error = format!("{:.200}", line.replace("%Error: ", ""));
                RtlError::Build { first_error, log }
            }
            None => RtlError::Simulation {
                why: format!("{} ended with {status}", command.get_program().display()),
                log,
            },
        })
    }
}

impl Drop for BuildDirectory {
    fn drop(&mut self) {
        // What cannot be removed now is removed by the next build of the same design.
        let _ = fs::remove_dir_all(&self.directory);
    }
}
