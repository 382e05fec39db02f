//! Machines with names of their own.

use std::process::Command;

use crate::{Sandbox, succeeded};

const SMALL: &str = "--mesh 1x2 --word-bits 8 --registers 16 --program-words 256";

fn shell(sandbox: &Sandbox, script: &str) -> String {
    succeeded(Command::new("sh").args(["-ec", script]).current_dir(sandbox.path("")).output().unwrap())
}

#[test]
fn two_machines_share_a_design_and_a_program() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("gen {SMALL} --prefix left -o left"));
    let report = sandbox.json("gen --mesh 2x2 --network tree --prefix Right_2 --mapped-streams -o right");
    assert_eq!(report["top"], "Right_2_mapped");
    assert_eq!(shell(&sandbox, "grep -rlE 'meshwright|MESHWRIGHT' left right || true"), "");
    sandbox
        .write("both.v", "`timescale 1ns / 1ps\nmodule both; left_top a(); Right_2_mapped b(); endmodule\n");
    sandbox.write(
        "both.c",
        "#include \"left/left_driver.h\"\n#include \"right/Right_2_driver.h\"\nint main(void) {}\n",
    );
    shell(
        &sandbox,
        "iverilog -g2001 both.v left/*.v right/*.v
         verilator --lint-only -Wno-PINMISSING both.v left/*.v right/*.v
         gcc -std=c99 -Wall -Wextra -Werror both.c left/*.c right/*.c",
    );
}

#[test]
fn the_folder_keeps_its_prefix_for_cosim_and_the_bench() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("gen {SMALL} --prefix left -o rtl"));
    sandbox.write("copy.s", ".input value, r0, u8\n.output copy, r1, u8\nget.e r1, r0, 1\nhalt");
    sandbox.write("values.csv", "value\n3\n4\n");
    sandbox.run("asm copy.s --machine rtl/machine.toml -o copy.img");
    assert_eq!(sandbox.json("testbench copy.img values.csv -o rtl")["top"], "left_bench");
    assert!(shell(&sandbox, "cd rtl; iverilog -g2005 *.v; vvp a.out").contains("PASS"));
    assert!(sandbox.run("cosim --random 10 --rtl rtl").contains("agree in every cycle"));
    assert_eq!(sandbox.json("gen --machine rtl/machine.toml -o again")["top"], "left_top");

    let output = sandbox.command("gen -o rtl").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("left_top.v is no part of this machine"));
}

#[test]
fn a_name_that_is_no_identifier_is_refused() {
    let sandbox = Sandbox::new();
    for name in ["", "2x", "a-b", "a$b", "../a", "é", "_a", "a_", "a__b", &"a".repeat(65)] {
        sandbox.fails(&format!("gen --prefix={name} -o rtl"), 2, &["cannot start a name", "left_mesh"]);
        let compile = format!("compile sort --coord-bits 4 --mesh 1x2 --emit c --name={name} -o rtl");
        sandbox.fails(&compile, 2, &["cannot start a name", "--name"]);
    }
    sandbox.write("machine.toml", "rows = 1\ncols = 1\nprefix = \"a b\"");
    sandbox.fails("gen --machine machine.toml -o rtl", 2, &["machine.toml: `a b` cannot"]);
    sandbox.write("alike.s", ".input a.b, r0, u1\n.input a_b, r1, u1\nhalt");
    sandbox.fails("asm alike.s --emit c -o rtl", 2, &["would both be PROGRAM_IN_A_B"]);
    assert!(!sandbox.path("rtl").exists());
}
