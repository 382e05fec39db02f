//! The commands that write or run Verilog.

use std::process::Command;

use meshwright::isa::Network;
use meshwright::testbenches::shared_machine;
use serde_json::json;

use crate::{Sandbox, assert_failed};

#[test]
fn gen_writes_a_machine_that_other_commands_take() {
    let sandbox = Sandbox::new();
    let report = sandbox.json("gen --mesh 3x5 --word-bits 16 -o out/rtl");
    let files = report["files"].as_array().unwrap();
    assert!(files.contains(&json!("meshwright_top.v")), "{files:?}");
    let mut written = sandbox.path("out/rtl").read_dir().unwrap().map(|file| file.unwrap().file_name());
    assert!(written.all(|name| name == ".meshwright-checksums" || files.contains(&json!(name.to_str()))));
    assert!(files.iter().all(|name| sandbox.path("out/rtl").join(name.as_str().unwrap()).is_file()));
    sandbox.write("stop.s", "halt");
    sandbox.run("asm stop.s -o stop.img --machine out/rtl/machine.toml");
    assert_eq!(sandbox.json("exec stop.img")["machine"], report["machine"]);
}

#[test]
fn gen_names_what_is_left_of_another_machine() {
    let sandbox = Sandbox::new();
    sandbox.run("gen --network reconfigurable -o rtl");
    let output = sandbox.command("gen --network mesh -o rtl").output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("bus.v is no part"));
    sandbox.fails("gen -o examples/towns.csv", 2, &["cannot write examples/towns.csv"]);
}

/// With a `machine.toml` whose Verilator builds other tests use too.
fn with_shared_machine() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("machine.toml", shared_machine(Network::Reconfigurable).to_toml());
    sandbox
}

#[test]
fn the_rtl_answers_as_the_model_does() {
    let sandbox = with_shared_machine();
    let problem = "hull examples/islands.geojson --label name --machine machine.toml";
    let model = sandbox.json(&format!("run {problem}"));
    let (both, rtl) = (
        sandbox.json(&format!("cosim {problem}")),
        sandbox.json(&format!("run {problem} --backend verilator")),
    );
    for report in [&both, &rtl] {
        assert_eq!((&report["result"], &report["cycles"]), (&model["result"], &model["cycles"]));
    }
    assert_eq!((&both["cycles_compared"], &rtl["cycles_compared"]), (&model["cycles"], &json!(null)));
}

#[test]
fn cosim_takes_an_image() {
    let sandbox = with_shared_machine();
    sandbox.run("asm examples/row_sums.s --machine machine.toml -o sums.img");
    let text = sandbox.run("cosim sums.img examples/values.csv");
    assert!(text.starts_with("sum\n3\n4\n0\n") && text.contains("agree in every cycle"), "{text}");
    sandbox.fails("cosim sums.img examples/values.csv --mesh 8x8", 2, &["already compiled"]);
    sandbox.fails("cosim hul examples/towns.csv", 2, &["did you mean `hull`"]);
}

#[test]
fn a_missing_verilator_has_its_own_exit_status() {
    let sandbox = Sandbox::new();
    let output = sandbox.command("cosim sort examples/fields.wkt").env("PATH", sandbox.path("")).output();
    assert_failed(output.unwrap(), 3, &["verilator", "apt-get install"]);
}

#[test]
fn a_verilator_that_is_too_old_is_named() {
    let sandbox = Sandbox::new();
    // Written by a child: a file that this process holds open while another test forks cannot be run.
    let write = r"printf '#!/bin/sh\necho Verilator 4.038 2020-07-11\n' >verilator && chmod +x verilator";
    crate::succeeded(Command::new("sh").args(["-c", write]).current_dir(sandbox.path("")).output().unwrap());
    let run = |arguments| sandbox.command(arguments).env("PATH", sandbox.path("")).output().unwrap();
    assert_failed(run("cosim --random 1"), 3, &["version 4.038", "5.006 or later"]);
    assert!(crate::succeeded(run("doctor")).contains("5.006  too old: Verilator 4.038"));
}
