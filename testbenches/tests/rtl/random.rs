//! Random programs.

use meshwright_isa::{Machine, Network, assemble, disassemble};
use meshwright_sim::Options;
use meshwright_testbenches::random::{Campaign, options, program};
use meshwright_testbenches::{Design, Effort, Rtl, View, shared_machine};

use crate::{built, machine, small};

fn assert_agree_with_full_coverage(machine: Machine) {
    assert_rtl_agrees(&built(&machine));
}

fn assert_rtl_agrees(rtl: &Rtl) {
    let report =
        Campaign { count: 400, seed: 1, shard: 0, shards: 1, shrink: true }.run(rtl, |_| {}).unwrap();
    if let Some(failure) = &report.failure {
        let listing = failure.program.as_ref().map(|(_, image)| disassemble(image));
        panic!("{}\n{}", failure.error, listing.unwrap_or_default());
    }
    assert_eq!((report.passed.len(), report.coverage.missed()), (400, vec![]));
    assert_eq!(report.junit("a < b").matches("<testcase classname=\"a &#60; b\"").count(), 401);
}

#[test]
fn every_instruction_agrees_with_switches_and_8_bit_words() {
    assert_agree_with_full_coverage(small());
}

#[test]
fn every_instruction_agrees_with_plain_buses_and_16_bit_words() {
    assert_agree_with_full_coverage(machine(Network::Broadcast, 4, 2, 16));
}

#[test]
fn every_instruction_agrees_on_one_row_of_32_bit_words() {
    assert_agree_with_full_coverage(Machine {
        registers: 4096,
        program_words: 4096,
        ..machine(Network::Mesh, 1, 3, 32)
    });
}

#[test]
fn programs_fit_any_memory_halt_and_survive_as_assembly() {
    for (number, program_words) in (0..300).zip([16, 64, 1 << 20].into_iter().cycle()) {
        let image = program(&Machine { program_words, ..small() }, 2, number);
        assert_eq!(
            assemble("saved.s", &disassemble(&image), |stated| Ok(stated.unwrap())).as_ref(),
            Ok(&image)
        );
        meshwright_sim::run(&image, &[], &[], &Options { max_cycles: 200_000, ..options(&image) }).unwrap();
    }
}

#[test]
fn shards_share_out_every_program_once() {
    let shard = |shard| Campaign { count: 10, seed: 0, shard, shards: 3, shrink: true }.numbers();
    let mut numbers: Vec<u64> = (0..3).flat_map(shard).collect();
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(0..10));
}

/// The lockstep runs of `hull` use these builds too.
#[test]
fn every_instruction_agrees_on_the_other_networks() {
    use Network::*;
    for network in [Hypercube, Tree, Pyramid, MeshOfTrees, Pram] {
        let design = Design::generated(&shared_machine(network)).unwrap();
        assert_rtl_agrees(&Rtl::build(&design, View::Probe, Effort::Full).unwrap());
    }
}
