//! The way onto an FPGA, with the outside tools that `scripts/test` puts in `target/tools`.

mod axi;
mod driver;
mod netlist;
mod serial;
mod synth;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use serde_json::Value;

const MESHWRIGHT: &str = env!("CARGO_BIN_EXE_meshwright");

/// A path within the repository.
fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// An empty directory in which commands run. It is kept, with its logs, until the test runs again.
struct Bench(PathBuf);

impl Bench {
    fn new(name: &str) -> Bench {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if directory.exists() {
            fs::remove_dir_all(&directory).unwrap();
        }
        fs::create_dir_all(&directory).unwrap();
        Bench(directory)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), bytes).unwrap();
    }

    /// `program` with the blank-separated `arguments`, and the tools on its `PATH`.
    fn command(&self, program: impl AsRef<OsStr>, arguments: &str) -> Command {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = [source("target/tools/bin")].into_iter().chain(env::split_paths(&inherited));
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env("PATH", env::join_paths(path).unwrap()).env("NO_COLOR", "1");
        command
    }

    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        succeeded(&mut self.command(MESHWRIGHT, arguments))
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    #[track_caller]
    fn fails(&self, arguments: &str, status: i32, complaint: &str) {
        failed(&mut self.command(MESHWRIGHT, arguments), status, complaint);
    }
}

#[track_caller]
fn succeeded(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().expect("scripts/test installs the tools");
    let stdout = String::from_utf8_lossy(&stdout).into_owned();
    assert!(status.success(), "{stdout}{}", String::from_utf8_lossy(&stderr));
    stdout
}

#[track_caller]
fn failed(command: &mut Command, status: i32, complaint: &str) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(status) && message.contains(complaint),
        "{}: {message}",
        output.status
    );
    assert!(output.stdout.is_empty());
}
