//! Drops a write to a variable that is written again, or never read, afterwards. An unrolled loop leaves one for
//! each turn.
//!
//! ```text
//! c1 = Copy v2
//! v3 = Xchg v2, 1     =>    v3 = Xchg v2, 1
//! c1 = Copy v3              c1 = Copy v3
//! ```

use rustc_hash::FxHashSet;

use crate::ir::{Block, Inst, Names, Op, Program, Role, Value};

type Cells = FxHashSet<Value>;

pub fn run(program: &mut Program) {
    for code in &mut program.functions {
        block(code, &mut Cells::default(), &program.names);
    }
}

fn loaded(inst: &Inst, names: &Names) -> Option<Value> {
    inst.reads().next().filter(|&value| inst.op == Op::Copy && names.is_cell(value))
}

fn stored(inst: &Inst, names: &Names) -> Option<Value> {
    inst.results.first().copied().filter(|&value| inst.op == Op::Copy && names.is_cell(value))
}

/// Adds the cells that `code` may read before it has written them.
fn read_first(code: &[Inst], written: &mut Vec<Value>, read: &mut Cells, names: &Names) {
    let outer = written.len();
    for inst in code {
        read.extend(loaded(inst, names).filter(|cell| !written.contains(cell)));
        written.extend(stored(inst, names).filter(|cell| !written.contains(cell)));
        inst.regions.iter().for_each(|region| read_first(region, written, read, names));
    }
    written.truncate(outer);
}

/// Turns `live` from the cells that are needed after `code` into those that are needed before it.
pub fn block(code: &mut Block, live: &mut Cells, names: &Names) {
    let at_end =
        if code.iter().any(|inst| matches!(inst.op, Op::While(_))) { live.clone() } else { Cells::default() };
    code.reverse();
    code.retain_mut(|inst| {
        if let Some(cell) = stored(inst, names) {
            return live.remove(&cell);
        }
        if inst.op == Op::Put && names.info(inst.results[0]).role == Role::Variable {
            return live.contains(&inst.results[0]);
        }
        live.extend(loaded(inst, names));
        match (inst.op, &mut inst.regions[..]) {
            (Op::While(_), _) => live.extend(&at_end),
            (_, [body]) => {
                read_first(body, &mut Vec::new(), live, names);
                block(body, &mut live.clone(), names);
                inst.results.iter().for_each(|filled| _ = live.remove(filled));
            }
            (_, [yes, no]) => {
                let mut other = live.clone();
                block(yes, live, names);
                block(no, &mut other, names);
                live.extend(other);
            }
            _ => {}
        }
        true
    });
    code.reverse();
}
