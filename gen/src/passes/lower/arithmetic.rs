//! Sums, products and shifts over several words.

use meshwright_isa::Op as MachineOp;

use super::Lowering;
use crate::Range;
use crate::ir::{Arg, Class, Op, Rewriter, Value};

pub(super) fn chain(out: &mut Rewriter<'_>, op: MachineOp, pairs: &[[Arg; 2]]) -> Vec<Arg> {
    let results: Vec<Value> = pairs.iter().map(|_| out.names.value(Class::Pe)).collect();
    out.push(Op::Chain(op), &results, pairs.as_flattened());
    results.into_iter().map(Arg::Value).collect()
}

fn chain_of(out: &mut Rewriter<'_>, op: MachineOp, one: &[Arg], other: &[Arg]) -> Vec<Arg> {
    chain(out, op, &one.iter().zip(other).map(|(&one, &other)| [one, other]).collect::<Vec<_>>())
}

/// Whether `each` leaves a bit set in any pair; `alone` does that for one pair in one step.
pub(super) fn any_word(out: &mut Rewriter<'_>, pairs: &[[Arg; 2]], each: MachineOp, alone: MachineOp) -> Arg {
    if let [pair] = pairs {
        return out.word(alone, pair);
    }
    let parts: Vec<Arg> = pairs.iter().map(|pair| out.word(each, pair)).collect();
    let all = parts.into_iter().fold(Arg::Imm(0), |all, part| out.word(MachineOp::Or, &[all, part]));
    out.word(MachineOp::Ne, &[all, Arg::Imm(0)])
}

impl Lowering {
    /// The low `count` words of a product, by rows as on paper. The multiplier's words count as unsigned;
    /// where it is negative, that adds the multiplicand once too often, just above them.
    pub(super) fn multiply(
        &self,
        out: &mut Rewriter<'_>,
        one: Value,
        other: Value,
        count: usize,
    ) -> Vec<Arg> {
        let rank = |value: Value| (self.range(value).is_signed(), self.width(value));
        let (long, short) = if rank(one) >= rank(other) { (one, other) } else { (other, one) };
        let (signed, both_signed) = (self.range(long).is_signed(), self.range(short).is_signed());
        let (multiplicand, multiplier) = (self.whole(out, long), self.whole(out, short));
        let length = multiplicand.len();
        if let (&[a], &[b], true) = (&multiplicand[..], &multiplier[..], both_signed) {
            let product = vec![out.word(MachineOp::Mul, &[a, b]), out.word(MachineOp::Mulhs, &[a, b])];
            return self.resized(out, product, true, count);
        }

        let mut sum: Vec<Arg> = Vec::new();
        for (place, &digit) in multiplier.iter().enumerate().take(count) {
            let mut lows: Vec<Arg> =
                multiplicand.iter().map(|&word| out.word(MachineOp::Mul, &[word, digit])).collect();
            lows.push(Arg::Imm(0));
            let mut highs = vec![Arg::Imm(0)];
            for (k, &word) in multiplicand.iter().enumerate() {
                let high = if signed && k + 1 == length { MachineOp::Mulhsu } else { MachineOp::Mulhu };
                highs.push(out.word(high, &[word, digit]));
            }
            let row = chain_of(out, MachineOp::Add, &lows, &highs);
            let carried = self.resized(out, sum.split_off(place), signed, row.len());
            sum.extend(chain_of(out, MachineOp::Add, &row, &carried));
        }
        if both_signed && count > multiplier.len() {
            let negative =
                self.resized(out, multiplier.clone(), true, multiplier.len() + 1)[multiplier.len()];
            let excess: Vec<Arg> =
                multiplicand.iter().map(|&word| out.word(MachineOp::And, &[word, negative])).collect();
            let upper = sum.split_off(multiplier.len());
            sum.extend(chain_of(out, MachineOp::Sub, &upper, &excess));
        }
        self.resized(out, sum, signed, count)
    }

    /// The bits of `value` from `shift` up, as the words of a number in `range`.
    pub(super) fn window(
        &self,
        out: &mut Rewriter<'_>,
        value: Value,
        shift: i32,
        range: &Range,
        wraps: bool,
    ) -> Vec<Arg> {
        let size = self.word_bits;
        let (skipped, offset) = (shift.div_euclid(size as i32), shift.rem_euclid(size as i32) as u32);
        let (count, own) = (range.words(size), self.width(value) as i32);
        let source = self.read(out, value, (skipped + count as i32 + 1).max(1) as usize);
        let word_at = |k: i32| usize::try_from(k).map_or(Arg::Imm(0), |k| source[k]);
        let top_bits = range.bits() - (count as u32 - 1) * size;

        let mut words = Vec::new();
        for k in skipped..skipped + count as i32 {
            let is_last = words.len() + 1 == count;
            // The last word needs nothing from above where those bits are cut off, or are only its sign.
            let alone = is_last && offset + top_bits <= size;
            let signed =
                if alone { range.is_signed() } else { k + 1 >= own && self.range(value).is_signed() };
            let low = out
                .word(if signed { MachineOp::Sar } else { MachineOp::Shr }, &[word_at(k), Arg::Imm(offset)]);
            words.push(if offset == 0 || alone || signed {
                low
            } else {
                let high = out.word(MachineOp::Shl, &[word_at(k + 1), Arg::Imm(size - offset)]);
                out.word(MachineOp::Or, &[low, high])
            });
        }
        if wraps && top_bits < size && offset + top_bits != size {
            let (top, spare) = (words[count - 1], Arg::Imm(size - top_bits));
            words[count - 1] = if range.is_signed() {
                let raised = out.word(MachineOp::Shl, &[top, spare]);
                out.word(MachineOp::Sar, &[raised, spare])
            } else {
                out.word(MachineOp::And, &[top, Arg::Imm((1 << top_bits) - 1)])
            };
        }
        words
    }
}
