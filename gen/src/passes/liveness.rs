//! Where each value is alive. Instruction `i` reads at point `2i` and writes at point `2i + 1`.

use std::ops::Range;

use meshwright_isa::Op as MachineOp;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Inst, Op, Value};

/// For each value, the stretches of points at which its register is taken, in no order.
pub type Lives = FxHashMap<Value, Vec<Range<usize>>>;

pub fn write_point(position: usize) -> usize {
    2 * position + 1
}

/// The straight stretches of `code`, and for each those that can run just before it.
fn blocks(code: &[Inst]) -> (Vec<Range<usize>>, Vec<Vec<usize>>) {
    let starts_block = |&at: &usize| {
        at == 0 || matches!(code[at].op, Op::Label(_)) || matches!(code[at - 1].op, Op::Branch(..))
    };
    let starts: Vec<usize> = (0..code.len()).filter(starts_block).chain([code.len()]).collect();
    let blocks: Vec<Range<usize>> = starts.windows(2).map(|pair| pair[0]..pair[1]).collect();
    let label_of = |(number, block): (usize, &Range<usize>)| match code[block.start].op {
        Op::Label(label) => Some((label, number)),
        _ => None,
    };
    let labelled: FxHashMap<_, _> = blocks.iter().enumerate().filter_map(label_of).collect();

    let mut before = vec![Vec::new(); blocks.len()];
    for (number, block) in blocks.iter().enumerate() {
        let last = code[block.end - 1].op;
        if let Op::Branch(_, to) = last {
            before[labelled[&to]].push(number);
        }
        if !matches!(last, Op::Branch(MachineOp::Jump, _) | Op::Return) {
            before[number + 1].push(number);
        }
    }
    (blocks, before)
}

pub fn run(code: &[Inst]) -> Lives {
    let (blocks, before) = blocks(code);
    let mut written = vec![FxHashSet::default(); blocks.len()];
    let mut needed_at_start = Vec::new();
    for (number, block) in blocks.iter().enumerate() {
        for inst in &code[block.clone()] {
            needed_at_start
                .extend(inst.reads().filter(|v| !written[number].contains(v)).map(|v| (number, v)));
            written[number].extend(inst.results.iter().copied());
        }
    }
    let mut alive_at_end = vec![FxHashSet::default(); blocks.len()];
    while let Some((number, value)) = needed_at_start.pop() {
        for &earlier in &before[number] {
            if alive_at_end[earlier].insert(value) && !written[earlier].contains(&value) {
                needed_at_start.push((earlier, value));
            }
        }
    }

    let mut lives = Lives::default();
    for (block, alive) in blocks.into_iter().zip(alive_at_end) {
        let mut ends: FxHashMap<Value, usize> =
            alive.into_iter().map(|value| (value, 2 * block.end)).collect();
        for position in block.clone().rev() {
            let point = write_point(position);
            for &result in &code[position].results {
                lives.entry(result).or_default().push(point..ends.remove(&result).unwrap_or(point + 1));
            }
            for value in code[position].reads() {
                ends.entry(value).or_insert(point);
            }
        }
        for (value, end) in ends {
            lives.entry(value).or_default().push(2 * block.start..end);
        }
    }
    lives
}

/// For each instruction, how many loops lie round it.
pub fn depths(code: &[Inst]) -> Vec<u32> {
    let (mut labels, mut steps) = (FxHashMap::default(), vec![0; code.len() + 1]);
    for (position, inst) in code.iter().enumerate() {
        match inst.op {
            Op::Label(label) => drop(labels.insert(label, position)),
            Op::Branch(_, to) if labels.contains_key(&to) => {
                steps[labels[&to]] += 1;
                steps[position + 1] -= 1;
            }
            _ => {}
        }
    }
    let deeper = |depth: &mut u32, &step: &i32| {
        *depth = depth.saturating_add_signed(step);
        Some(*depth)
    };
    steps[..code.len()].iter().scan(0, deeper).collect()
}
