//! Cycle counts and the sequencer, worked out by hand.

use meshwright_isa::{Reg, Stop};
use meshwright_sim::{Model, Options, State, Walk, run};

use crate::image;

#[test]
fn each_rule_costs_the_cycles_that_it_states() {
    let cases = [
        ("", 0),
        ("mov r0, 1\n add r1, r2, r3", 2),
        ("mov r0, 1\n add r1, r2, r0", 3),
        ("mov r0, 1\n nop\n add r1, r0, r0", 3),
        ("mov r0, 1\n peek r1, r2, 0", 3),
        ("mov r0, 1\n mask r0", 3),
        ("jump on\n on: nop", 4),
        ("jump on\n mov r0, 1\n on: mov r1, r0", 4),
        ("get.n r0, r1, 0", 2),
        ("get.e r0, r1, 1029", 6),
        ("xchg r0, r1, 5", 5),
        ("xchg r0, r1, 6", 2),
        ("mov r1, 1\n bus.row r0, r1", 4),
        ("bany on\n on: nop", 7),
        ("bnone on\n on: nop", 9),
        ("smov s0, 3\n again: loop s0, again", 8),
        ("again: next 2, again", 7),
    ];
    for (text, cycles) in cases {
        let outcome =
            run(&image("rows=8", &format!("{text}\n halt")), &[], &[], &Options::default()).unwrap();
        assert_eq!(outcome.cycles, 2 + cycles + 3, "{text}");
    }
}

#[test]
fn a_bus_is_latched_a_cycle_before_the_pes_change() {
    let image = image("rows=1, cols=2", "side r0, 0\n bus.row r1, r0\n halt");
    let mut model = Model::new(&image, &[], &Options::default()).unwrap();
    let mut seen = Vec::new();
    for _ in 0..9 {
        let issued = model.step().unwrap().issued;
        let [flag, bus, r1] =
            [State::Flag, State::Bus, State::Register(Reg(1))].map(|s| model.read(s).unwrap()[1]);
        seen.push((issued, flag, bus, r1));
    }
    let waiting = |issued| (issued, 0, 0, 0);
    assert_eq!(seen[..5], [None, None, Some(0), Some(1), Some(1)].map(waiting));
    assert_eq!(seen[5..], [(Some(1), 1, 0, 0), (Some(2), 1, 0, 0), (Some(2), 1, 1, 0), (Some(2), 1, 1, 1)]);
    assert_eq!((model.step().unwrap().stop, model.cycles()), (Some(Stop::Halt), 9));
}

#[test]
fn calls_scalars_and_banks_reach_the_pes() {
    let text = "
        smov s1, -8
        call s2, fill
        blt s1, s0, wrong
        trap s1
        wrong: halt
        fill: sshr s1, s1, 33
        mov r4, s1
        next 1, fill
        ret s2";
    let outcome = run(&image("rows=1, cols=1", text), &[], &[Reg(4), Reg(5)], &Options::default()).unwrap();
    assert_eq!(outcome.stop, Stop::Trap(0xfffe));
    assert_eq!([outcome.planes[0].words[0], outcome.planes[1].words[0]], [0x7fff_fffc, 0x3fff_fffe]);
}

#[test]
fn a_walk_shows_each_instruction_and_counts_as_a_run_does() {
    let text = "smov s0, 2\n col r0, 0\n again: get.e r0, r0, s0\n loop s0, again\n halt";
    let image = image("rows=1, cols=5", text);
    let mut walk = Walk::new(&image, &[], &Options::default()).unwrap();
    let mut hops = Vec::new();
    while walk.stop().is_none() {
        let next = walk.upcoming();
        if next.address == 2 {
            hops.push(next.instruction.b.to_string());
        }
        walk.step().unwrap();
    }
    walk.step().unwrap();
    assert_eq!(hops, ["2", "1"]);
    assert_eq!(walk.read(State::Register(Reg(0))).unwrap(), [3, 4, 0, 0, 0]);
    assert_eq!(walk.cycles(), run(&image, &[], &[], &Options::default()).unwrap().cycles);
}
