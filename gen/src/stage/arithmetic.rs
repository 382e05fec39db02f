//! Roots and quotients, on the multiplier. Newton's method finds a reciprocal, each step only as wide as the bits that
//! it makes right, and a remainder corrects the last bit (Karp and Markstein 1997).

use num_bigint::BigInt;

use super::tracer::with;
use super::{Bool, Int, Var, repeat, select};
use crate::Range;

/// The bits that a step keeps beyond those that it makes right.
const GUARD_BITS: i32 = 3;

/// A number with so many bits after the point.
#[derive(Clone, Copy)]
struct Fixed(Int, i32);

impl Fixed {
    /// Rounded down to so many bits after the point. It is known to be under 2^`size`, so no higher bit is computed.
    fn cut(self, point: i32, size: i32, envelope: fn(u32) -> Range) -> Fixed {
        let bits = (point + size).max(1) as u32;
        let sign = u32::from(envelope(1).is_signed());
        Fixed(self.at(point).field(0, envelope(bits + sign)), point)
    }

    fn at(self, point: i32) -> Int {
        if point < self.1 { self.0 >> (self.1 - point) as u32 } else { self.0 << (point - self.1) as u32 }
    }

    fn times(self, other: Fixed) -> Fixed {
        Fixed(self.0 * other.0, self.1 + other.1)
    }

    fn half(self) -> Fixed {
        Fixed(self.0, self.1 + 1)
    }
}

/// A function that Newton's method finds.
struct Reciprocal {
    is_of_root: bool,
    /// A line that is near it: the two coefficients, in 64ths.
    line: (i32, i32),
    /// How many bits the line has right, and how many a step loses to twice as many.
    first_bits: f32,
    lost_bits: f32,
}

/// 1/x from 1/2 to 1, and 1/√x from 1/4 to 1.
const OF_NUMBER: Reciprocal =
    Reciprocal { is_of_root: false, line: (181, 120), first_bits: 3.7, lost_bits: 0.6 };
const OF_ROOT: Reciprocal = Reciprocal { is_of_root: true, line: (137, 78), first_bits: 3.3, lost_bits: 1.1 };

impl Reciprocal {
    /// Its value at `x`, with a relative error under 2^-`bits`.
    fn at(&self, x: Fixed, bits: f32) -> Fixed {
        if bits <= self.first_bits {
            return Fixed((Int::from(self.line.0 << 8) - x.at(8) * self.line.1) >> 8, 6);
        }
        let (earlier_bits, point) = ((bits + self.lost_bits) / 2.0, bits.ceil() as i32 + GUARD_BITS);
        let (y, x) = (self.at(x, earlier_bits), Fixed(x.at(point.min(x.1)), point.min(x.1)));
        let near_one = x.times(if self.is_of_root { y.times(y) } else { y });
        let missing = Fixed(Int::from(BigInt::from(1) << near_one.1) - near_one.0, near_one.1);
        let step = y.times(missing.cut(point, 2 - earlier_bits as i32, Range::signed));
        let step = if self.is_of_root { step.half() } else { step };
        Fixed(y.at(point) + step.at(point), point).cut(point, 2, Range::unsigned)
    }
}

/// Shifts a number of so many `digits` up until its first digit is not 0. Returns each step's digits, and whether it
/// was taken. The steps add up to one less than `digits`.
fn normalised(mut number: Int, digits: u32, digit_bits: u32) -> (Int, Vec<(u32, Bool)>) {
    let (mut steps, mut left, bits) = (Vec::new(), digits - 1, digits * digit_bits);
    while left > 0 {
        let step = left - ((1 << left.ilog2()) - 1);
        let is_taken = number.lt(BigInt::from(1) << (bits - step * digit_bits));
        number = select(is_taken, &(number << (step * digit_bits)).bits(0, bits), &number);
        steps.push((step, is_taken));
        left -= step;
    }
    (number, steps)
}

/// A square root as by hand, with a turn of a loop for each of its binary `digits`.
fn root_by_digits(square: Int, digits: u32) -> Int {
    let zero = |bits| Int::from(0).widened(Range::unsigned(bits));
    let state = Var::exact((square.widened(Range::unsigned(2 * digits)), zero(digits + 1), zero(digits)));
    repeat(digits, || {
        state.update(|(unread, rest, root)| {
            let (rest, trial) = (rest << 2 | unread >> (2 * digits - 2), root << 2 | 1);
            let fits = rest.ge(trial);
            let rest = rest - trial.only_if(fits);
            ((unread << 2).bits(0, 2 * digits), rest.bits(0, digits + 1), (root << 1 | fits).bits(0, digits))
        });
    });
    state.get().2
}

impl Int {
    /// The square root of its magnitude, rounded down.
    pub fn sqrt(self) -> Int {
        let magnitude = self.abs();
        let digits = magnitude.range().bits().div_ceil(2).max(1);
        let roots = Range::new(0, magnitude.range().greatest().sqrt());
        if !with(|tracer| tracer.has_long_forms) {
            return root_by_digits(magnitude, digits).narrowed(roots);
        }
        let (square, steps) = normalised(magnitude, digits, 2);
        let (x, half_bits) = (Fixed(square, 2 * digits as i32), (digits + 4) as f32 / 2.0);
        let (y, point) = (OF_ROOT.at(x, half_bits), half_bits.ceil() as i32 + GUARD_BITS);
        let rough = Fixed(x.at(point), point).times(y).cut(point, 1, Range::unsigned);

        let (point, rough_square) = (digits as i32 + GUARD_BITS, rough.times(rough));
        let missing = Fixed(x.at(point) - rough_square.at(point), point).cut(
            point,
            3 - half_bits as i32,
            Range::signed,
        );
        // Rounded to the nearest, it is the root or one more.
        let rounded = rough.at(point) + y.times(missing).half().at(point) + (1 << (GUARD_BITS - 1));
        let root = rounded.bits(GUARD_BITS as u32, digits + 1);
        let root =
            (root - (square - root.square()).field(0, Range::signed(digits + 3)).lt(0)).bits(0, digits);
        let root =
            steps.into_iter().fold(root, |root, (step, is_taken)| select(is_taken, &(root >> step), &root));
        root.narrowed(roots)
    }

    /// The quotient, rounded down, and the remainder, for a `divisor` above 0. Where it is not, they are
    /// within their ranges and otherwise meaningless.
    pub fn div_rem(self, divisor: impl Into<Int>) -> (Int, Int) {
        let (divisor, negative) = (divisor.into().max(1), self.lt(0));
        // Rounding down makes the quotient of -1 - n the complement of the quotient of n.
        let range = self.range();
        let most = range.greatest().clone().max(-range.least() - 1);
        let plain = select(negative, &(-self - 1), &self).narrowed(Range::new(0, most.clone()));
        let (bits, divisor_bits) = (plain.range().bits().max(1), divisor.range().bits());
        let (raised, steps) = normalised(divisor, divisor_bits, 1);
        let y = OF_NUMBER.at(Fixed(raised, divisor_bits as i32), (bits + 2) as f32);
        // Less its greatest error it gives the quotient, or one less.
        let y = Fixed((y.0 - (BigInt::from(1) << (y.1 - bits as i32 - 1))).bits(0, y.1 as u32 + 1), y.1);
        let rough = Fixed(plain, 0).times(y).half().at(0);
        let rough = steps
            .into_iter()
            .fold(rough, |rough, (step, is_taken)| select(is_taken, &rough, &(rough >> step)));

        let rest = (plain - rough * divisor).bits(0, divisor_bits + 1);
        let is_short = rest.ge(divisor);
        let quotient = (rough + is_short).narrowed(Range::new(0, most / divisor.range().least()));
        let rest = select(is_short, &(rest - divisor), &rest)
            .narrowed(Range::new(0, divisor.range().greatest() - 1));
        let (quotient, rest) = select(negative, &(-quotient - 1, divisor - 1 - rest), &(quotient, rest));
        (quotient, rest.narrowed(Range::new(0, divisor.range().greatest() - 1)))
    }
}
