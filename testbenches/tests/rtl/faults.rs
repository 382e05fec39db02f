//! RTL with a planted fault must fail, and say where.

use std::fs;

use meshwright_isa::{Op, Plane, Reg};
use meshwright_sim::Options;
use meshwright_testbenches::random::{self, Campaign};
use meshwright_testbenches::{Design, Effort, Rtl, RtlError, View};

use crate::{image, runs::changes, small};

fn planted(file: &str, right: &str, wrong: &str) -> Result<Rtl, RtlError> {
    let mut design = Design::generated(&small()).unwrap();
    let text = String::from_utf8(design.files[file].clone()).unwrap();
    assert!(text.contains(right), "{file} no longer holds `{right}`");
    design.files.insert(file.into(), text.replacen(right, wrong, 1).into_bytes());
    Rtl::build(&design, View::Probe, Effort::Quick)
}

fn xor_is_or() -> Rtl {
    planted("meshwright_alu.v", "a ^ b", "a | b").unwrap()
}

#[test]
fn lockstep_names_the_cycle_the_pe_the_instruction_and_both_values() {
    let input = Plane { register: Reg(0), words: (0..15).map(|pe| if pe < 7 { 1 } else { 0x30 }).collect() };
    let image = image("nop\n .phase \"flip\"\n xor r1, r0, 16\n mov r1, 0\n halt");
    let error = xor_is_or().lockstep(&image, &[input], &[], &Options::default(), None).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the model and the RTL differ in cycle 6, PE (1, 2), instruction 1 `xor r1, r0, 16` in phase \"flip\": \
         the word written is 0x20 in the model and 0x30 in the RTL"
    );
    let RtlError::Mismatch(mismatch) = error else { panic!("{error}") };
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("mismatch.vcd");
    mismatch.write_waveform(&path).unwrap();
    for (side, word) in [("model", 0x20), ("rtl", 0x30)] {
        let written = changes(&path, &["meshwright", side, "pe_1_2", "value"]);
        assert_eq!(written, [(0, Some(0)), (60, Some(word)), (70, Some(0))]);
    }
}

#[test]
fn a_failing_random_program_is_shrunk_and_replays() {
    let rtl = xor_is_or();
    let report =
        Campaign { count: 50, seed: 1, shard: 0, shards: 1, shrink: true }.run(&rtl, |_| {}).unwrap();
    assert_eq!(report.junit("suite").matches("<failure message=\"the model and the RTL differ").count(), 1);
    let failure = report.failure.unwrap();
    let (_, image) = failure.program.unwrap();
    assert!(image.program.len() <= 3 && image.program.iter().any(|instruction| instruction.op == Op::Xor));
    let replayed = random::replay(&rtl, &image, &random::options(&image)).unwrap_err();
    assert_eq!(replayed.to_string(), failure.error.to_string());
}

fn assert_fails_with_a_log(error: RtlError, words: &str) {
    assert!(error.to_string().contains(words), "{error}");
    let (RtlError::Build { log, .. } | RtlError::Simulation { log, .. }) = error else { panic!("{error}") };
    assert!(fs::read_to_string(&log).unwrap().contains(words));
    fs::remove_file(log).unwrap();
}

#[test]
fn verilog_that_does_not_build_gives_its_first_error_and_the_log() {
    let error = planted("meshwright_alu.v", "a ^ b", "a ^ ;").unwrap_err();
    assert_eq!(error.exit_status(), 2);
    assert_fails_with_a_log(error, "meshwright_alu.v:");
}

/// One build has every way to go silent. What the host writes chooses among them.
#[test]
fn rtl_that_never_answers_or_ends_itself_gives_an_error_with_the_log() {
    let faults = "assign s_axil_bvalid = answering && address != 8'h4c;
        always @(posedge clk) if (taking && s_axil_wdata == 32'hf1) $finish;
        always @(posedge clk) if (taking && s_axil_wdata == 32'hf2) $stop;";
    let rtl = planted("meshwright_host.v", "assign s_axil_bvalid = answering;", faults).unwrap();
    for (text, words) in [("halt", "never answered"), ("trap 0xf1", "$finish"), ("trap 0xf2", "$stop")] {
        let error = rtl.run(&image(text), &[], &[Reg(0)], &Options::default(), None).unwrap_err();
        assert_fails_with_a_log(error, words);
    }
    assert!(rtl.check_port(0).is_err_and(|error| error.exit_status() == 1));
}
