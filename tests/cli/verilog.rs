//! The commands that write or run Verilog.

use serde_json::json;

use crate::Sandbox;

#[test]
fn gen_writes_a_machine_that_other_commands_take() {
    let sandbox = Sandbox::new();
    let report = sandbox.json("gen --mesh 3x5 --word-bits 16 -o out/rtl");
    let files = report["files"].as_array().unwrap();
    assert!(files.contains(&json!("meshwright_top.v")), "{files:?}");
    assert_eq!(sandbox.path("out/rtl").read_dir().unwrap().count(), files.len());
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
