//! Yosys's SAT solver proves the prefix networks equal to the definition of a segment, for every setting of
//! the switches and every value.

use meshwright_isa::Network;

use crate::{Written, machine};

fn bus() -> Written {
    let written = Written::new(&machine(Network::Reconfigurable, 4, 4, 8));
    written.write("reference.v", include_str!("../../proofs/bus.v"));
    written
}

fn prove(written: &Written, length: u32, word_bits: u32) -> (bool, String) {
    let script = format!(
        "read_verilog -defer meshwright_bus.v; \
         read_verilog -sv -DSWITCHES -DBUS=meshwright_bus -DN={length} -DW={word_bits} reference.v; \
         hierarchy -top proof; proc; flatten; opt_clean; sat -verify -prove breaks_segments 0"
    );
    written.run("yosys", &["-q", "-p", &script])
}

#[test]
fn the_bus_equals_its_definition_on_lines_of_up_to_16() {
    let written = bus();
    // The bits of a word travel apart, so two show any mixing. scripts/prove takes 16 PEs at full width.
    for (length, word_bits) in (1..=16).map(|length| (length, 2)).chain([(8, 16), (4, 32)]) {
        assert_eq!(
            prove(&written, length, word_bits),
            (true, String::new()),
            "{length} PEs of {word_bits} bits"
        );
    }
}

#[test]
fn the_proof_fails_on_a_bus_that_leaks_past_an_open_switch() {
    let written = bus();
    let sound = written.read("meshwright_bus.v");
    let faulty = sound.replace("leaves_before[i] = reaches & ", "leaves_before[i] = reaches | ");
    assert_ne!(faulty, sound);
    written.write("meshwright_bus.v", &faulty);
    let (proved, printed) = prove(&written, 4, 8);
    assert!(!proved && printed.contains("proof did fail"), "{printed}");
}

#[test]
fn the_depth_grows_with_the_logarithm_of_the_length() {
    let written = bus();
    let depth = |length: u32| -> u32 {
        let script = format!(
            "read_verilog -defer meshwright_bus.v; hierarchy -top meshwright_bus -chparam N {length}; \
             proc; techmap; opt; ltp"
        );
        let (_, printed) = written.run("yosys", &["-p", &script]);
        printed.split_once("(length=").and_then(|(_, rest)| rest.split_once(')')).unwrap().0.parse().unwrap()
    };
    // An AND and an OR for each doubling.
    assert!(depth(64) <= depth(8) + 2 * 3);
}
