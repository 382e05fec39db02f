//! Checks the IR between passes, in builds with debug assertions. The invariants:
//!
//! - A function starts with its one `Entry` and ends with its one `Return`.
//! - `Enter` and `Exit` nest.
//! - A value that is no cell is defined once, before its uses and in a scope that holds them.
//! - Cells appear in copies only.
//! - Each label is set once, in the function that branches to it.
//! - Lowered code has no wide operation.

use rustc_hash::FxHashSet;

use crate::ir::{Inst, Op, Program};

pub fn run(program: &Program) -> Result<(), String> {
    program.functions.iter().try_for_each(|code| function(program, code))
}

fn function(program: &Program, code: &[Inst]) -> Result<(), String> {
    let (mut defined, mut visible, mut labels) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    let mut scopes = vec![Vec::new()];
    for (position, inst) in code.iter().enumerate() {
        let ensure = |holds: bool, why: &str| if holds { Ok(()) } else { Err(format!("{why}: {inst:?}")) };
        ensure((inst.op == Op::Entry) == (position == 0), "an entry out of place")?;
        ensure((inst.op == Op::Return) == (position + 1 == code.len()), "a return out of place")?;
        for value in inst.reads().chain(inst.results.iter().copied()).filter(|&v| program.names.is_cell(v)) {
            ensure(matches!(inst.op, Op::Copy | Op::CopyWhere), &format!("cell {} outside a copy", value.0))?;
        }
        for value in inst.reads().filter(|&value| !program.names.is_cell(value)) {
            ensure(
                visible.contains(&value) || program.constant(value).is_some(),
                "a use with no definition",
            )?;
        }
        for &result in inst.results.iter().filter(|&&result| !program.names.is_cell(result)) {
            ensure(defined.insert(result), "a second definition")?;
            visible.insert(result);
            scopes.last_mut().ok_or("no scope is open")?.push(result);
        }
        match inst.op {
            Op::Enter => scopes.push(Vec::new()),
            Op::Exit => {
                for value in scopes.pop().unwrap_or_default() {
                    visible.remove(&value);
                }
            }
            Op::Label(label) => ensure(labels.insert(label), "a label set twice")?,
            Op::Wide(_) => ensure(!program.ranges.is_empty(), "a wide operation after lowering")?,
            Op::Return => ensure(scopes.len() == 1, "scopes that do not nest")?,
            _ => {}
        }
    }
    let lost =
        |inst: &&Inst| matches!(inst.op, Op::Branch(_, to) | Op::BranchAny(_, to) if !labels.contains(&to));
    code.iter().find(lost).map_or(Ok(()), |inst| Err(format!("a branch to no label: {inst:?}")))
}
