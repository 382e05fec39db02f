//! Shares common values: an operation that was already done, in a scope still open, is not done again.
//! Kernels can so ask twice for a difference or a product and pay once.

use meshwright_isa::Machine;
use rustc_hash::FxHashMap;

use crate::ir::{Arg, Op, Program, Value};

pub fn run(program: &mut Program, _: &Machine) {
    // Equal constants are separate values until they are lowered.
    let mut first_with = FxHashMap::default();
    let mut same_as: Vec<Value> = (0..program.names.values.len() as u32)
        .map(Value)
        .map(|value| match program.constant(value).filter(|_| !program.names.is_cell(value)) {
            Some(number) => *first_with.entry((number.clone(), program.names.class(value))).or_insert(value),
            None => value,
        })
        .collect();
    let ranges = std::mem::take(&mut program.ranges);

    let mut done: FxHashMap<(Op, Vec<Arg>), Vec<Value>> = FxHashMap::default();
    let mut scopes: Vec<Vec<(Op, Vec<Arg>)>> = Vec::new();
    program.rewrite(|out, mut inst| {
        for arg in &mut inst.args {
            if let Arg::Value(value) = arg {
                *value = same_as[value.index()];
            }
        }
        match inst.op {
            Op::Entry | Op::Enter => scopes.push(Vec::new()),
            Op::Return | Op::Exit => {
                for key in scopes.pop().unwrap_or_default() {
                    done.remove(&key);
                }
            }
            Op::Copy | Op::CopyWhere => {}
            op if op.is_pure() => {
                let key = (op, inst.args.clone());
                let alike = |(a, b): (&Value, &Value)| ranges.get(a.index()) == ranges.get(b.index());
                match done.get(&key) {
                    Some(earlier) if earlier.iter().zip(&inst.results).all(alike) => {
                        return inst
                            .results
                            .iter()
                            .zip(earlier)
                            .for_each(|(new, &old)| same_as[new.index()] = old);
                    }
                    Some(_) => {}
                    None => {
                        done.insert(key.clone(), inst.results.clone());
                        scopes.last_mut().expect("an entry opened one").push(key);
                    }
                }
            }
            _ => {}
        }
        out.code.push(inst);
    });
    program.ranges = ranges;
}
