//! Long work: its progress on a terminal, Ctrl-C, and tools that crash.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::{Sandbox, assert_failed, succeeded};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

#[track_caller]
fn eventually(holds: impl Fn() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE);
        thread::sleep(Duration::from_millis(20));
    }
}

fn names_in(sandbox: &Sandbox, directory: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(directory)).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().into_string().unwrap()).collect()
}

/// Starts `command`, and ends it alone, without its children, once it is `ready`. The signal is not SIGINT,
/// because a shell has its background jobs ignore that.
fn interrupt(mut command: Command, ready: impl Fn() -> bool) {
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    eventually(ready);
    succeeded(Command::new("sh").args(["-c", "kill -TERM $0", &child.id().to_string()]).output().unwrap());
    assert_eq!(child.wait().unwrap().code(), None);
}

/// A `cosim` with a cache of its own, and a Verilator that runs `script`.
fn cosim_with_verilator(sandbox: &Sandbox, script: &str) -> Command {
    sandbox.write("verilator", format!("#!/bin/sh\n[ \"$1\" = --version ] && exit\n{script}\n"));
    fs::set_permissions(sandbox.path("verilator"), fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", sandbox.path("").display(), env::var("PATH").unwrap());
    let mut command = sandbox.command("cosim --random 1");
    command.env("PATH", path).env("MESHWRIGHT_CACHE", sandbox.path("cache")).env("SANDBOX", sandbox.path(""));
    command
}

fn endless_image(sandbox: &Sandbox) {
    sandbox.write("endless.s", "again: jump again\n");
    sandbox.run("asm endless.s --mesh 1x1 -o endless.img");
}

#[test]
fn an_interrupted_build_leaves_no_process_and_nothing_in_the_cache() {
    let sandbox = Sandbox::new();
    let slow = r#"cd "$SANDBOX"; trap ': >ended; exit' TERM; sleep 100 & : >started; wait"#;
    interrupt(cosim_with_verilator(&sandbox, slow), || sandbox.path("started").exists());
    eventually(|| sandbox.path("ended").exists());
    eventually(|| names_in(&sandbox, "cache").iter().all(|name| name.ends_with(".lock")));
}

#[test]
fn an_interrupted_trace_leaves_no_file() {
    let sandbox = Sandbox::new();
    endless_image(&sandbox);
    fs::create_dir(sandbox.path("waves")).unwrap();
    let written =
        |name: &String| fs::metadata(sandbox.path("waves").join(name)).is_ok_and(|file| file.len() > 0);
    let command = sandbox.command("exec endless.img --trace waves/run.vcd");
    interrupt(command, || names_in(&sandbox, "waves").iter().any(written));
    eventually(|| names_in(&sandbox, "waves").is_empty());
}

#[test]
fn a_verilator_that_crashes_gives_the_path_of_its_log() {
    let sandbox = Sandbox::new();
    let output = cosim_with_verilator(&sandbox, "echo last words; kill -KILL $$").output().unwrap();
    let log = names_in(&sandbox, "cache").into_iter().find(|name| name.ends_with(".log")).unwrap();
    assert_failed(output, 1, &["verilator ended with signal", &log]);
    assert_eq!(sandbox.read(&format!("cache/{log}")), b"last words\n");
}

#[test]
fn a_killed_run_leaves_no_earlier_verdict_in_its_junit_file() {
    let sandbox = Sandbox::new();
    sandbox.write("out.xml", "all is well");
    let mut command = cosim_with_verilator(&sandbox, r#": >"$SANDBOX/started"; sleep 100"#);
    command.args(["--junit", "out.xml"]);
    interrupt(command, || sandbox.path("started").exists());
    assert!(sandbox.text("out.xml").contains("<error message=\"the run did not finish\""));
}

#[test]
fn a_terminal_shows_the_cycles_of_a_long_run() {
    const WATCH: &str = "
import os, pty, subprocess, sys
screen, terminal = pty.openpty()
run = subprocess.Popen(sys.argv[1:], stderr=terminal, env={'TERM': 'xterm'})
os.close(terminal)
shown = b''
try:
    while b' cycles (' not in shown:
        shown += os.read(screen, 1000)
finally:
    run.kill()
sys.stdout.buffer.write(shown)";
    let sandbox = Sandbox::new();
    endless_image(&sandbox);
    let mut python = Command::new("python3");
    python.args([
        "-c",
        WATCH,
        env!("CARGO_BIN_EXE_meshwright"),
        "exec",
        "endless.img",
        "--max-cycles=9000000000",
    ]);
    assert!(succeeded(python.current_dir(sandbox.path("")).output().unwrap()).contains("running"));
}
