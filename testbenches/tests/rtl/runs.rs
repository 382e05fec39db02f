//! Runs on the RTL alone, and waveforms.

use std::{fs::File, io::BufReader, path::Path};

use meshwright_isa::{Image, Plane, Reg, Stop};
use meshwright_sim::{Options, SimError};
use meshwright_testbenches::{Design, Effort, Rtl, RtlError, Trace, View, trace_model};
use vcd::{Command, Parser, TimescaleUnit, Value};

use crate::{built, image, small};

pub fn sums() -> (Image, [Plane; 1], [Reg; 1]) {
    let input = Plane { register: Reg(3), words: (1..=15).collect() };
    (image("get.w r1, r3, 1\n add r1, r1, r3\n trap 9"), [input], [Reg(1)])
}

#[test]
fn the_rtl_computes_through_its_host_port_alone_and_in_lockstep() {
    let ((image, inputs, read), rtl) = (sums(), built(&small()));
    let options = Options { noise: Some(5), ..Options::default() };
    for run in [Rtl::run, Rtl::lockstep] {
        let outcome = run(&rtl, &image, &inputs, &read, &options, None).unwrap();
        assert_eq!((outcome.stop, outcome.cycles), (Stop::Trap(9), 9));
        assert_eq!(outcome.planes[0].words, [1, 3, 5, 7, 9, 6, 13, 15, 17, 19, 11, 23, 25, 27, 29]);
    }
}

#[test]
fn the_cycle_limit_is_the_same_as_on_the_model() {
    let limit = |max_cycles| Options { max_cycles, ..Options::default() };
    for run in [Rtl::run, Rtl::lockstep] {
        let run = |text, options| run(&built(&small()), &image(text), &[], &[], &options, None);
        assert_eq!(run("halt", limit(5)).unwrap().cycles, 5);
        assert!(matches!(run("halt", limit(4)), Err(RtlError::Run(SimError::CycleLimit { limit: 4 }))));
        assert!(matches!(
            run("again: jump again", limit(5000)),
            Err(RtlError::Run(SimError::CycleLimit { .. }))
        ));
    }
}

#[test]
fn a_program_for_another_machine_is_refused() {
    let mut image = image("halt");
    image.machine.registers = 32;
    let error = built(&small()).run(&image, &[], &[], &Options::default(), None).unwrap_err();
    assert_eq!(error.exit_status(), 2);
    assert!(error.to_string().contains("32 registers"), "{error}");
}

/// The times and values of a vector's changes, with none for Z.
pub fn changes(file: &Path, signal: &[&str]) -> Vec<(u64, Option<u32>)> {
    let mut parser = Parser::new(BufReader::new(File::open(file).unwrap()));
    let wanted = parser.parse_header().unwrap().find_var(signal).unwrap().code;
    let (mut now, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(time) => now = time,
            Command::ChangeVector(id, bits) if id == wanted => {
                let number = |sum: u32, bit| (bit != Value::Z).then(|| 2 * sum + u32::from(bit == Value::V1));
                changes.push((now, bits.iter().try_fold(0, number)));
            }
            _ => {}
        }
    }
    changes
}

#[test]
fn each_backend_traces_the_cycles_asked_for() {
    let ((image, inputs, read), options, directory) =
        (sums(), Options::default(), tempfile::tempdir().unwrap());
    let trace = Trace { path: directory.path().join("run.vcd"), cycles: 3..8 };
    let addresses = [(30, Some(0)), (40, Some(1)), (60, Some(2))];

    trace_model(&image, &inputs, &read, &options, &trace).unwrap();
    assert_eq!(changes(&trace.path, &["meshwright", "model", "address"]), addresses);
    let written = changes(&trace.path, &["meshwright", "model", "pe_2_4", "value"]);
    assert_eq!(written, [(30, Some(0)), (60, Some(14)), (70, Some(0))]);

    built(&small()).lockstep(&image, &inputs, &read, &options, Some(&trace)).unwrap();
    assert_eq!(changes(&trace.path, &["meshwright", "rtl", "pe_2_4", "value"]), written);

    let rtl = Rtl::build(&Design::generated(&small()).unwrap(), View::Signals, Effort::Quick).unwrap();
    rtl.run(&image, &inputs, &read, &options, Some(&trace)).unwrap();
    assert_eq!(changes(&trace.path, &["TOP", "meshwright_top", "probe_address"]), addresses);
    let header = Parser::new(BufReader::new(File::open(&trace.path).unwrap())).parse_header().unwrap();
    assert_eq!(header.timescale, Some((1, TimescaleUnit::NS)));
    assert!(
        std::fs::read_to_string(&trace.path).unwrap().contains(" words[255] "),
        "the program memory is whole"
    );
    assert_eq!(directory.path().read_dir().unwrap().count(), 1);
}
