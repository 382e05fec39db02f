//! Refuses a command that would write over one of its own inputs.
//!
//! It looks at every path among a command's arguments, so a new command or flag is covered without being listed.
//! Files are compared by identity, which sees through links and through the shell's `<` and `>>`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use same_file::Handle;

use crate::{Error, Result};

/// The arguments that name what is written. Any other path is read.
const OUTPUTS: [&str; 6] = ["output", "svg", "replay", "trace", "junit", "save"];

/// The files that are read from a directory of Verilog.
const SOURCES: [&str; 6] = ["v", "sv", "vh", "svh", "f", "toml"];

/// Checks the arguments of a command.
pub fn check(arguments: &ArgMatches) -> Result<()> {
    let paths = |written: bool| {
        let ids = arguments.ids().map(clap::Id::as_str).filter(move |id| OUTPUTS.contains(id) == written);
        ids.filter_map(|id| arguments.try_get_many::<PathBuf>(id).ok().flatten()).flatten().cloned()
    };
    let inputs: Vec<_> =
        paths(false).flat_map(with_sources).filter_map(|path| open(path, Handle::stdin)).collect();
    for (output, name) in paths(true).chain(["-".into()]).filter_map(|path| open(path, Handle::stdout)) {
        if let Some((_, input)) = inputs.iter().find(|(input, _)| *input == output) {
            let path = [input, &name].into_iter().find(|path| *path != Path::new("-"));
            let shown = path.map_or("one file".into(), |path| path.display().to_string());
            return Err(Error::bad_input(
                format!("{shown} is both input and output"),
                "give the output another path",
            ));
        }
    }
    Ok(())
}

fn with_sources(path: PathBuf) -> Vec<PathBuf> {
    let within = fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_source = |path: &PathBuf| path.extension().is_some_and(|end| SOURCES.iter().any(|it| end == *it));
    within.filter(is_source).chain([path]).collect()
}

/// Only a regular file: a terminal may well be both, and opening a pipe would wait for its other end.
fn open(path: PathBuf, standard: fn() -> std::io::Result<Handle>) -> Option<(Handle, PathBuf)> {
    let handle = if path == Path::new("-") {
        standard().ok()?
    } else {
        path.is_file().then(|| Handle::from_path(&path))?.ok()?
    };
    handle.as_file().metadata().ok()?.is_file().then_some((handle, path))
}
