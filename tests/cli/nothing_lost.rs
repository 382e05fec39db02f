//! Users' files, terminals and memory come to no harm.

use std::fs::{self, File};
use std::process::{Command, Output};

use serde_json::Value;

use crate::{Sandbox, assert_failed, succeeded};

#[test]
fn an_edited_file_is_kept_beside_the_new_one_and_our_own_are_replaced_in_silence() {
    for command in ["gen", "testbench sort in.csv", "synth --board ulx3s-85f --sources-only"] {
        let sandbox = Sandbox::new();
        sandbox.write("in.csv", "x,y\n1,2\n");
        let warnings = |mesh: &str| {
            let output = sandbox.command(&format!("{command} --mesh {mesh} -o rtl")).output().unwrap();
            assert!(output.status.success(), "{output:?}");
            String::from_utf8(output.stderr).unwrap()
        };
        assert_eq!([warnings("1x2"), warnings("2x2")], ["", ""]);
        let ours = sandbox.text("rtl/meshwright_top.v");
        for (edit, kept) in
            [("first", "rtl/meshwright_top.v.edited"), ("second", "rtl/meshwright_top.v.edited-2")]
        {
            sandbox.write("rtl/meshwright_top.v", edit);
            assert_eq!(
                warnings("2x2"),
                format!("warning: rtl/meshwright_top.v was edited, and is kept as {kept}\n")
            );
            assert_eq!([sandbox.text(kept), sandbox.text("rtl/meshwright_top.v")], [edit, &ours]);
        }
        assert_eq!(sandbox.text("rtl/meshwright_top.v.edited"), "first");

        // As in a folder from before there were checksums.
        fs::remove_file(sandbox.path("rtl/.meshwright-checksums")).unwrap();
        sandbox.write("rtl/meshwright.f", "mine");
        assert!(
            warnings("2x2").trim().ends_with("may have been edited, and is kept as rtl/meshwright.f.edited")
        );
    }
}

#[test]
fn no_command_writes_over_an_input_by_any_name() {
    let sandbox = Sandbox::new();
    sandbox.run("gen --mesh 1x1 -o rtl");
    sandbox.run("compile sort --coord-bits 8 -o sort.img");
    sandbox.write("in.csv", "x,y\n1,2\n");
    sandbox.write("in.s", "halt\n");
    for (input, command) in [
        ("in.csv", "explore hull - -o in.csv"),
        ("in.csv", "explore hull /dev/stdin -o in.csv"),
        ("in.csv", "run hull - --svg link.svg"),
        ("in.csv", "run hull in.csv --trace link.vcd"),
        ("in.s", "asm - -o in.s"),
        ("sort.img", "disasm - -o sort.img"),
        ("sort.img", "exec sort.img in.csv --replay link.html"),
        ("rtl/machine.toml", "compile sort --coord-bits 8 --machine - -o rtl/machine.toml"),
        ("rtl/machine.toml", "cosim --random 1 --machine rtl/machine.toml --junit rtl/machine.toml"),
        ("rtl/meshwright_top.v", "cosim --random 1 --rtl rtl --junit rtl/meshwright_top.v"),
    ] {
        let (path, before) = (sandbox.path(input), sandbox.read(input));
        if let Some(link) = command.split(' ').find(|word| word.starts_with("link")) {
            fs::hard_link(&path, sandbox.path(link)).unwrap();
        }
        let output = sandbox.command(command).stdin(File::open(&path).unwrap()).output().unwrap();
        assert_failed(output, 2, &["both input and output"]);
        assert_eq!(sandbox.read(input), before, "{command}");
    }
    let appended = File::options().append(true).open(sandbox.path("in.csv")).unwrap();
    let output = sandbox.command("run sort in.csv").stdout(appended).output().unwrap();
    assert_failed(output, 2, &["in.csv is both input and output"]);
    sandbox.run("gen --machine rtl/machine.toml -o rtl");
}

#[test]
fn a_terminal_gets_no_control_character_of_a_label() {
    let (sandbox, label) = (Sandbox::new(), "a\u{1b}[2J\u{7}\u{8}\u{7f}\u{9b}31m");
    sandbox.write("in.csv", format!("x,y,label\n0,0,{label}\n1,1,b\n"));
    for flags in ["", "--json", "--format csv", "--format geojson"] {
        let printed = sandbox.run(&format!("run set-nearest in.csv {flags}"));
        assert!(!printed.contains(|sign: char| sign.is_control() && sign != '\n'), "{flags}: {printed:?}");
    }
    assert_eq!(sandbox.json("run set-nearest in.csv")["result"]["sets"][0]["label"], label);
    let features: Value =
        serde_json::from_str(&sandbox.run("run set-nearest in.csv --format geojson")).unwrap();
    assert_eq!(features["features"][0]["properties"]["label"], label);
    assert!(
        sandbox.run("run set-nearest in.csv --format csv").contains(r"a\u{1b}[2J\u{7}\u{8}\u{7f}\u{9b}31m,")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn work_that_the_memory_cannot_hold_is_refused_with_its_size() {
    let sandbox = Sandbox::new();
    let within = |limit: &str, arguments: &str| -> Output {
        let script = format!("ulimit {limit}; exec \"$0\" {arguments}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_meshwright")]).current_dir(sandbox.path(""));
        shell.output().unwrap()
    };
    sandbox.write("long.wkt", format!("LINESTRING ({}0 0)", "0 0,1 1,".repeat(1_000_000)));
    let fills: String = (0..200).map(|register| format!("index r{register}, 0\n")).collect();
    sandbox.write("wide.s", fills + "halt");
    sandbox.run("asm wide.s --mesh 1024x1024 -o wide.img");
    for limit in ["-v 400000", "-d 400000"] {
        assert_failed(within(limit, "run components long.wkt"), 2, &["reading long.wkt may need", "MiB"]);
        let folded = "run sort examples/towns.csv --mesh 1024x1024 --fold 16";
        assert_failed(within(limit, folded), 2, &["1024x1024", "may need", "MiB"]);
        assert_failed(within(limit, "exec wide.img"), 2, &["the registers need", "MiB"]);
        succeeded(within(limit, "run sort examples/towns.csv"));
    }
}
