//! What the compiler says to a kernel that it cannot compile.

use std::cell::Cell;

use insta::assert_snapshot;
use meshwright_gen::*;
use meshwright_isa::{Axis, Machine, Network};
use miette::Diagnostic;

fn message(machine: Machine, kernel: impl Fn()) -> String {
    let error = compile(&machine, kernel).unwrap_err();
    format!("{error}\nhelp: {}", error.help().unwrap())
}

fn wide_square() {
    output("square", input("x", Range::unsigned(256)).square());
}

#[test]
fn a_small_machine_is_told_what_the_program_needs() {
    assert_snapshot!(message(Machine { registers: 16, ..Machine::default() }, wide_square));
    assert_snapshot!(message(Machine { program_words: 64, ..Machine::default() }, wide_square));
}

#[test]
fn missing_hardware_is_named() {
    let use_bus = || output("x", bus_or(Axis::Row, Switches::all_closed(), index()));
    assert_snapshot!(message(Machine { network: Network::Mesh, ..Machine::default() }, use_bus));
    assert_snapshot!(message(Machine { fold: 2, ..Machine::default() }, use_bus));
    assert_snapshot!(message(Machine { cols: 5, ..Machine::default() }, || output("x", exchange(0, &row()))));
}

#[test]
fn a_count_without_a_bound_names_its_variable() {
    let text = message(Machine::default(), || {
        let count = Var::new(Int::from(0));
        repeat(3, || count.update(|count| count + 1));
    });
    assert!(text.contains(&format!("{}:{}:", file!(), line!() - 3)), "{text}");
    assert!(text.contains("grows without bound") && text.contains("Int::within"), "{text}");
}

#[test]
fn a_value_cannot_leave_its_loop() {
    let leak = || {
        let leaked = Cell::new(index());
        repeat(3, || leaked.set(index() + 1));
        output("x", phase("late", || leaked.get() + 1));
    };
    assert_snapshot!(message(Machine::default(), leak));
}

#[test]
fn a_port_needs_a_plain_name() {
    assert_snapshot!(message(Machine::default(), || output("two words", index())));
}

#[test]
fn a_front_end_names_its_own_lines_and_may_unwind() {
    let text = message(Machine::default(), || {
        front_end::set_origin("mine.py:7");
        let count = Var::new(Int::from(0));
        let unwound = std::panic::catch_unwind(|| {
            compile(&Machine::default(), || repeat(2, || std::panic::resume_unwind(Box::new(()))))
        });
        assert!(unwound.is_err());
        repeat(3, || count.update(|count| count + 1));
    });
    assert!(text.contains("the variable at mine.py:7 grows without bound"), "{text}");
}
