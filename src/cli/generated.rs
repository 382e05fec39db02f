//! Writes generated files into a directory where a user may have edited those of last time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::cli::output;
use crate::hdl::File;
use crate::{Error, Result};

/// The CRC-32 and the name of each file as it was written, one to a line.
const CHECKSUMS: &str = ".meshwright-checksums";

fn checksum(bytes: &[u8]) -> String {
    format!("{:08x}", crc32fast::hash(bytes))
}

/// Writes `files`. One that is in the way, and is not as it was written, is first copied to `NAME.edited`.
pub fn write(directory: &Path, files: &[File]) -> Result<()> {
    let listed = fs::read_to_string(directory.join(CHECKSUMS)).unwrap_or_default();
    let mut sums: BTreeMap<&str, String> = listed
        .lines()
        .filter_map(|line| line.split_once("  "))
        .map(|(sum, name)| (name, sum.into()))
        .collect();
    for File { name, text } in files {
        let (path, written) = (directory.join(name), sums.insert(name, checksum(text.as_bytes())));
        let Some(found) = contents(&path)? else { continue };
        if found != text.as_bytes() && written != Some(checksum(&found)) {
            let (copy, why) = (keep(&path, &found)?, if written.is_some() { "was" } else { "may have been" });
            output::warn(format!("{} {why} edited, and is kept as {}", path.display(), copy.display()));
        }
    }
    let listing: String = sums.iter().map(|(name, sum)| format!("{sum}  {name}\n")).collect();
    let files = files.iter().map(|file| (file.name.as_str(), &file.text));
    output::write_files(directory, files.chain([(CHECKSUMS, &listing)]))
}

fn contents(path: &Path) -> Result<Option<Vec<u8>>> {
    let unreadable = |error: io::Error| {
        let message =
            format!("cannot read {}, to see whether it was edited: {}", path.display(), error.kind());
        Error::bad_input(message, "move it away, or give -o another directory")
    };
    path.is_file().then(|| fs::read(path).map_err(unreadable)).transpose()
}

/// Copies `bytes` to a name that `*.v` does not match, and that no earlier edit has.
fn keep(path: &Path, bytes: &[u8]) -> Result<PathBuf> {
    let (mut copy, mut count) = (path.with_added_extension("edited"), 1);
    while contents(&copy)?.is_some_and(|earlier| earlier != bytes) {
        count += 1;
        copy = path.with_added_extension(format!("edited-{count}"));
    }
    output::write_file(&copy, bytes).map(|()| copy)
}

/// A module of another machine would be swept up by `*.v`. It may hold a user's edits, so it stays.
pub fn warn_of_leftovers(directory: &Path, files: &[File]) {
    let listed = fs::read_to_string(directory.join(CHECKSUMS)).unwrap_or_default();
    let was_written =
        |name: &str| listed.lines().any(|line| line.split_once("  ").is_some_and(|it| it.1 == name));
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if (name.starts_with("meshwright_") || was_written(&name))
            && name.ends_with(".v")
            && files.iter().all(|file| file.name != name)
        {
            output::warn(format!("{} is no part of this machine; remove it", entry.path().display()));
        }
    }
}
