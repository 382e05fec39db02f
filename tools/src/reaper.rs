//! Clears up after this process if it is killed, by Ctrl-C or in any other way.
//!
//! A shell in a process group of its own waits on a pipe that only this process holds. When the pipe closes, it
//! ends its group and removes the unfinished files. So a library needs no signal handler, and SIGKILL is covered.

use std::path::Path;
use std::process::{Child, Command, Stdio};

const SCRIPT: &str =
    r#"read -r line; trap '' TERM; kill -TERM 0; rm -rf -- "$@" || { sleep 1; rm -rf -- "$@"; }"#;

/// It stands down when it is dropped. Where there is no shell, it does nothing.
#[derive(Debug)]
pub struct Reaper(Option<Child>);

impl Reaper {
    /// Takes charge of `paths`. It keeps `held`, such as a locked file, open until it is done.
    pub fn new(paths: &[&Path], held: Stdio) -> Reaper {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", SCRIPT, "meshwright-reaper"]).args(paths);
        shell.stdin(Stdio::piped()).stdout(held).stderr(Stdio::null());
        Reaper(if join_group(&mut shell, 0) { shell.spawn().ok() } else { None })
    }

    /// Takes charge of the processes that `command` will start.
    pub fn adopt(&self, command: &mut Command) {
        if let Some(shell) = &self.0 {
            join_group(command, shell.id());
        }
    }
}

#[cfg(unix)]
fn join_group(command: &mut Command, group: u32) -> bool {
    std::os::unix::process::CommandExt::process_group(command, group.cast_signed());
    true
}

#[cfg(not(unix))]
fn join_group(_: &mut Command, _: u32) -> bool {
    false
}

impl Drop for Reaper {
    fn drop(&mut self) {
        if let Some(shell) = &mut self.0 {
            // Both fail only if it has already gone.
            let _ = shell.kill();
            let _ = shell.wait();
        }
    }
}
