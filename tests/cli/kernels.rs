//! The example kernels on every backend, and `debug`.

use std::fs::File;
use std::process::{Command, Output};

use meshwright::isa::Network;
use meshwright::testbenches::shared_machine;
use serde_json::json;

use crate::{Sandbox, assert_failed, example, succeeded};

#[test]
fn the_prefix_sum_is_right_on_the_model_the_rtl_and_a_bench() {
    let sandbox = Sandbox::new();
    let values: Vec<i64> = (0..16).map(|k| (k * k * 77_777) % (1 << 24) - (1 << 23)).collect();
    sandbox.write(
        "in.csv",
        values.iter().fold("value\n".into(), |table: String, value| format!("{table}{value}\n")),
    );
    let sums: Vec<i64> = (1..=16).map(|count| values[..count].iter().sum()).collect();
    sandbox.write("machine.toml", shared_machine(Network::Reconfigurable).to_toml());
    sandbox.run("asm examples/prefix_sum.s --machine machine.toml -o sums.img");
    for command in ["exec", "cosim"] {
        let report = sandbox.json(&format!("{command} sums.img in.csv --profile --replay {command}.html"));
        assert_eq!(
            (&report["result"], &report["profile"][3]["phase"]),
            (&json!({"sum": sums}), &json!("columns"))
        );
    }
    assert_eq!(sandbox.read("cosim.html"), sandbox.read("exec.html"));

    sandbox.run("asm examples/prefix_sum.s --registers 16 --program-words 32 -o sums.img");
    assert_eq!(sandbox.json("testbench sums.img in.csv -o bench")["result"], json!({"sum": sums}));
    let mut shell = Command::new("sh");
    shell.args(["-c", "iverilog -g2005 *.v && vvp a.out"]).current_dir(sandbox.path("bench"));
    assert!(succeeded(shell.output().unwrap()).contains("PASS"));
    sandbox.fails("testbench sums.img examples/towns.csv -o bench", 2, &["no column `value`"]);
    sandbox.fails("exec sums.img in.csv --svg sums.svg", 2, &["no geometry", "--format csv"]);
}

#[test]
fn the_filter_is_sobels() {
    let sandbox = Sandbox::new();
    succeeded(Command::new(example("filter")).arg(sandbox.path("filter.img")).output().unwrap());
    let pixels: Vec<i32> =
        sandbox.text("examples/pixels.csv").lines().filter_map(|line| line.parse().ok()).collect();
    let edge = |at: i32| {
        let pixel = |down: i32, across: i32| {
            let (row, col) = (at / 8 + down, at % 8 + across);
            if (0..8).contains(&row) && (0..8).contains(&col) { pixels[(8 * row + col) as usize] } else { 0 }
        };
        let gradient = |step: &dyn Fn(i32) -> i32| (step(-1) + 2 * step(0) + step(1)).abs();
        let strength = gradient(&|k| pixel(k, 1) - pixel(k, -1)) + gradient(&|k| pixel(1, k) - pixel(-1, k));
        format!("{}\n", (strength / 4).min(255))
    };
    let expected = format!("edge\n{}", (0..64).map(edge).collect::<String>());
    assert_eq!(sandbox.run("exec filter.img examples/pixels.csv --format csv"), expected);
}

fn debug(commands: &str) -> Output {
    let sandbox = Sandbox::new();
    sandbox.run("asm examples/prefix_sum.s -o sums.img");
    sandbox.write("commands", commands);
    let commands = File::open(sandbox.path("commands")).unwrap();
    sandbox.command("debug sums.img examples/values.csv").stdin(commands).output().unwrap()
}

#[test]
fn debug_stops_at_an_address_and_a_phase() {
    let text = succeeded(debug(
        "b 4\nc\nc\np s0\ndelete\nbreak columns\nc\nprint r3 1 2\ns 99\np sum 3 3\nrestart\nq\ns",
    ));
    let expected = "\
cycle 2, in rows, before 0: mov r1, r0
cycle 7, in rows, before 4: add r1, r1, r2
cycle 16, in rows, before 4: add r1, r1, r2
2
cycle 35, in columns, before 14: get.n r3, r3, 1
       col 2  col 3
row 1     22     22
row 2      0      0
row 3      0      0
(part of the 4x4 mesh; a row and a column after the name show another)
halted after 59 cycles
       col 3
row 3     23
(part of the 4x4 mesh; a row and a column after the name show another)
cycle 2, in rows, before 0: mov r1, r0
";
    assert_eq!(text, expected);
}

#[test]
fn a_script_for_debug_stops_at_its_first_mistake() {
    for (command, words) in [
        ("jump", "`help`"),
        ("break 23", "0 to 22"),
        ("break sort", "`phases`"),
        ("print r5000", "past the last register"),
        ("print total", "sum, value"),
        ("print r0 4 0", "4x4"),
        ("step -1", "not a number"),
    ] {
        let output = debug(&format!("step\n{command}\n"));
        assert_failed(Output { stdout: Vec::new(), ..output }, 2, &["command 2", words]);
    }
}
