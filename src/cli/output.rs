//! All that leaves the program: standard output, standard error, and files written whole or not at all.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::styling::{AnsiColor, Style};
use tempfile::TempPath;

use crate::views::escape::{json_text, printable};
use crate::{Error, ErrorKind, Result};

/// Writes to standard output. A reader that has gone, as `head` does, is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::new(
            ErrorKind::Failed,
            format!("cannot write to standard output: {error}"),
            "check the file or device that it goes to",
        )),
        _ => Ok(()),
    }
}

/// Writes one JSON value to standard output, on a line of its own.
pub fn print_json(value: &serde_json::Value) -> Result<()> {
    print(json_text(value) + "\n")
}

/// Writes to standard error what would spoil the table on standard output.
pub fn remark(text: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// A path as one word of a shell command.
pub fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into() };
    let plain = text.chars().all(|sign| sign.is_ascii_alphanumeric() || "/._-".contains(sign));
    if plain { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// Tells the user of something that does not stop the command.
pub fn warn(message: impl Display) {
    tell(AnsiColor::Yellow, "warning", message);
}

/// Tells the user why the command stopped.
pub fn error(error: &Error) {
    tell(AnsiColor::Red, "error", error);
    if let Some(help) = error.help() {
        tell(AnsiColor::Cyan, " help", help);
    }
}

fn tell(colour: AnsiColor, heading: &str, message: impl Display) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    let lines: Vec<_> = message.to_string().split('\n').map(printable).collect();
    let message = lines.join(&format!("\n{:width$}", "", width = heading.len() + 2));
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{heading}:{style:#} {message}");
}

/// Refuses the path of a flag that must end in `extension`, so that an input that follows the flag by mistake
/// is never overwritten; and one that cannot be written.
pub fn check_target(flag: &str, path: &Path, extension: &str) -> Result<()> {
    if !path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
        let message = format!("{} is no name for the file that {flag} writes", path.display());
        return Err(Error::bad_input(message, format!("give {flag} a file that ends in .{extension}")));
    }
    check_writable(path)
}

/// Fails now, as writing to `path` would after the work is done.
pub fn check_writable(path: &Path) -> Result<()> {
    if is_stream(path) { Ok(()) } else { Staged::new(path, &[]).map(drop) }
}

/// A device, a pipe, or a file that the shell has opened is written to, never replaced.
pub fn is_stream(path: &Path) -> bool {
    let descriptors = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    path == Path::new("-")
        || descriptors.iter().any(|descriptor| path.starts_with(descriptor))
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Writes a file whole or not at all; `-` is standard output.
pub fn write_file(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    if path == Path::new("-") {
        return print(bytes);
    }
    if is_stream(path) {
        let opened = fs::File::options().append(true).open(path);
        return opened
            .and_then(|mut file| file.write_all(bytes.as_ref()))
            .map_err(|error| unwritable(path, error));
    }
    Staged::new(path, bytes.as_ref())?.commit()
}

/// Writes files into a directory, which is made if need be. None is replaced until all are written.
pub fn write_files<Name: AsRef<Path>, Bytes: AsRef<[u8]>>(
    directory: &Path,
    files: impl IntoIterator<Item = (Name, Bytes)>,
) -> Result<()> {
    fs::create_dir_all(directory).map_err(|error| unwritable(directory, error))?;
    let staged = files.into_iter().map(|(name, bytes)| Staged::new(&directory.join(name), bytes.as_ref()));
    staged.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(Staged::commit)
}

fn unwritable(path: &Path, error: io::Error) -> Error {
    let full = matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded);
    let (kind, help) = match full {
        true => (ErrorKind::Failed, "make room on the disk"),
        false => (ErrorKind::BadInput, "give a path in a directory that exists and that you may write to"),
    };
    // The kind alone, since the full error may name a temporary file.
    Error::new(kind, format!("cannot write {}: {}", path.display(), error.kind()), help)
}

/// A file that is written beside its target, and removed unless it is committed.
struct Staged {
    written: TempPath,
    target: PathBuf,
}

impl Staged {
    fn new(path: &Path, bytes: &[u8]) -> Result<Self> {
        // A symbolic link stays one.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let write = || {
            let existing = target.metadata().ok();
            if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            let directory =
                target.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
            // Made as any file is, so that it gets the usual permissions and not a temporary file's.
            let mut file = tempfile::Builder::new().make_in(directory, |path| fs::File::create_new(path))?;
            if let Some(existing) = existing {
                file.as_file().set_permissions(existing.permissions())?;
            }
            file.write_all(bytes).map(|()| file.into_temp_path())
        };
        Ok(Self { written: write().map_err(|error| unwritable(path, error))?, target })
    }

    fn commit(self) -> Result<()> {
        self.written.persist(&self.target).map_err(|failed| unwritable(&self.target, failed.error))
    }
}
