//! `cosim --rtl` on a folder that a user has rearranged, and the cache of its builds.

use std::fs;

use crate::equivalence::TINY;
use crate::{Sandbox, assert_failed};

const COSIM: &str = "cosim --random 1 --rtl rtl";

fn generated() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("gen {TINY} -o rtl"));
    sandbox
}

#[test]
fn the_file_list_is_followed_and_every_file_that_was_read_is_in_the_key() {
    let sandbox = generated();
    for folder in ["rtl/my parts", "rtl/first", "common"] {
        fs::create_dir(sandbox.path(folder)).unwrap();
    }
    let list =
        "// Mine.\n+incdir+first+../common /* two\nfolders */ +define+ON=1'b1\n-F \"my parts/list.f\"\n-sv\n";
    sandbox.write("rtl/meshwright.f", list.to_string() + &sandbox.text("rtl/meshwright.f"));
    sandbox.write("rtl/my parts/list.f", "settings.sv\n");
    sandbox.write("rtl/my parts/settings.sv", "package settings; localparam ON = `ON; endpackage\n");
    sandbox.write("common/gate.vh", "`define GATE(x) (x && settings::ON && on[0] == 8'ha5)\n");
    sandbox.write("rtl/on.hex", "a5\n");
    fs::rename(sandbox.path("rtl/meshwright_alu.v"), sandbox.path("rtl/unlisted.v")).unwrap();
    let gated = "`include \"gate.vh\"\n reg [7:0] on [0:0];\n initial $readmemh(\"on.hex\", on);\n \
                 assign s_axil_bvalid = `GATE(answering);";
    let host = sandbox.text("rtl/meshwright_host.v").replace("assign s_axil_bvalid = answering;", gated);
    sandbox.write("rtl/meshwright_host.v", host);
    sandbox.write("on.hex", "00\n");

    let output = sandbox.command(&format!("{COSIM} --junit out.xml")).output().unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{warnings}");
    assert!(warnings.contains("line 5: `-sv`") && warnings.contains("no meshwright_alu.v"), "{warnings}");
    fs::rename(sandbox.path("rtl/on.hex"), sandbox.path("on.hex")).unwrap();
    sandbox.run(COSIM);

    // Each change below stops Verilator or the compiler at once, which shows that the old build was not used.
    let flagged = sandbox.command(COSIM).env("CXXFLAGS", "--no-such-flag").output().unwrap();
    assert_failed(flagged, 2, &["no-such-flag"]);
    sandbox.write("rtl/first/gate.vh", "this hides the other");
    sandbox.fails(COSIM, 2, &["first/gate.vh:1"]);
    fs::remove_file(sandbox.path("rtl/first/gate.vh")).unwrap();
    sandbox.write("common/gate.vh", "this is no Verilog");
    sandbox.fails(&format!("{COSIM} --junit out.xml"), 2, &["common/gate.vh:1"]);
    let junit = sandbox.text("out.xml");
    assert!(
        junit.contains("errors=\"1\"") && junit.contains("<error message=\"the Verilog does not"),
        "{junit}"
    );
}

#[test]
fn a_mistake_in_the_file_list_is_named_by_its_line() {
    let sandbox = generated();
    for (line, words) in [
        ("parts/alu.v", "there is no parts/alu.v"),
        ("${NO_SUCH_ROOT}/alu.v", "$NO_SUCH_ROOT is not set"),
        ("-f meshwright.f", "in a circle"),
        ("-y", "-y has no path"),
    ] {
        sandbox.write("rtl/meshwright.f", format!("\n{line}\n"));
        sandbox.fails(COSIM, 2, &["meshwright.f, line 2", words]);
    }
}
