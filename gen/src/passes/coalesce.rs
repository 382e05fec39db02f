//! Removes copies. Reading and setting a variable are copies; two values joined by one can share a register
//! unless one changes while the other is alive (Chaitin 1982). Inner loops get first choice.

use std::{cmp::Reverse, ops::Range};

use meshwright_isa::Machine;
use rustc_hash::FxHashMap;

use super::liveness::{self, write_point};
use crate::ir::{Arg, Inst, Names, Op, Program, Value};

/// Values that share a register.
#[derive(Default)]
struct Group {
    /// In order, and apart.
    alive: Vec<Range<usize>>,
    writers: Vec<usize>,
}

impl Group {
    fn absorb(&mut self, other: Group) {
        self.writers.extend(other.writers);
        self.alive.extend(other.alive);
        self.alive.sort_by_key(|stretch| stretch.start);
        self.alive.dedup_by(|later, earlier| {
            let touches = later.start <= earlier.end;
            earlier.end = if touches { earlier.end.max(later.end) } else { earlier.end };
            touches
        });
    }

    fn is_alive_at(&self, point: usize) -> bool {
        self.alive
            .get(self.alive.partition_point(|stretch| stretch.end <= point))
            .is_some_and(|s| s.start <= point)
    }
}

#[derive(Default)]
struct Leaders(FxHashMap<Value, Value>);

impl Leaders {
    fn of(&self, mut value: Value) -> Value {
        while let Some(&leader) = self.0.get(&value) {
            value = leader;
        }
        value
    }
}

pub fn run(program: &mut Program, _: &Machine) {
    for code in &mut program.functions {
        let leaders = join_copies(code, &program.names);
        for inst in code.iter_mut() {
            inst.results.iter_mut().for_each(|result| *result = leaders.of(*result));
            inst.args
                .iter_mut()
                .for_each(|arg| *arg = arg.value().map_or(*arg, |value| Arg::Value(leaders.of(value))));
        }
        code.retain(|inst| {
            !matches!(inst.op, Op::Enter | Op::Exit) && copied(inst).is_none_or(|(to, from)| to != from)
        });
    }
}

fn copied(inst: &Inst) -> Option<(Value, Value)> {
    (inst.op == Op::Copy).then(|| Some((inst.results[0], inst.args[0].value()?)))?
}

fn join_copies(code: &[Inst], names: &Names) -> Leaders {
    let mut lives = liveness::run(code);
    let (mut groups, mut copies, mut depth) = (FxHashMap::<Value, Group>::default(), Vec::new(), 0);
    for inst in code {
        depth += i32::from(inst.op == Op::Enter) - i32::from(inst.op == Op::Exit);
        if let Some((to, from)) = copied(inst).filter(|&(to, from)| names.class(to) == names.class(from)) {
            copies.push((depth, to, from));
            for value in [to, from] {
                let alive = lives.remove(&value).unwrap_or_default();
                groups.entry(value).or_default().absorb(Group { alive, writers: Vec::new() });
            }
        }
    }
    for (position, inst) in code.iter().enumerate() {
        for result in &inst.results {
            groups.entry(*result).and_modify(|group| group.writers.push(position));
        }
    }
    copies.sort_by_key(|&(depth, ..)| Reverse(depth));

    let mut leaders = Leaders::default();
    for (_, to, from) in copies {
        let pair = [leaders.of(to), leaders.of(from)];
        let disturbs = |writer: Value, other: Value| {
            groups[&writer].writers.iter().any(|&position| {
                let keeps_value =
                    copied(&code[position]).is_some_and(|(_, from)| pair.contains(&leaders.of(from)));
                !keeps_value && groups[&other].is_alive_at(write_point(position))
            })
        };
        if pair[0] != pair[1] && !disturbs(pair[0], pair[1]) && !disturbs(pair[1], pair[0]) {
            let [small, large] = if groups[&pair[0]].writers.len() < groups[&pair[1]].writers.len() {
                pair
            } else {
                [pair[1], pair[0]]
            };
            let absorbed = groups.remove(&small).unwrap_or_default();
            groups.entry(large).or_default().absorb(absorbed);
            leaders.0.insert(small, large);
        }
    }
    leaders
}
