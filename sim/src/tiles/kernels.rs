//! The steps that stay within a tile.

use meshwright_isa::Axis;

use super::tile::{Form, Tile};
use super::truth::Truth;
use super::vector::{lanes, line_by_line};
use super::{Context, aligned_bus, links, word::Word};
use crate::batch::{Bus, Kernel, Segments, Slot, Step};

/// Runs `steps` up to a bus on which writers clash, and gives that.
#[inline(always)]
pub(super) fn run<'a, W: Word, const N: usize>(
    context: &Context<N>,
    tile: &Tile<W, N>,
    steps: &[Step],
    buses: &'a [Bus],
) -> Option<&'a Bus> {
    for step in steps {
        if step.kernel == Kernel::Bus {
            let bus = &buses[step.word as usize];
            let Segments::Aligned(bits) = bus.segments else { unreachable!("ragged buses are crossings") };
            if !aligned_bus::carry(&[tile], bus, bits) {
                return Some(bus);
            }
            continue;
        }
        tile.lines(Slot::IMMEDIATE)[0].set([W::cut(step.word); N]);
        let has_truth = (tile.form(step.a) == Form::Truth) | (tile.form(step.b) == Form::Truth);
        if has_truth {
            if on_truths(tile, step) {
                continue;
            }
            for slot in [step.a, step.b] {
                tile.widen(slot);
            }
        }
        on_words(context, tile, step);
    }
    None
}

/// Does a step whose operands and result are all truths, or says that it is none.
#[inline(always)]
fn on_truths<W: Word, const N: usize>(tile: &Tile<W, N>, step: &Step) -> bool {
    let (Some(a), Some(b)) = (tile.as_truth(step.a), tile.as_truth(step.b)) else { return false };
    let truth = match step.kernel {
        Kernel::Test | Kernel::And => a & b,
        Kernel::LessUnsigned => !a & b,
        Kernel::Equal => !(a ^ b),
        Kernel::Or => a | b,
        Kernel::Xor => a ^ b,
        Kernel::Select => b ^ (a ^ b) & tile.truth(step.c),
        Kernel::Move => a,
        _ => return false,
    };
    decide(tile, step, truth);
    true
}

#[inline(always)]
fn decide<W: Word, const N: usize>(tile: &Tile<W, N>, step: &Step, truth: Truth<W, N>) {
    let truth = truth ^ Truth::in_rows(Truth::<W, N>::EVERY_ROW * u32::from(step.negated));
    tile.set_truth(step.out, truth);
    if step.also != Slot::ZERO {
        tile.set_truth(step.also, truth);
    }
}

/// Applies `lane` to `a`, `b` and, if `READS_C`, the truth `c` of each PE. Its words go to `out` if `WRITES`, and its
/// truths are returned. What a caller does not use costs nothing. `a` is a line only if `b` is.
#[inline(always)]
fn each_pe<W: Word, const N: usize, const READS_C: bool, const WRITES: bool>(
    tile: &Tile<W, N>,
    [out, a, b]: [Slot; 3],
    c: Truth<W, N>,
    lane: impl Fn(W, W, bool) -> (W, bool),
) -> Truth<W, N> {
    let (form, b_form) = (tile.form(a), tile.form(b));
    if WRITES {
        tile.set_form(out, form);
    }
    let (out, a, b) = (tile.lines(out), tile.lines(a), tile.lines(b));

    let mut signs: [W::Bits; N] = lanes(|col| c.0[col].shift_left(W::Bits::BITS - N as u32));
    let mut truth = [W::Bits::ZERO; N];
    macro_rules! upwards {
        ($rows:expr, |$row:ident| $b:expr) => {
            for $row in (0..$rows).rev() {
                let (a, b) = (a[$row].get(), $b);
                let result = |col: usize| lane(a[col], b[col], READS_C && signs[col].is_negative());
                if WRITES {
                    out[$row].set(lanes(|col| result(col).0));
                }
                truth = lanes(|col| truth[col].plus(truth[col]).minus(W::Bits::ONES.when(result(col).1)));
                signs = lanes(|col| signs[col].plus(signs[col]));
                line_by_line();
            }
        };
    }
    if b_form == Form::Full {
        upwards!(N, |row| b[row].get());
        return Truth(truth);
    }
    let b = b[0].get();
    upwards!(if form == Form::Full { N } else { 1 }, |row| b);
    if form == Form::Full { Truth(truth) } else { Truth::in_cols(|col| truth[col] != W::Bits::ZERO) }
}

/// Whether `a < b + borrow`, with no wider type.
#[inline(always)]
fn less<T: Ord>(a: T, b: T, borrow: bool) -> bool {
    (a < b) | borrow & (a == b)
}

#[inline(always)]
fn on_words<W: Word, const N: usize>(context: &Context<N>, tile: &Tile<W, N>, step: &Step) {
    let (word, out, mut a, mut b, mut c) = (step.word, step.out, step.a, step.b, tile.truth(step.c));
    if tile.form(a) == Form::Line {
        let differs = step.c != Slot::ZERO && !c.is_same_in_every_row();
        if tile.form(b) == Form::Full && step.kernel.commutes() {
            (a, b, c) = (b, a, if step.kernel == Kernel::Select { !c } else { c });
        } else if tile.form(b) == Form::Full || differs {
            let line = tile.line(a, 0);
            tile.set_lines(Slot::SPREAD, |_| line);
            a = Slot::SPREAD;
        }
    }
    macro_rules! each_pe {
        ($writes:literal, |$a:pat_param, $b:pat_param| $result:expr) => {
            each_pe::<W, N, false, $writes>(tile, [out, a, b], c, |$a, $b, _| $result)
        };
        ($writes:literal, |$a:pat_param, $b:pat_param, $c:pat_param| $result:expr) => {
            each_pe::<W, N, true, $writes>(tile, [out, a, b], c, |$a, $b, $c| $result)
        };
    }
    macro_rules! word {
        (|$($operand:pat_param),*| $word:expr) => {{
            each_pe!(true, |$($operand),*| ($word, false));
        }};
    }
    macro_rules! truth {
        (|$($operand:pat_param),*| $truth:expr) => {{
            let truth = each_pe!(false, |$($operand),*| (W::ZERO, $truth));
            decide(tile, step, truth);
        }};
    }
    macro_rules! sum {
        (|$($operand:pat_param),*| $word:expr, $carry:expr) => {
            if step.also == Slot::ZERO {
                word!(|$($operand),*| $word)
            } else {
                let carry = each_pe!(true, |$($operand),*| ($word, $carry));
                tile.set_truth(step.also, carry);
            }
        };
    }
    let part = |number: u32| W::cut(number.unbounded_shr(word));
    match step.kernel {
        Kernel::Move => tile.copy(out, a),
        Kernel::Add => sum!(|a, b| a.plus(b), a.plus(b) < a),
        Kernel::AddWithCarry => sum!(|a, b, c| a.plus(b).minus(W::ONES.when(c)), less(a ^ W::ONES, b, c)),
        Kernel::Sub => sum!(|a, b| a.minus(b), a < b),
        Kernel::SubWithBorrow => sum!(|a, b, c| a.minus(b).plus(W::ONES.when(c)), less(a, b, c)),
        Kernel::And => word!(|a, b| a & b),
        Kernel::Or => word!(|a, b| a | b),
        Kernel::Xor => word!(|a, b| a ^ b),
        Kernel::Mul => word!(|a, b| a.times(b)),
        Kernel::MulHighUnsigned => word!(|a, b| a.times_high(b)),
        Kernel::MulHighSigned => word!(|a, b| a.times_high_signed(b)),
        // Read as unsigned, a negative factor is 2^W too great, which adds the other to the high word.
        Kernel::MulHighMixed => word!(|a, b| a.times_high(b).minus(b.when(a.is_negative()))),
        Kernel::ShiftLeft => word!(|a, _| a.shift_left(word)),
        Kernel::ShiftRight => word!(|a, _| a.shift_right(word)),
        Kernel::ShiftRightSigned => word!(|a, _| a.shift_right_signed(word)),
        Kernel::Select => {
            // High up in a divide and conquer, a condition is the same all over a tile.
            if c.is_none() {
                tile.copy(out, b);
            } else if (!c).is_none() {
                tile.copy(out, a);
            } else {
                word!(|a, b, c| if c { a } else { b });
            }
        }
        Kernel::Less => truth!(|a, b| a.signed() < b.signed()),
        Kernel::LessUnsigned => truth!(|a, b| a < b),
        Kernel::LessWithBorrow => truth!(|a, b, c| less(a.signed(), b.signed(), c)),
        Kernel::LessUnsignedWithBorrow => truth!(|a, b, c| less(a, b, c)),
        Kernel::Equal => truth!(|a, b| a == b),
        Kernel::Test => {
            let none = each_pe!(false, |a, b| (W::ZERO, a & b == W::ZERO));
            decide(tile, step, !none);
        }
        Kernel::Row => tile.set_lines(out, |row| [part(tile.row + row as u32); N]),
        Kernel::Col => tile.set_line(out, lanes(|col| part(tile.col + col as u32))),
        Kernel::Index => tile.set_lines(out, |row| {
            lanes(|col| part(tile.index | context.index_of_row[row] | context.index_of_col[col]))
        }),
        Kernel::RowBit | Kernel::ColBit => {
            let (axis, first) =
                if step.kernel == Kernel::RowBit { (Axis::Col, tile.row) } else { (Axis::Row, tile.col) };
            decide(tile, step, Truth::along(axis, |place| (first + place as u32) >> word & 1 == 1));
        }
        Kernel::SwapRows | Kernel::SwapCols => links::swap_within(tile, step),
        Kernel::Bus => unreachable!("a bus has no operands of this kind"),
    }
}
