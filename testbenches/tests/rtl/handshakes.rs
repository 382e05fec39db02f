//! A port that breaks a rule of AXI must fail, whenever it does so, and so must a user's assertion.

use std::fs;

use meshwright_isa::Reg;
use meshwright_sim::Options;
use meshwright_testbenches::random::Campaign;
use meshwright_testbenches::{Effort, Folder, Rtl, RtlError, View};

use crate::{image, small};

/// Goes round the top. A memory file chooses the fault, so that one build has them all.
const FAULTS: &str = r#"
    reg [7:0] chosen [0:0];
    initial $readmemh("fault.hex", chosen);
    wire [7:0] fault = chosen[0];

    reg [31:0] age;
    reg [2:0] was_ready;
    always @(posedge clk) begin
        age <= probe_running && !rst ? age + 1 : 0;
        was_ready <= rst ? 3'd0 : was_ready | {s_axil_bready, s_axil_rready, m_axis_tready};
    end
    wire mid_run = age == 3;
    wire [2:0] shy = {fault == 4, fault == 5, fault == 6} & ~was_ready;

    wire bvalid, rvalid, tvalid;
    wire [7:0] tdata;
    assign s_axil_bvalid = bvalid && !shy[2] || fault == 1 && mid_run;
    assign s_axil_rvalid = rvalid && !shy[1] || fault == 2 && mid_run;
    assign m_axis_tvalid = tvalid && !shy[0] && (fault != 7 || m_axis_tready) || fault == 3 && mid_run;
    assign m_axis_tdata = fault == 8 && !m_axis_tready ? ~tdata : tdata;

    always @(posedge clk) assert (fault != 9 || !mid_run) else $error("mine");
    always @(posedge clk) assert (age < 32'h100000);
    final assert (fault != 10);

    meshwright_inner u_inner (
        .s_axil_bvalid(bvalid), .s_axil_bready(s_axil_bready && !shy[2]),
        .s_axil_rvalid(rvalid), .s_axil_rready(s_axil_rready && !shy[1]),
        .m_axis_tvalid(tvalid), .m_axis_tready(m_axis_tready && !shy[0]), .m_axis_tdata(tdata), .*
    );
endmodule
"#;

#[test]
fn each_breach_fails_in_lockstep_and_among_random_programs() {
    let directory = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(directory.path().join(name), text).unwrap();
    for file in meshwright_hdl::generate(&small()) {
        write(&file.name, &file.text);
    }
    let top = fs::read_to_string(directory.path().join("meshwright_top.v")).unwrap();
    write("meshwright_top.v", &top.replace("module meshwright_top", "module meshwright_inner"));
    write("wrapper.sv", &(top.split_inclusive("\n);\n").next().unwrap().to_string() + FAULTS));
    let rtl =
        Rtl::build_folder(&Folder::open(directory.path()).unwrap(), View::Probe, Effort::Quick).unwrap();

    let complaints = || {
        let (program, options) =
            (image("nop\n nop\n halt"), Options { noise: Some(1), ..Options::default() });
        let campaign = Campaign { count: 2, seed: 1, shard: 0, shards: 1, shrink: false };
        let errors = [
            rtl.lockstep(&program, &[], &[Reg(0)], &options, None).err(),
            campaign.run(&rtl, |_| {}).unwrap().failure.map(|failure| failure.error),
        ];
        errors.map(|error| match error? {
            RtlError::Simulation { why, log } => fs::remove_file(log).ok().and(Some(why)),
            other => panic!("{other}"),
        })
    };
    let assert_both_say = |words: &str| {
        let said = complaints();
        assert!(
            said.iter().all(|why| why.as_ref().is_some_and(|why| why.contains(words))),
            "{words}: {said:?}"
        );
    };
    assert_both_say("fault.hex: $readmem file not found");
    write("fault.hex", "0\n");
    assert_eq!(complaints(), [None, None]);
    let expected = [
        "s_axil_bvalid is high with no write",
        "s_axil_rvalid is high with no read",
        "m_axis_tvalid is high with no UNLOAD",
        "a write on s_axil is never answered, when the host waits for valid",
        "a read on s_axil is never answered, when the host waits for valid",
        "m_axis never gives a word, when the host waits for valid",
        "m_axis never gives a word, when the host waits for valid",
        "what m_axis_tvalid offers changed before it was taken",
        "Assertion failed in TOP.meshwright_top: mine",
        "wrapper.sv:",
    ];
    for (fault, words) in (1..).zip(expected) {
        write("fault.hex", &format!("{fault:x}\n"));
        assert_both_say(words);
    }
}
