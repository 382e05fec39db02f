//! The cache of builds, and the keys that name them.
//!
//! What a build reads is known only once Verilator has run. So the key of its command names a list of the files
//! that it read last time, and the key of the executable is made from what those files hold now.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::{RtlError, error::at};

/// What Verilator and its makefile take from the environment.
const SETTINGS: [&str; 15] = [
    "CPATH",
    "CPLUS_INCLUDE_PATH",
    "CPPFLAGS",
    "CXXFLAGS",
    "LDFLAGS",
    "LDLIBS",
    "LIBS",
    "LOADLIBES",
    "M32",
    "OPT",
    "USER_CPPFLAGS",
    "USER_LDFLAGS",
    "USER_LDLIBS",
    "VERILATOR_ROOT",
    "VERILATOR_TEST_FLAGS",
];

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

/// A hash of `parts` and of the settings that reach a build from the environment.
pub(crate) fn key(parts: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    (parts, SETTINGS.map(env::var_os)).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// The files that Verilator read, from the record that it leaves among its output. That has the same files as
/// its dependency file, and also quotes them.
pub(crate) fn files_read(objects: &Path) -> Result<Vec<String>, RtlError> {
    let record = objects.join("Vtop__verFiles.dat");
    let text = fs::read_to_string(&record).map_err(at(&record))?;
    let paths =
        text.lines().filter_map(|line| line.strip_prefix("S ")?.strip_suffix('"')?.rsplit_once(" \""));
    // Its own version stands for the program, which is large.
    Ok(paths.map(|(_, path)| path.to_string()).filter(|path| !path.contains("verilator_bin")).collect())
}

/// `files`, and the places along `search` at which a new file would be taken for one of them.
pub(crate) fn with_rivals(files: &[String], search: &[String]) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = files.iter().map(PathBuf::from).collect();
    for file in files.iter().map(Path::new) {
        let names = search.iter().filter_map(|folder| file.strip_prefix(folder).ok()).chain([file]);
        paths.extend(names.flat_map(|name| search.iter().map(move |folder| Path::new(folder).join(name))));
    }
    paths
}

/// Puts what `make` makes at `path`, whole or not at all. Another process may get there first.
pub(crate) fn install(path: &Path, make: impl FnOnce(&Path) -> io::Result<()>) -> Result<(), RtlError> {
    let staging = tempfile::tempdir_in(path.parent().unwrap_or(path)).map_err(at(path))?;
    let staged = staging.path().join("staged");
    make(&staged).map_err(at(path))?;
    fs::rename(&staged, path).or_else(|error| if path.exists() { Ok(()) } else { Err(at(path)(error)) })
}
