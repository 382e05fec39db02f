//! Checks the IR between passes, in builds with debug assertions. The invariants, until the code is flattened:
//!
//! - A function starts with its one `Entry` and ends with its one `Return`.
//! - A value that is no cell is defined once, before its uses and in a region that holds them.
//! - Cells appear in copies only.
//! - A bank loop holds straight code.
//! - Lowered code has no wide operation.

use crate::ir::{Inst, Op, Program};

#[derive(Clone, Copy, PartialEq)]
enum Seen {
    NotYet,
    Visible,
    Gone,
}

pub fn run(program: &Program) -> Result<(), String> {
    let mut seen = vec![Seen::NotYet; program.names.values.len()];
    for code in &program.functions {
        let ends = code.first().zip(code.last()).map(|(first, last)| (first.op, last.op));
        if ends != Some((Op::Entry, Op::Return)) {
            return Err("a function without its entry or its return".into());
        }
        block(program, code, &mut seen)?;
    }
    Ok(())
}

fn block(program: &Program, code: &[Inst], seen: &mut [Seen]) -> Result<(), String> {
    let names = &program.names;
    for inst in code {
        let ensure = |holds: bool, why: &str| match holds {
            true => Ok(()),
            false => Err(format!("{why}: {:?} = {:?} {:?}", inst.results, inst.op, inst.args)),
        };
        for value in inst.reads() {
            match names.is_cell(value) {
                true => ensure(inst.op == Op::Copy, "a cell outside a copy")?,
                false => ensure(
                    seen[value.index()] == Seen::Visible || program.constant(value).is_some(),
                    "a use with no definition",
                )?,
            }
        }
        for &result in &inst.results {
            match names.is_cell(result) {
                true => {
                    ensure(matches!(inst.op, Op::Copy | Op::Put | Op::Banks(_)), "a cell outside a copy")?
                }
                false => ensure(
                    std::mem::replace(&mut seen[result.index()], Seen::Visible) == Seen::NotYet,
                    "a second definition",
                )?,
            }
        }
        match inst.op {
            Op::Wide(_) => ensure(!program.ranges.is_empty(), "a wide operation after lowering")?,
            Op::Banks(_) => ensure(
                inst.regions[0].iter().all(|inner| inner.regions.is_empty()),
                "control in a bank loop",
            )?,
            _ => {}
        }
        inst.regions.iter().try_for_each(|region| block(program, region, seen))?;
    }
    code.iter().flat_map(|inst| &inst.results).for_each(|result| seen[result.index()] = Seen::Gone);
    Ok(())
}
