//! `meshwright synth`.

use std::fs;

use crate::{Bench, MESHWRIGHT, failed};

#[test]
fn a_2x2_machine_reaches_a_bitstream_at_60_mhz() {
    let bench = Bench::new("bitstream");
    let report = bench.json("synth --board ulx3s-85f --mesh 2x2 --word-bits 16 --program-words 1024 -o out");
    assert!(report["mhz"].as_f64().unwrap() >= 60.0, "{report}");
    assert!((2000..5000).contains(&report["luts"].as_u64().unwrap()), "{report}");
    assert_eq!((report["block_rams"].as_u64(), report["multipliers"].as_u64()), (Some(8 + 4 + 2), Some(4)));
    let bitstream = fs::read(bench.0.join(report["bitstream"].as_str().unwrap())).unwrap();
    let preamble = [0xff, 0xff, 0xbd, 0xb3];
    assert!(bitstream.len() > 100_000 && bitstream[..200].windows(4).any(|bytes| bytes == preamble));
    assert!(
        ["yosys", "nextpnr", "ecppack"].iter().all(|tool| bench.0.join(format!("out/{tool}.log")).exists())
    );
}

#[test]
fn what_cannot_be_built_is_refused_before_anything_is_written() {
    let bench = Bench::new("refusals");
    bench.fails("synth --board ulx3s-85f --mesh 16x16 --word-bits 16 -o out", 2, "this fits: --mesh 8x8");
    bench.fails("synth --board ulx3s -o out", 2, "use ulx3s-85f");
    bench.fails("synth --board ulx3s-85f --mhz 0 -o out", 2, "cannot make 0 MHz");
    failed(bench.command(MESHWRIGHT, "synth --board ulx3s-85f -o out").env("PATH", ""), 3, "pip install");
    assert!(!bench.0.join("out").exists());
}

#[test]
fn with_no_machine_flags_the_machine_fills_the_board() {
    let bench = Bench::new("defaults");
    bench.run("synth --board ulx3s-85f --sources-only -o out");
    let machine = fs::read_to_string(bench.0.join("out/machine.toml")).unwrap();
    assert!(machine.contains("rows = 8\ncols = 8\nword_bits = 16\nregisters = 1024\nprogram_words = 16384"));
}

/// The tools are scripts here, since a real miss takes minutes.
#[cfg(unix)]
#[test]
fn missed_timing_or_a_failed_tool_leaves_no_bitstream() {
    let report = r#"{"fmax": {"clk": {"achieved": 59.5}}, "utilization": {"TRELLIS_COMB": {"used": 1},
        "TRELLIS_FF": {"used": 1}, "DP16KD": {"used": 1}, "MULT18X18D": {"used": 1}}}"#;
    for (nextpnr, complaint) in [
        (format!("echo '{report}' > report.json"), "reaches 59.50 MHz, not 60.00"),
        ("echo 'ERROR: no room'; exit 1".to_string(), "ERROR: no room"),
        ("echo '{' > report.json".to_string(), "report.json lacks"),
    ] {
        let bench = Bench::new("missed");
        fs::create_dir(bench.0.join("out")).unwrap();
        bench.write("out/meshwright.bit", "from an earlier run");
        for (tool, script) in [("yosys", ":"), ("nextpnr-ecp5", &nextpnr), ("ecppack", ": > \"$3\"")] {
            // Written by a child: a file that this process holds open while another test forks cannot be run.
            let write = format!("printf '#!/bin/sh\\n%s\\n' \"$0\" > {tool} && chmod +x {tool}");
            crate::succeeded(bench.command("sh", "-c").args([&write, script]));
        }
        let mut synth = bench.command(MESHWRIGHT, "synth --board ulx3s-85f -o out");
        failed(synth.env("PATH", &bench.0), 1, complaint);
        assert!(!bench.0.join("out/meshwright.bit").exists());
    }
}
