//! Keeps records packed. It follows each bit through shifts, masks and joins to the word that it came from, and
//! builds a word anew from those where that takes fewer instructions. So a field that one movement unpacks and the next
//! packs again is never touched, and a bit is tested where it lies.
//!
//! ```text
//! high = Shr word, 8
//! raised = Shl high, 8       =>    kept = And word, 0xff00
//! new = Or raised, low             new = Or kept, low
//! ```

use meshwright_isa::Op as MachineOp;
use rustc_hash::FxHashMap;

use crate::ir::{Arg, Arg::Imm, Inst, Names, Op, Program, Rewriter, Value};

/// A bit of a word that is no mere rearrangement, or else 0; flipped or not.
#[derive(Clone, Copy, PartialEq)]
struct Bit {
    source: Option<(Value, u8)>,
    is_flipped: bool,
}

const ZERO: Bit = Bit { source: None, is_flipped: false };

/// Lowest first.
type Bits = Vec<Bit>;

/// Instructions with a number as their second operand, each on the result of the last.
type Steps = Vec<(MachineOp, u32)>;

struct Tracker {
    word_bits: usize,
    uses: Vec<u32>,
    /// The rearrangements, each with the instructions that are there for it alone.
    known: FxHashMap<Value, (Bits, usize)>,
}

pub fn run(program: &mut Program, word_bits: u32) {
    let mut tracker =
        Tracker { word_bits: word_bits as usize, uses: program.uses(), known: FxHashMap::default() };
    program.rewrite(|out, inst| tracker.instruction(out, inst));
}

fn mask_of(bits: &[Bit], has: impl Fn(usize, Bit) -> bool) -> u32 {
    bits.iter().enumerate().filter(|&(at, &bit)| has(at, bit)).map(|(at, _)| 1 << at).sum()
}

fn shifted(bits: &[Bit], op: MachineOp, by: u32) -> Bits {
    let (by, sign) = (by as usize % bits.len(), bits[bits.len() - 1]);
    let bit = |at: usize| match op {
        MachineOp::Shl => at.checked_sub(by).map_or(ZERO, |from| bits[from]),
        MachineOp::Shr => bits.get(at + by).copied().unwrap_or(ZERO),
        _ => bits.get(at + by).copied().unwrap_or(sign),
    };
    (0..bits.len()).map(bit).collect()
}

/// One bit of `and`, `or`, `xor` or `add`, if it is no new one.
fn joined(op: MachineOp, one: Bit, other: Bit) -> Option<Bit> {
    let (bit, constant) = if other.source.is_none() && (one != ZERO || op != MachineOp::Add) {
        (one, other)
    } else {
        (other, one)
    };
    match (op, constant.source, constant.is_flipped) {
        (_, Some(_), _) | (MachineOp::Add, _, true) => None,
        (MachineOp::And, _, false) | (MachineOp::Or, _, true) => Some(constant),
        (MachineOp::Xor, _, true) => Some(Bit { is_flipped: !bit.is_flipped, ..bit }),
        _ => Some(bit),
    }
}

impl Tracker {
    fn own_bits(&self, value: Value, names: &Names) -> Bits {
        let width = names.info(value).width;
        let bit = |at: u32| {
            let from =
                if width.signed { Some(at.min(width.bits - 1)) } else { (at < width.bits).then_some(at) };
            Bit { source: from.map(|from| (value, from as u8)), is_flipped: false }
        };
        (0..self.word_bits as u32).map(bit).collect()
    }

    fn bits(&self, arg: Arg, names: &Names) -> Option<Bits> {
        match arg {
            Imm(number) => Some(
                (0..self.word_bits).map(|at| Bit { is_flipped: number >> at & 1 == 1, ..ZERO }).collect(),
            ),
            _ if names.is_uniform(arg) => None,
            Arg::Value(value) => Some(
                self.known.get(&value).map_or_else(|| self.own_bits(value, names), |(bits, _)| bits.clone()),
            ),
        }
    }

    fn rearranged(&self, op: MachineOp, args: &[Arg], names: &Names) -> Option<Bits> {
        use MachineOp::*;
        match (op, args) {
            (Shl | Shr | Sar, &[word, Imm(by)]) => Some(shifted(&self.bits(word, names)?, op, by)),
            (And | Or | Xor | Add, &[one, other]) => {
                let (one, other) = (self.bits(one, names)?, self.bits(other, names)?);
                one.into_iter().zip(other).map(|(one, other)| joined(op, one, other)).collect()
            }
            (Test | Ne, _) => match self.tested(op, args, names)?[..] {
                [only] => Some((0..self.word_bits).map(|at| if at == 0 { only } else { ZERO }).collect()),
                _ => None,
            },
            _ => None,
        }
    }

    /// The bits of which an instruction asks whether any is set.
    fn tested(&self, op: MachineOp, args: &[Arg], names: &Names) -> Option<Bits> {
        let (word, mask) = match (op, args) {
            (MachineOp::Test, &[word, Imm(mask)]) => (word, mask),
            (MachineOp::Ne, &[word, Imm(0)]) => (word, u32::MAX),
            _ => return None,
        };
        let bits = self.bits(word, names)?.into_iter().enumerate();
        Some(bits.filter(|&(at, bit)| mask >> at & 1 == 1 && bit != ZERO).map(|(_, bit)| bit).collect())
    }

    /// The shortest way from one source to as many of the `missing` bits of `wanted` as it has in line with the lowest.
    fn part(&self, wanted: &[Bit], missing: u32, names: &Names) -> (Value, Steps, u32) {
        use MachineOp::*;
        let (lowest, top) = (missing.trailing_zeros() as i32, self.word_bits as i32 - 1);
        let (value, from) = wanted[lowest as usize].source.expect("only bits with a source are missing");
        let up = lowest - i32::from(from);
        let mut ways: Vec<Steps> = match up {
            0 => vec![vec![]],
            1.. => vec![vec![(Shl, up as u32)]],
            _ => vec![vec![(Shr, -up as u32)], vec![(Sar, -up as u32)]],
        };
        if let Some((_, sign)) = wanted[top as usize].source.filter(|(source, _)| *source == value) {
            let raise = top - i32::from(sign);
            ways.extend(
                (raise > 0 && raise > up).then(|| vec![(Shl, raise as u32), (Sar, (raise - up) as u32)]),
            );
        }
        let own = self.own_bits(value, names);
        let finish = |mut steps: Steps| {
            let bits = steps.iter().fold(own.clone(), |bits, &(op, by)| shifted(&bits, op, by));
            let found = missing & mask_of(&bits, |at, bit| bit.source == wanted[at].source);
            steps.extend((mask_of(&bits, |_, bit| bit != ZERO) != found).then_some((And, found)));
            (value, steps, found)
        };
        let best =
            ways.into_iter().map(finish).min_by_key(|(_, steps, found)| (found.count_zeros(), steps.len()));
        best.expect("there is a plain shift")
    }

    /// The parts that make `wanted` when they are joined and then flipped, if that takes fewer instructions than `cost`.
    fn plan(&self, wanted: &[Bit], cost: usize, names: &Names) -> Option<(Vec<(Value, Steps)>, usize)> {
        let mut missing = mask_of(wanted, |_, bit| bit.source.is_some());
        let (mut parts, mut spent) =
            (Vec::new(), usize::from(missing != 0 && wanted.iter().any(|bit| bit.is_flipped)));
        let is_truth = wanted[1..].iter().all(|&bit| bit == ZERO);
        while missing != 0 && spent < cost {
            let (value, mut steps, found) = self.part(wanted, missing, names);
            if let Some((_, from)) = wanted[0].source.filter(|_| is_truth && !steps.is_empty()) {
                steps = vec![(MachineOp::Test, 1 << from)];
            }
            spent += steps.len() + usize::from(!parts.is_empty());
            parts.push((value, steps));
            missing &= !found;
        }
        (missing == 0 && spent < cost).then_some((parts, spent))
    }

    fn instruction(&mut self, out: &mut Rewriter<'_>, mut inst: Inst) {
        let Op::Word(op) = inst.op else { return out.code.push(inst) };
        let Some(bits) = self.rearranged(op, &inst.args, out.names) else {
            if let Some(tested) = self.tested(op, &inst.args, out.names)
                && let Some((value, _)) = tested.first().and_then(|bit| bit.source)
                && let Some(mask) = tested.iter().try_fold(0, |mask, bit| match bit.source {
                    Some((source, from)) if source == value && !bit.is_flipped => Some(mask | 1 << from),
                    _ => None,
                })
                && inst.args[0] != value.into()
            {
                (inst.op, inst.args) = (Op::Word(MachineOp::Test), vec![value.into(), Imm(mask)]);
            }
            return out.code.push(inst);
        };
        let own_cost = |value: Value| self.known.get(&value).filter(|_| self.uses[value.index()] == 1);
        let cost = 1 + inst.reads().filter_map(own_cost).map(|(_, cost)| cost).sum::<usize>();
        // Of equals the new way wins, since it may leave a step that several share with no use.
        let Some((parts, cost)) = self.plan(&bits, cost + 1, out.names) else {
            self.known.insert(inst.results[0], (bits, cost));
            return out.code.push(inst);
        };
        let mut whole = None;
        for (value, steps) in parts {
            let part = steps.into_iter().fold(value.into(), |word, (op, by)| out.word(op, &[word, Imm(by)]));
            whole = Some(whole.map_or(part, |whole| out.word(MachineOp::Or, &[whole, part])));
        }
        // `specialise` drops this where it flips nothing.
        let flips = Imm(mask_of(&bits, |_, bit| bit.is_flipped));
        let whole = whole.unwrap_or(Imm(0));
        if let Some(last) = whole.value().filter(|last| flips == Imm(0) && last.index() >= self.uses.len()) {
            out.names.values[last.index()].width = out.names.info(inst.results[0]).width;
        }
        out.push(Op::Word(MachineOp::Xor), &inst.results, &[whole, flips]);
        self.known.insert(inst.results[0], (bits, cost));
    }
}
