//! Drops dead code: whatever no output, branch or call depends on, down to single words of a sum or an
//! exchange. Movements can so offer every result that a caller might want, at no cost.

use meshwright_isa::Machine;

use crate::ir::{Arg, Inst, Op, Program, Value};

/// The arguments that result `position` depends on.
fn needs(inst: &Inst, position: usize) -> Vec<Arg> {
    match inst.op {
        Op::Chain(_) => inst.args[..2 * (position + 1)].to_vec(),
        Op::Exchange => vec![inst.args[position], inst.args[inst.results.len()]],
        _ => inst.args.clone(),
    }
}

pub fn run(program: &mut Program, _: &Machine) {
    let mut writers = vec![Vec::new(); program.names.values.len()];
    let mut wanted: Vec<Value> = Vec::new();
    for inst in program.functions.iter().flatten() {
        if inst.op.is_pure() {
            inst.results
                .iter()
                .enumerate()
                .for_each(|(position, result)| writers[result.index()].push((inst, position)));
        } else {
            wanted.extend(inst.reads());
        }
    }
    let mut live = vec![false; writers.len()];
    while let Some(value) = wanted.pop() {
        if !std::mem::replace(&mut live[value.index()], true) {
            for &(inst, position) in &writers[value.index()] {
                wanted.extend(needs(inst, position).into_iter().filter_map(Arg::value));
            }
        }
    }

    program.rewrite(|out, mut inst| {
        let last_live = inst.results.iter().rposition(|result| live[result.index()]);
        match (inst.op, last_live) {
            (op, None) if op.is_pure() => return,
            (Op::Chain(_), Some(last)) => {
                inst.results.truncate(last + 1);
                inst.args.truncate(2 * (last + 1));
            }
            (Op::Exchange, _) => {
                let mut results = inst.results.iter();
                inst.args.retain(|_| results.next().is_none_or(|result| live[result.index()]));
                inst.results.retain(|result| live[result.index()]);
            }
            _ => {}
        }
        out.code.push(inst);
    });
    program.functions.iter_mut().for_each(drop_idle_labels);
}

/// Drops labels that nothing goes to, since a label ends what later passes know.
fn drop_idle_labels(code: &mut Vec<Inst>) {
    let target = |inst: &Inst| match inst.op {
        Op::Branch(_, to) | Op::BranchAny(_, to) => Some(to),
        _ => None,
    };
    let targets: rustc_hash::FxHashSet<_> = code.iter().filter_map(target).collect();
    code.retain(|inst| !matches!(inst.op, Op::Label(label) if !targets.contains(&label)));
}
