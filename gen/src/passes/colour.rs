//! Numbers the values of one pool, so that no two that are alive at once have the same: each takes the first that is
//! free. There is no memory to spill to.
//!
//! Arguments and results, a kernel's ports among them, are passed in the lowest numbers. A function uses the numbers
//! from 0 up, and what must outlive a call is kept above the callee's.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::liveness::{Lives, write_point};
use crate::ir::{Arg, FunctionId, Inst, Op, Value};

const MOST_ORDERS: u32 = 40;

/// The stretches in which a number is taken, in order.
#[derive(Clone, Default)]
struct Taken(Vec<Range<usize>>);

impl Taken {
    fn place(&self, stretch: &Range<usize>) -> usize {
        match self.0.last() {
            Some(last) if last.end > stretch.start => {
                self.0.partition_point(|taken| taken.end <= stretch.start)
            }
            _ => self.0.len(),
        }
    }

    fn is_free(&self, life: &[Range<usize>]) -> bool {
        life.iter()
            .all(|stretch| self.0.get(self.place(stretch)).is_none_or(|next| stretch.end <= next.start))
    }
}

/// The number of each value of `lives`, and how many the function and its callees use. `is_passed` tells the
/// arguments and results that go through this pool. Other orders are tried while more than the `most` are used.
pub fn run(
    code: &[Inst],
    lives: &Lives,
    is_passed: impl Fn(Arg) -> bool,
    used_by: impl Fn(FunctionId) -> u32,
    most: Option<u32>,
) -> (FxHashMap<Value, u32>, u32) {
    let (mut calls, mut wishes, mut used) = (Vec::new(), FxHashMap::default(), 0);
    for (position, inst) in code.iter().enumerate() {
        if let Op::Call(callee) = inst.op {
            calls.push((write_point(position), used_by(callee)));
            used = used.max(used_by(callee));
        }
        if matches!(inst.op, Op::Entry | Op::Call(_) | Op::Return) {
            for passed in [inst.args.clone(), inst.results.iter().map(|&result| result.into()).collect()] {
                for (arg, place) in passed.into_iter().filter(|&arg| is_passed(arg)).zip(0..) {
                    wishes.entry(arg).or_insert(place);
                    used = used.max(place + 1);
                }
            }
        }
    }
    let start = |life: &[Range<usize>]| life.iter().map(|stretch| stretch.start).min();
    let mut order: Vec<Value> = lives.keys().copied().collect();
    order.sort_by_cached_key(|value| (start(&lives[value]), *value));
    let mut best = first_fit(&order, lives, &calls, &wishes, used);
    let (most, mut last) = (most.unwrap_or(u32::MAX), best.0.clone());
    for _ in 0..MOST_ORDERS {
        if best.1 <= most {
            break;
        }
        // Those that found no room choose first.
        order.sort_by_key(|value| last[value] < best.1 - 1);
        let tried = first_fit(&order, lives, &calls, &wishes, used);
        last.clone_from(&tried.0);
        best = std::cmp::min_by_key(best, tried, |(_, count)| *count);
    }
    best
}

/// `calls` has the point of each call, and the numbers that it uses.
fn first_fit(
    order: &[Value],
    lives: &Lives,
    calls: &[(usize, u32)],
    wishes: &FxHashMap<Arg, u32>,
    used: u32,
) -> (FxHashMap<Value, u32>, u32) {
    let (mut numbers, mut colours) = (vec![Taken::default(); used as usize], FxHashMap::default());
    for &value in order {
        let life = &lives[&value];
        let outlived = life.iter().flat_map(|stretch| {
            let later = &calls[calls.partition_point(|&(point, _)| point <= stretch.start)..];
            later.iter().take_while(|&&(point, _)| point < stretch.end)
        });
        let lowest = outlived.map(|&(_, used)| used).max().unwrap_or(0);
        let wish = wishes.get(&value.into()).copied().filter(|&wish| wish >= lowest);
        let is_free = |&number: &u32| numbers.get(number as usize).is_none_or(|taken| taken.is_free(life));
        let number = wish.into_iter().chain(lowest..).find(is_free).expect("an unused number is free");
        numbers.resize(numbers.len().max(number as usize + 1), Taken::default());
        for stretch in life {
            let taken = &mut numbers[number as usize];
            taken.0.insert(taken.place(stretch), stretch.clone());
        }
        colours.insert(value, number);
    }
    (colours, numbers.len() as u32)
}
