//! The integer grid: decimals onto it, and exact results back into the input's units.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use serde_json::Number;

use crate::decimal::{Decimal, ten_to};
use crate::error::quote;
use crate::{InputError, limits};

/// A result of up to this many digits is spelled exactly.
const EXACT_DIGITS: i64 = 40;
/// Any other is rounded to this many.
const ROUNDED_DIGITS: usize = 17;

/// The step between neighbouring integers, in the input's units. The default is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    step: Decimal,
}

impl Default for Grid {
    fn default() -> Self {
        Self::power_of_ten(0)
    }
}

impl Grid {
    pub(crate) fn power_of_ten(exponent: i32) -> Self {
        Self { step: Decimal::Short(1, exponent) }
    }

    /// The grid of `--grid STEP`.
    pub(crate) fn parse(text: &str) -> Result<Self, InputError> {
        let step = Decimal::parse(text.trim()).map_err(|fault| fault.at("--grid", text))?;
        if step <= Decimal::ZERO {
            let message = format!("the step {} is not above 0", quote(text));
            return Err(InputError::new("--grid", message, "give a step such as 0.001"));
        }
        Ok(Self { step })
    }

    /// The grid that holds every value exactly: step 1 for integers, unless only a coarser one has room.
    pub(crate) fn holding<'a>(values: impl Iterator<Item = &'a Decimal> + Clone) -> Self {
        let exponents = values.clone().filter(|value| **value != Decimal::ZERO).map(Decimal::exponent);
        let finest = exponents.min().unwrap_or(0);
        let unit = Self::default();
        if finest > 0 && values.into_iter().all(|value| unit.place(value).is_some()) {
            return unit;
        }
        Self::power_of_ten(finest)
    }

    pub(crate) fn step(&self) -> &Decimal {
        &self.step
    }

    /// The nearest integer of this grid, a half going up; `None` if it has too many bits.
    pub(crate) fn place(&self, value: &Decimal) -> Option<i128> {
        let unit = self.step.exponent().min(value.exponent());
        let nearest = match (value.in_small_units(unit), self.step.in_small_units(unit)) {
            (Some(value), Some(1)) => value,
            (Some(value), Some(step)) => {
                let over = value.rem_euclid(step);
                value.div_euclid(step) + i128::from(over >= step - over)
            }
            _ => {
                let step = self.step.in_units(unit);
                (value.in_units(unit) * 2u8 + &step).div_floor(&(step * 2u8)).to_i128()?
            }
        };
        (signed_bits(nearest) <= limits::GRID_BITS).then_some(nearest)
    }

    /// numerator / denominator × step^power: exact if that takes up to 40 digits, else rounded to 17.
    ///
    /// # Panics
    /// If the denominator is 0.
    pub fn number(&self, numerator: &BigInt, denominator: &BigInt, power: u32) -> Number {
        let (digits, exponent, exact) = self.divide(numerator, denominator, power);
        shorten(digits, exponent, exact)
    }

    /// numerator / denominator × step, where the fraction is itself right to only so many significant digits.
    ///
    /// # Panics
    /// If the denominator is 0.
    pub fn approximate(&self, numerator: &BigInt, denominator: &BigInt, significant: usize) -> Number {
        let (digits, exponent, _) = self.divide(numerator, denominator, 1);
        round(digits, exponent, significant)
    }

    /// The quotient's digits, their exponent, and whether they are all that it has.
    fn divide(&self, numerator: &BigInt, denominator: &BigInt, power: u32) -> (BigInt, i64, bool) {
        let negative = numerator.is_negative() != denominator.is_negative();
        let (numerator, denominator) = (numerator.abs() * self.step.digits().pow(power), denominator.abs());
        let shift = shift_for(EXACT_DIGITS, &numerator, &denominator);
        let (digits, rest) = (numerator * ten_to(shift)).div_rem(&denominator);
        let exponent = i64::from(self.step.exponent()) * i64::from(power) - i64::from(shift);
        (if negative { -digits } else { digits }, exponent, rest.is_zero())
    }

    /// √|numerator / denominator| × step, spelled as by [`Self::number`].
    ///
    /// # Panics
    /// If the denominator is 0.
    pub fn root(&self, numerator: &BigInt, denominator: &BigInt) -> Number {
        let (numerator, denominator) = (numerator.abs() * self.step.digits().pow(2), denominator.abs());
        let shift = shift_for(2 * EXACT_DIGITS, &numerator, &denominator).div_ceil(2);
        let (square, rest) = (numerator * ten_to(2 * shift)).div_rem(&denominator);
        let digits = square.sqrt();
        let exact = rest.is_zero() && &digits * &digits == square;
        shorten(digits, i64::from(self.step.exponent()) - i64::from(shift), exact)
    }

    /// value × step^power, spelled exactly at any length.
    pub fn exact(&self, value: &BigInt, power: u32) -> Number {
        spell(&(value * self.step.digits().pow(power)), i64::from(self.step.exponent()) * i64::from(power))
    }
}

impl std::fmt::Display for Grid {
    /// Writes the step.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.exact(&BigInt::one(), 1).fmt(formatter)
    }
}

/// The bits of `value` in two's complement.
pub(crate) fn signed_bits(value: i128) -> u32 {
    i128::BITS + 1 - (value ^ (value >> (i128::BITS - 1))).leading_zeros()
}

/// A power of ten that gives the quotient more than `digits` digits.
fn shift_for(digits: i64, numerator: &BigInt, denominator: &BigInt) -> u32 {
    // A bit is less than a third of a digit.
    (digits + 2 + denominator.bits().saturating_sub(numerator.bits()).div_ceil(3) as i64) as u32
}

fn shorten(digits: BigInt, exponent: i64, exact: bool) -> Number {
    let text = digits.magnitude().to_string();
    if exact && text.trim_end_matches('0').len() as i64 <= EXACT_DIGITS {
        return spell(&digits, exponent);
    }
    round(digits, exponent, ROUNDED_DIGITS)
}

fn round(digits: BigInt, exponent: i64, significant: usize) -> Number {
    let dropped = digits.magnitude().to_string().len().saturating_sub(significant) as u32;
    let half = ten_to(dropped) / 2u8 * digits.signum();
    spell(&((digits + half) / ten_to(dropped)), exponent + i64::from(dropped))
}

/// digits × 10^exponent, with an exponent only in place of a long run of zeros.
fn spell(digits: &BigInt, exponent: i64) -> Number {
    let text = digits.magnitude().to_string();
    let significant = text.trim_end_matches('0');
    let exponent = exponent + (text.len() - significant.len()) as i64;
    let whole_digits = significant.len() as i64 + exponent;
    let size = match (exponent, whole_digits) {
        _ if significant.is_empty() => "0".into(),
        (0..=20, _) => format!("{significant}{}", "0".repeat(exponent as usize)),
        (..0, 1..) => {
            let (whole, fraction) = significant.split_at(whole_digits as usize);
            format!("{whole}.{fraction}")
        }
        (..0, -8..) => format!("0.{}{significant}", "0".repeat(-whole_digits as usize)),
        _ => {
            let (first, rest) = significant.split_at(1);
            format!("{first}{}{rest}e{:+}", if rest.is_empty() { "" } else { "." }, whole_digits - 1)
        }
    };
    let sign = if digits.is_negative() { "-" } else { "" };
    format!("{sign}{size}").parse().expect("digits, a point and an exponent make a JSON number")
}
