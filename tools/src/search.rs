//! Looks along `PATH` for a program that is new enough.

use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

const YOWASP: &str = "yowasp-";

/// An outside program.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    name: &'static str,
    version_flag: &'static str,
    least: Option<&'static str>,
    has_yowasp_build: bool,
    patience: Duration,
}

/// A copy of a tool.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// Where it is, from the root.
    pub path: PathBuf,
    /// The line in which it gives its version, or why it gave none.
    pub version: Result<String, String>,
    /// If it is too old, a sentence that says so. One whose version cannot be told is trusted.
    pub too_old: Option<String>,
}

impl Tool {
    /// The program `name`, which prints its version when given `version_flag`.
    pub const fn new(name: &'static str, version_flag: &'static str) -> Tool {
        Tool { name, version_flag, least: None, has_yowasp_build: false, patience: Duration::MAX }
    }

    pub(crate) const fn at_least(self, version: &'static str) -> Tool {
        Tool { least: Some(version), ..self }
    }

    pub(crate) const fn or_yowasp(self) -> Tool {
        Tool { has_yowasp_build: true, ..self }
    }

    /// Waits no longer than `patience` for a version. A `yowasp-` build compiles itself when it first runs.
    pub const fn within(self, patience: Duration) -> Tool {
        Tool { patience, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The oldest version that will do.
    pub fn least(&self) -> Option<&'static str> {
        self.least
    }

    /// The first copy on `PATH` that is new enough, then the first such `yowasp-` build, then any copy.
    pub fn find(&self) -> Option<Found> {
        self.choose(self.copies())
    }

    /// As [`Tool::find`], but a copy that was installed with `other` comes first.
    pub fn find_like(&self, other: &Found) -> Option<Found> {
        let mut copies = self.copies();
        copies.sort_by_key(|path| {
            (is_yowasp(path) != is_yowasp(&other.path), path.parent() != other.path.parent())
        });
        self.choose(copies)
    }

    fn copies(&self) -> Vec<PathBuf> {
        let folders: Vec<PathBuf> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
        let prefixes = [""].into_iter().chain(self.has_yowasp_build.then_some(YOWASP));
        let files = prefixes.map(|prefix| format!("{prefix}{}{}", self.name, env::consts::EXE_SUFFIX));
        let paths = files.flat_map(|file| folders.iter().map(move |folder| folder.join(&file)));
        // The tools run in other directories.
        paths.filter(|path| is_program(path)).flat_map(std::path::absolute).collect()
    }

    fn choose(&self, copies: Vec<PathBuf>) -> Option<Found> {
        let mut first = None;
        for found in copies.into_iter().map(|path| self.examine(path)) {
            if found.too_old.is_none() {
                return Some(found);
            }
            first.get_or_insert(found);
        }
        first
    }

    fn examine(&self, path: PathBuf) -> Found {
        let version = self.ask_version(&path).map_err(|error| error.to_string());
        let too_old = version.as_deref().ok().and_then(release).zip(self.least).and_then(|(found, least)| {
            let message = || format!("{} is version {found}, and {least} or later is needed", path.display());
            (numbers(found) < numbers(least)).then(message)
        });
        Found { path, version, too_old }
    }

    fn ask_version(&self, path: &Path) -> io::Result<String> {
        let (mut printed, started) = (tempfile::tempfile()?, Instant::now());
        let mut command = Command::new(path);
        command.arg(self.version_flag).stdin(Stdio::null());
        let mut child = command.stdout(printed.try_clone()?).stderr(printed.try_clone()?).spawn()?;
        let status = loop {
            match child.try_wait()? {
                Some(status) => break status,
                None if started.elapsed() < self.patience => thread::sleep(Duration::from_millis(2)),
                None => {
                    child.kill().and_then(|()| child.wait())?;
                    return Err(io::Error::other(format!("no answer in {:?}", self.patience)));
                }
            }
        };
        let mut bytes = Vec::new();
        printed.rewind().and_then(|()| printed.take(4096).read_to_end(&mut bytes))?;
        let text = String::from_utf8_lossy(&bytes);
        // Perl warns of a missing locale, and a `yowasp-` build says that it is preparing, before the version.
        let lines = || text.lines().filter(|line| line.contains(|sign: char| sign.is_ascii_digit()));
        let names_it = |line: &&str| line.to_lowercase().contains(self.name) && release(line).is_some();
        let line = lines().find(names_it).or_else(|| lines().next());
        line.map(|line| line.trim().into()).ok_or_else(|| io::Error::other(format!("it ended with {status}")))
    }
}

fn is_yowasp(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(YOWASP))
}

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    if path.metadata().is_ok_and(|file| std::os::unix::fs::MetadataExt::mode(&file) & 0o111 == 0) {
        return false;
    }
    path.is_file()
}

/// The first number in `line` that has a point in it.
fn release(line: &str) -> Option<&str> {
    let words = line.split(|sign: char| !sign.is_ascii_digit() && sign != '.');
    words.map(|word| word.trim_matches('.')).find(|word| word.contains('.'))
}

fn numbers(release: &str) -> Vec<u64> {
    release.split('.').map_while(|part| part.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::{numbers, release};

    #[test]
    fn each_tools_way_of_giving_its_version_is_read() {
        for (line, expected) in [
            ("Verilator 5.006 2023-01-22 rev (Debian 5.006-3)", &[5, 6][..]),
            ("Yosys 0.36+42 (git sha1 70d35314d, clang 10.0.0)", &[0, 36]),
            ("nextpnr-ecp5 -- Next Generation Place and Route (Version 0.4-1+b1)", &[0, 4]),
            ("\"nextpnr-ecp5\" -- Next Generation Place and Route (Version nextpnr-0.11.1)", &[0, 11, 1]),
            ("nextpnr-ecp5 -- Next Generation Place and Route (Version 3e4f2a1)", &[]),
        ] {
            assert_eq!(release(line).map(numbers).unwrap_or_default(), expected, "{line}");
        }
    }
}
