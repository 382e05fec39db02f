//! `cosim --random` and `--rtl`, waveforms, and `testbench`.

use std::process::Command;

use crate::{Sandbox, succeeded};

pub const TINY: &str = "--mesh 2x2 --word-bits 8 --registers 16 --program-words 256";

#[test]
fn a_shard_of_random_programs_reports_its_coverage_and_junit() {
    let sandbox = Sandbox::new();
    let report = sandbox.json(&format!("cosim --random 7 --seed 5 --shard 2/3 --junit out.xml {TINY}"));
    assert_eq!(report["programs"], 2);
    assert!(report["not_reached"][0].is_string() && report["coverage"]["bus shape"]["cases"].is_number());
    let junit = sandbox.text("out.xml");
    assert!(
        ["tests=\"3\" failures=\"0\" errors=\"0\"", "program 1", "program 4"]
            .iter()
            .all(|part| junit.contains(part)),
        "{junit}"
    );
}

#[test]
fn edited_verilog_fails_with_a_program_that_replays() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("gen {TINY} -o rtl"));
    assert!(sandbox.run("cosim --random 3 --rtl rtl").contains("agree in every cycle"));
    sandbox.write("rtl/meshwright_alu.v", sandbox.text("rtl/meshwright_alu.v").replace("a ^ b", "a | b"));
    let replay = "cosim --rerun=random-1-0.s --rtl=rtl";
    sandbox.fails("cosim --random 3 --rtl rtl", 1, &["program 0", "`xor", "random-1-0.vcd", replay]);
    sandbox.fails(replay, 1, &["`xor", "mismatch.vcd"]);
    assert!(sandbox.text("mismatch.vcd").contains("$scope module rtl"));
    assert!(sandbox.run("cosim --rerun random-1-0.s").contains("agree"));
    sandbox.fails("cosim --random 3 --rtl rtl --mesh 4x4", 2, &["4x4", "2x2"]);
}

#[test]
fn flags_that_make_no_sense_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.fails("cosim", 2, &["--random"]);
    sandbox.fails("cosim --random 0", 2, &["--random"]);
    sandbox.fails("cosim hull examples/towns.csv --random 3", 2, &["--random"]);
    sandbox.fails("cosim hull examples/towns.csv --seed 3", 2, &["--seed"]);
    sandbox.fails("cosim --random 3 --shard 0/2", 2, &["3/8"]);
    sandbox.fails("cosim --random 3 --rtl nowhere", 2, &["nowhere/machine.toml", "meshwright gen"]);
    sandbox.fails("run sort examples/towns.csv --trace examples/values.csv", 2, &[".vcd"]);
    sandbox.fails("run sort examples/towns.csv --trace a.vcd --trace-cycles 9..3", 2, &["100..200"]);
    sandbox.fails("run sort examples/towns.csv --trace nowhere/a.vcd", 2, &["nowhere/a.vcd"]);
}

#[test]
fn every_vector_unit_gives_the_same() {
    let sandbox = Sandbox::new();
    for flags in ["--word-bits 8", "--word-bits 16 --mesh 4x4", "--mesh 32x16"] {
        let command = format!("run hull examples/towns.csv --format csv {flags}");
        for unit in ["avx2", "baseline"] {
            let held = sandbox.command(&command).env("MESHWRIGHT_VECTORS", unit).output().unwrap();
            assert_eq!(String::from_utf8(held.stdout).unwrap(), sandbox.run(&command), "{unit}");
        }
    }
}

#[test]
fn a_machine_past_the_memory_limit_is_refused_before_any_build() {
    for command in [
        "cosim --random 1",
        "cosim sort examples/towns.csv",
        "run sort examples/towns.csv --backend verilator",
    ] {
        Sandbox::new().fails(&format!("{command} --mesh 1024x1024 --memory-limit 9"), 2, &["need", "9 MiB"]);
    }
}

#[test]
fn the_model_traces_the_cycles_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.run("run sort examples/towns.csv --trace run.vcd --trace-cycles 10..12");
    let waveform = sandbox.text("run.vcd");
    let times: Vec<_> = waveform.lines().filter(|line| line.starts_with('#')).collect();
    assert_eq!(times, ["#100", "#105", "#110", "#115", "#120"]);
}

#[test]
fn the_bench_of_a_hull_passes_on_icarus() {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", "x,y\n0,0\n4,0\n1,1\n0,4\n");
    sandbox.run("testbench hull points.csv --word-bits 16 -o bench");
    let mut icarus = Command::new("sh");
    icarus.args(["-c", "iverilog -g2005 *.v && vvp a.out"]).current_dir(sandbox.path("bench"));
    assert_eq!(succeeded(icarus.output().unwrap()), "PASS\n");
}
