//! The `meshwright` command, run as users run it.

mod circles;
mod cycles;
mod docs;
mod edited;
mod equivalence;
mod fuzz;
mod growth;
mod images;
mod input;
mod interrupt;
mod kernels;
mod library;
mod methods;
mod nothing_lost;
mod prefix;
mod problems;
mod released;
mod replay;
mod seeing;
mod unwritten;
mod usage;
mod verilog;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// An empty directory but for a copy of `examples/`, in which commands run.
struct Sandbox(TempDir);

impl Sandbox {
    fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        fs::create_dir(sandbox.path("examples")).unwrap();
        let examples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap().flatten();
        for example in examples.filter(|example| example.path().is_file()) {
            fs::copy(example.path(), sandbox.path("examples").join(example.file_name())).unwrap();
        }
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// `meshwright` with the blank-separated `arguments`.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_meshwright"));
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .env("NO_COLOR", "1")
            .stdin(Stdio::null());
        command
    }

    /// The standard output of a command that succeeds.
    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        succeeded(self.command(arguments).output().unwrap())
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// Holds that a command exits with `status`, prints no answer, and has each of `words` in its message.
    #[track_caller]
    fn fails(&self, arguments: &str, status: i32, words: &[&str]) {
        assert_failed(self.command(arguments).output().unwrap(), status, words);
    }
}

/// An example program, which `cargo test` builds unless it is given a target.
fn example(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_BIN_EXE_meshwright")).with_file_name("examples").join(name);
    assert!(path.exists(), "run `cargo build --workspace --examples` first");
    path
}

#[track_caller]
fn succeeded(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_failed(output: Output, status: i32, words: &[&str]) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(status), &[][..]), "{message}");
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} in: {message}");
}
