//! `asm`, `disasm` and `exec` on programs of a user's own.

use std::fs::{self, File};

use serde_json::json;

use crate::{Sandbox, succeeded};

fn with_row_sums() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("asm examples/row_sums.s -o sums.img");
    sandbox
}

#[test]
fn a_table_feeds_the_inputs_and_the_outputs_are_a_table() {
    let sandbox = with_row_sums();
    let report = sandbox.json("exec sums.img examples/values.csv");
    assert_eq!(report["result"], json!({"sum": [3, 4, 0, 1, 5, 14, 16, 22]}));
    assert_eq!((&report["problem"], &report["instructions"]), (&json!(null), &json!(8)));
    let piped = sandbox
        .command("exec sums.img -")
        .stdin(File::open(sandbox.path("examples/values.csv")).unwrap())
        .output();
    let text = succeeded(piped.unwrap());
    assert!(text.starts_with("sum\n3\n4\n0\n") && text.contains("on 4x4 mesh, 32-bit words"), "{text}");
}

#[test]
fn disassembly_assembles_to_the_same_image() {
    let sandbox = with_row_sums();
    sandbox.write("again.s", sandbox.run("disasm sums.img"));
    sandbox.run("asm again.s -o again.img");
    assert_eq!(sandbox.read("again.img"), sandbox.read("sums.img"));
}

#[test]
fn flags_override_the_machine_file_which_overrides_the_source() {
    let sandbox = Sandbox::new();
    sandbox.write("m.toml", "rows = 3\ncols = 5\nnetwork = \"broadcast\"\nword_bits = 8\n");
    sandbox.write("ids.s", ".machine rows=9, cols=9\n.output col, r0, u8\ncol r0, 0\nhalt\n");
    sandbox.run("asm ids.s -o ids.img --machine m.toml --mesh 2x3");
    let report = sandbox.json("exec ids.img");
    assert_eq!(report["result"]["col"], json!([0, 1, 2, 0, 1, 2]));
    assert_eq!(
        (&report["machine"]["network"], &report["machine"]["word_bits"]),
        (&json!("broadcast"), &json!(8))
    );
}

#[test]
fn bad_data_is_refused_with_its_place() {
    let sandbox = with_row_sums();
    for (table, words) in [
        ("value\n1\n4000000000\n", &["in.csv", "line 3", "32-bit signed"][..]),
        ("value\n0.5\n", &["line 2", "not an integer"]),
        ("amount\n1\n", &["no column `value`"]),
        (&"1\n".repeat(17), &["17 rows", "--mesh"]),
    ] {
        sandbox.write("in.csv", table);
        sandbox.fails("exec sums.img in.csv", 2, words);
    }
    sandbox.fails("exec sums.img", 2, &["columns value"]);
    sandbox.fails("exec sums.img missing.csv", 2, &["missing.csv", "cannot be read"]);
}

#[test]
fn a_damaged_image_is_refused() {
    let sandbox = with_row_sums();
    let mut bytes = sandbox.read("sums.img");
    bytes[40] ^= 1;
    sandbox.write("damaged.img", bytes);
    sandbox.fails("disasm damaged.img", 2, &["damaged.img", "checksum"]);
    sandbox.fails("exec examples/row_sums.s", 2, &["not a program image", "meshwright asm"]);
}

#[test]
fn a_run_that_traps_or_never_halts_fails() {
    let sandbox = Sandbox::new();
    for (source, words) in
        [("trap 7", ["code 7", "disasm"]), ("again: jump again", ["1000 cycles", "--max-cycles"])]
    {
        sandbox.write("bad.s", source);
        sandbox.run("asm bad.s -o bad.img");
        sandbox.fails("exec bad.img --max-cycles 1000", 1, &words);
    }
}

#[test]
fn a_failed_command_leaves_files_as_they_were() {
    let sandbox = with_row_sums();
    let before = sandbox.read("sums.img");
    sandbox.write("bad.s", "halt\nad r0, r0, 1\n");
    sandbox.fails("asm bad.s -o sums.img", 2, &["bad.s, line 2", "`ad`"]);
    sandbox.fails("disasm sums.img -o ./sums.img", 2, &["both input and output"]);
    sandbox.fails("disasm sums.img -o nowhere/sums.s", 2, &["cannot write nowhere/sums.s"]);
    sandbox.fails("disasm sums.img -o examples", 2, &["is a directory"]);
    assert_eq!(sandbox.read("sums.img"), before);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn output_goes_through_a_link_and_has_the_usual_permissions() {
    let sandbox = with_row_sums();
    sandbox.write("real.s", "");
    std::os::unix::fs::symlink("real.s", sandbox.path("link.s")).unwrap();
    sandbox.run("disasm sums.img -o link.s");
    assert_eq!(sandbox.read("real.s"), sandbox.run("disasm sums.img").as_bytes());
    let permissions = |name| sandbox.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("sums.img"), permissions("real.s"));
}

#[cfg(unix)]
#[test]
fn a_file_that_the_shell_opened_is_added_to() {
    let sandbox = with_row_sums();
    sandbox.write("log", "earlier\n");
    let log = File::options().append(true).open(sandbox.path("log")).unwrap();
    succeeded(sandbox.command("disasm sums.img -o /dev/stdout").stdout(log).output().unwrap());
    assert_eq!(sandbox.read("log"), format!("earlier\n{}", sandbox.run("disasm sums.img")).as_bytes());
}
