//! Runs that must fail, and what they say.

use meshwright_isa::{Plane, Reg};
use meshwright_sim::{Options, run};

use crate::image;

fn failure(machine: &str, text: &str, options: &Options) -> String {
    run(&image(machine, text), &[], &[], options).unwrap_err().to_string()
}

#[test]
fn a_breach_names_the_cycle_the_bus_the_writers_and_the_phase() {
    let text = "index r0, 0\n geu r1, r0, 6\n .phase \"spread\"\n bus.row r2, r0\n again: jump again";
    assert_eq!(
        failure("rows=2, cols=4", text, &Options::default()),
        "cycle 8, instruction 2 in phase \"spread\": on the bus of row 1, PE (1, 2) writes 0x6 and PE (1, 3) writes 0x7"
    );
}

#[test]
fn the_breach_that_is_named_is_the_first_in_time_and_then_in_place() {
    // Segments of four, so each tile runs alone. The last tile clashes first, and the first tile after it.
    let text =
        "col r0, 0\n test r1, r0, 3\n mov r1, 15\n sel r1, r1, 10\n switch r1\n row r2, 0\n add r2, r2, r0
        geu r3, r2, 59\n bus.row r0, r0\n ltu r3, r2, 2\n bus.row r2, r2\n halt";
    for threads in [1, 2] {
        let said = failure("rows=32, cols=32", text, &Options { threads, ..Options::default() });
        assert!(
            said.ends_with("8: on the bus of row 29, PE (29, 30) writes 0x1e and PE (29, 31) writes 0x1f"),
            "{said}"
        );
    }
}

#[test]
fn writers_that_agree_need_switches() {
    let text = "eq r0, r0, r0\n bus.col r1, r0\n halt";
    assert!(run(&image("rows=40", text), &[], &[], &Options::default()).is_ok());
    assert!(failure("network=broadcast, rows=40", text, &Options::default()).contains("bus of column 0"));
}

#[test]
fn the_cycle_limit_is_exact() {
    let limit = |max_cycles| Options { max_cycles, ..Options::default() };
    assert!(run(&image("rows=1", "halt"), &[], &[], &limit(5)).is_ok());
    assert_eq!(failure("rows=1", "halt", &limit(4)), "the program has not halted after 4 cycles");
    assert!(failure("rows=1", "again: jump again", &limit(100_000)).contains("100000 cycles"));
}

#[test]
fn a_return_past_the_end_is_an_error() {
    assert_eq!(
        failure("program_words=16", "smov s0, 25\n ret s0", &Options::default()),
        "instruction 1 goes to address 9, past the end of the program"
    );
}

#[test]
fn planes_past_the_memory_limit_are_refused_with_their_size() {
    let text = "mov r0, 1\n halt";
    assert_eq!(
        failure(
            "rows=1024, cols=1024, registers=4096, fold=1024",
            text,
            &Options { memory_limit: 1 << 30, ..Options::default() }
        ),
        "the registers need 4140 MiB, and the limit is 1024 MiB"
    );
    let every_bank = "again: index r0, 0\n next 1023, again\n halt";
    let small = Options { memory_limit: 4 << 20, ..Options::default() };
    assert!(failure("rows=64, cols=64", every_bank, &small).contains("the limit is 4 MiB"));
}

#[test]
fn planes_that_do_not_fit_the_machine_are_refused() {
    let (image, options) = (image("rows=2, cols=2, registers=16", "halt"), Options::default());
    let short = Plane { register: Reg(0), words: vec![0; 3] };
    assert_eq!(
        run(&image, &[short], &[], &options).unwrap_err().to_string(),
        "r0 is given 3 words for 4 PEs"
    );
    assert_eq!(
        run(&image, &[], &[Reg(16)], &options).unwrap_err().to_string(),
        "r16 is past the last register, r15"
    );
}

#[test]
fn a_collision_names_the_cycle_and_the_pes() {
    let text = |op| format!("index r0, 0\n geu r1, r0, 6\n aim 3\n .phase \"send\"\n {op} r2, r0\n halt");
    let (pram, usual) = ("network=pram, rows=2, cols=4", Options::default());
    let start = "cycle 9, instruction 3 in phase \"send\": the PEs with index 6 and 7 both";
    assert_eq!(failure(pram, &text("store"), &usual), format!("{start} write to the PE with index 3"));
    assert_eq!(
        failure(&format!("{pram}, erew=true"), &text("fetch"), &usual),
        format!("{start} read from the PE with index 3")
    );
    assert!(run(&image(pram, &text("fetch")), &[], &[], &usual).is_ok());
}
