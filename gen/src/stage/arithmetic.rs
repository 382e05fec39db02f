//! What a PE has no hardware for, a bit at a time in a loop.

use super::{Int, Var, repeat, select};
use crate::Range;

impl Int {
    /// The square root of its magnitude, rounded down.
    pub fn sqrt(self) -> Int {
        let magnitude = self.abs();
        let steps = magnitude.range().bits().div_ceil(2).max(1);
        let state = Var::new((magnitude, Int::from(0), Int::from(0)));
        repeat(steps, || {
            state.update(|(digits, rest, root)| {
                let (rest, trial) = (rest << 2 | digits >> (2 * steps - 2), root << 2 | 1);
                let fits = rest.ge(trial);
                (
                    (digits << 2).bits(0, 2 * steps),
                    select(fits, &(rest - trial), &rest).bits(0, steps + 1),
                    (root << 1 | fits).bits(0, steps),
                )
            });
        });
        state.get().2.narrowed(Range::new(0, magnitude.range().greatest().sqrt()))
    }

    /// The quotient, rounded down, and the remainder, for a `divisor` above 0. Where it is not, they are
    /// within their ranges and otherwise meaningless.
    pub fn div_rem(self, divisor: impl Into<Int>) -> (Int, Int) {
        let (divisor, negative) = (divisor.into().max(1), self.lt(0));
        // Rounding down makes the quotient of -1 - n the complement of the quotient of n.
        let plain = select(negative, &(-self - 1), &self).max(0);
        let (steps, rest_bits) = (plain.range().bits().max(1), divisor.range().bits());
        let state = Var::new((plain, Int::from(0)));
        repeat(steps, || {
            state.update(|(digits, rest)| {
                let rest = rest << 1 | digits >> (steps - 1);
                let fits = rest.ge(divisor);
                (
                    (digits << 1 | fits).bits(0, steps),
                    select(fits, &(rest - divisor), &rest).bits(0, rest_bits),
                )
            });
        });
        let (quotient, rest) = state.get();
        let (quotient, rest) = select(negative, &(-quotient - 1, divisor - 1 - rest), &(quotient, rest));
        (quotient, rest.narrowed(Range::new(0, divisor.range().greatest() - 1)))
    }
}
