//! `meshwright synth`.

use std::fs;

use crate::{Bench, MESHWRIGHT, failed, succeeded};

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
fn an_estimate_counts_each_familys_cells_by_module() {
    let bench = Bench::new("estimate");
    // The program takes 32 Kbit, and each copy of two PEs' registers 16. An iCE40 has no RAM in its logic, so
    // there the queue takes a block too, and each of three copies of the scalar registers two.
    for (family, block_rams) in [("ecp5", 4), ("xilinx", 4), ("ice40", 16 + 1 + 6)] {
        let machine = "--mesh 1x2 --word-bits 16 --registers 512 --program-words 512";
        let report = bench.json(&format!("synth --estimate {family} {machine} -o out"));
        assert_eq!([&report["block_rams"], &report["multipliers"]], [block_rams, 2], "{report}");
        let modules = report["modules"].as_array().unwrap();
        let alu = modules.iter().find(|module| module["name"] == "meshwright_alu").unwrap();
        assert!(alu["instances"] == 2 && (100..250).contains(&alu["luts"].as_u64().unwrap()), "{report}");
        // Mapped alone, the scalar registers lack the register before their address that an iCE40's RAM needs.
        let alike =
            modules.iter().filter(|module| family != "ice40" || module["name"] != "meshwright_scalars");
        let apart: u64 = alike.map(|module| module["luts"].as_u64().unwrap()).sum();
        assert!((apart / 2..=apart).contains(&report["luts"].as_u64().unwrap()), "{report}");
    }
}

#[test]
fn what_cannot_be_built_is_refused_before_anything_is_written() {
    let bench = Bench::new("refusals");
    bench.fails(
        "synth --board ulx3s-85f --mesh 16x16 --word-bits 16 -o out",
        2,
        "this fits: --mesh 8x16 --word-bits 16 --registers 512",
    );
    bench.fails("synth --estimate ecp5 --mesh 128x128 -o out", 2, "at most 4096");
    bench.fails("synth --estimate ecp5 --board ulx3s-85f -o out", 2, "cannot be used with");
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

/// Writes scripts that stand in for the three tools, with these versions of Yosys and nextpnr.
#[cfg(unix)]
fn pretend(bench: &Bench, prefix: &str, [yosys, nextpnr]: [&str; 2], routing: &str) {
    let tools = [("yosys", yosys, ":"), ("nextpnr-ecp5", nextpnr, routing), ("ecppack", "1.4", ": > \"$3\"")];
    for (tool, version, work) in tools {
        let script = format!("case $1 in -V | --version) echo {tool} {version}; exit; esac; {work}");
        // Written by a child: a file that this process holds open while another test forks cannot be run.
        let write = format!("printf '#!/bin/sh\\n%s\\n' \"$0\" > {prefix}{tool} && chmod +x {prefix}{tool}");
        succeeded(bench.command("sh", "-c").args([&write, &script]));
    }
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
        pretend(&bench, "", ["0.71", "0.11"], &nextpnr);
        let mut synth = bench.command(MESHWRIGHT, "synth --board ulx3s-85f -o out");
        failed(synth.env("PATH", &bench.0), 1, complaint);
        assert!(!bench.0.join("out/meshwright.bit").exists());
    }
}

#[cfg(unix)]
#[test]
fn old_tools_are_refused_and_never_win_over_usable_ones() {
    let bench = Bench::new("versions");
    let with_path = |arguments| {
        let mut command = bench.command(MESHWRIGHT, arguments);
        command.env("PATH", &bench.0);
        command
    };
    let synth = "synth --board ulx3s-85f -o out";
    pretend(&bench, "", ["0.23", "0.11"], ":");
    failed(&mut with_path(synth), 3, "yosys is version 0.23, and 0.36 or later is needed");
    pretend(&bench, "", ["0.71", "0.4-1+b1"], ":");
    failed(&mut with_path(synth), 3, "nextpnr-ecp5 is version 0.4, and 0.8 or later is needed");
    assert!(succeeded(&mut with_path("doctor")).contains("too old: nextpnr-ecp5 0.4"));
    assert!(!bench.0.join("out").exists());

    pretend(&bench, "yowasp-", ["0.71", "0.11"], "echo ERROR: the new one ran; exit 1");
    failed(&mut with_path(synth), 1, "the new one ran");
    let report = succeeded(&mut with_path("doctor"));
    assert!(report.contains("yowasp-ecppack") && !report.contains("too old"), "{report}");
}

#[cfg(unix)]
#[test]
fn a_synth_that_is_ended_ends_its_tool() {
    let bench = Bench::new("ended");
    pretend(&bench, "", ["0.71", "0.11"], "trap ': >ended; exit' TERM; /bin/sleep 100 & : >started; wait");
    let appears = |name: &str| {
        let pause = || std::thread::sleep(std::time::Duration::from_millis(20));
        assert!((0..3000).inspect(|_| pause()).any(|_| bench.0.join("out").join(name).exists()), "{name}");
    };
    let mut synth = bench.command(MESHWRIGHT, "synth --board ulx3s-85f -o out");
    let mut synth = synth.env("PATH", &bench.0).stderr(std::process::Stdio::null()).spawn().unwrap();
    appears("started");
    succeeded(bench.command("sh", "-c").args(["kill -TERM $0", &synth.id().to_string()]));
    assert_eq!(synth.wait().unwrap().code(), None);
    appears("ended");
}

#[test]
fn the_boards_verilog_is_lint_clean() {
    let bench = Bench::new("lint");
    bench.write("EHXPLLL.v", include_str!("pll.v"));
    for bits in [8, 16, 32] {
        bench.run(&format!("synth --board ulx3s-85f --mesh 1x2 --word-bits {bits} --sources-only -o ."));
        succeeded(&mut bench.command("verilator", "--lint-only -Wall meshwright_board.v"));
    }
}
