//! Removes copies. Reading and setting a variable are copies; two values joined by one can share a register
//! unless one changes while the other is alive (Chaitin 1982). Inner loops get first choice.
//!
//! ```text
//! v1 = Copy c0
//! v2 = Add v1, 1      =>      c0 = Add c0, 1
//! c0 = Copy v2
//! ```

use std::{cmp::Reverse, ops::Range};

use rustc_hash::FxHashMap;

use super::liveness::{self, write_point};
use crate::ir::{Block, Inst, Names, Op, Program, Value};

/// Values that share a register.
#[derive(Default)]
struct Group {
    /// In order, and apart.
    alive: Vec<Range<usize>>,
    writers: Vec<usize>,
    /// If it has an array's element: the turn in which that register is the group's.
    turn: Option<Range<usize>>,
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

    fn can_take(&self, other: &Group) -> bool {
        let is_within =
            |turn: &Range<usize>| other.alive.iter().all(|s| turn.start <= s.start && s.end <= turn.end);
        other.turn.is_none() && self.turn.as_ref().is_none_or(is_within)
    }
}

/// For each value, the one whose register it shares.
#[derive(Default)]
pub struct Leaders(FxHashMap<Value, Value>);

impl Leaders {
    pub fn followers(&self) -> impl Iterator<Item = Value> {
        self.0.keys().copied()
    }

    pub fn of(&self, mut value: Value) -> Value {
        while let Some(&leader) = self.0.get(&value) {
            value = leader;
        }
        value
    }
}

pub fn run(program: &mut Program) {
    for code in &mut program.functions {
        join(code, &program.names, |_| true);
        code.retain(|inst| copied(inst).is_none_or(|(to, from)| to != from));
    }
}

fn copied(inst: &Inst) -> Option<(Value, Value)> {
    (inst.op == Op::Copy).then(|| Some((inst.results[0], inst.args[0].value()?)))?
}

/// Renames the values that `may_join` and can share a register.
pub fn join(code: &mut Block, names: &Names, may_join: impl Fn(Value) -> bool) -> Leaders {
    let (mut lives, depths) = (liveness::run(code), liveness::depths(code));
    let (mut groups, mut copies) = (FxHashMap::<Value, Group>::default(), Vec::new());
    for (inst, depth) in code.iter().zip(depths) {
        let can_join = |&(to, from): &(Value, Value)| {
            names.class(to) == names.class(from) && may_join(to) && may_join(from)
        };
        if let Some((to, from)) = copied(inst).filter(can_join) {
            copies.push((depth, to, from));
            for value in [to, from] {
                if let Some(alive) = lives.remove(&value) {
                    groups.entry(value).or_default().absorb(Group { alive, ..Group::default() });
                }
            }
        }
    }
    let mut next_fence = code.len();
    for (position, inst) in code.iter().enumerate().rev() {
        for result in &inst.results {
            if let Some(group) = groups.get_mut(result) {
                group.writers.push(position);
                if inst.op == Op::Fence && names.array(*result).is_some() {
                    group.turn = Some(write_point(position)..write_point(next_fence));
                }
            }
        }
        next_fence = if inst.op == Op::Fence { position } else { next_fence };
    }
    copies.sort_by_key(|&(depth, ..)| Reverse(depth));

    let mut leaders = Leaders::default();
    for (_, to, from) in copies {
        let mut pair = [leaders.of(to), leaders.of(from)];
        pair.sort_by_key(|value| (groups[value].turn.is_some(), groups[value].writers.len()));
        let disturbs = |writer: Value, other: Value| {
            groups[&writer].writers.iter().any(|&position| {
                groups[&other].is_alive_at(write_point(position))
                    && !copied(&code[position]).is_some_and(|(_, from)| pair.contains(&leaders.of(from)))
            })
        };
        let [small, large] = pair;
        if small != large
            && groups[&large].can_take(&groups[&small])
            && !disturbs(small, large)
            && !disturbs(large, small)
        {
            let absorbed = groups.remove(&small).unwrap_or_default();
            groups.entry(large).or_default().absorb(absorbed);
            leaders.0.insert(small, large);
        }
    }
    code.iter_mut().for_each(|inst| inst.rename(&|value| leaders.of(value)));
    leaders
}
