//! Numbers as the exact decimals that they spell.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::error::quote;
use crate::{InputError, limits};

/// No number takes this many bytes, however it is spelled, so a longer text is not looked through.
pub(crate) const LONGEST: usize = 8 * limits::DIGITS;

/// What parts a number's whole from its fraction in a table. The other sign may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// digits × 10^exponent. The digits end in no zero, so that equal numbers are equal values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Decimal {
    Short(i64, i32),
    Long(Box<BigInt>, i32),
}

/// Why text is no [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadNumber {
    Syntax,
    Digits,
    Exponent,
}

impl BadNumber {
    pub(crate) fn at(self, place: impl std::fmt::Display, text: &str) -> InputError {
        let (fault, help) = match self {
            Self::Syntax if text.is_empty() => {
                return InputError::new(place, "a number is missing", "fill it in, or remove the record");
            }
            Self::Syntax => ("is not a number".into(), "write a plain decimal, such as 12, -0.5 or 1e-3"),
            Self::Digits => (format!("has more than {} digits", limits::DIGITS), "write it with fewer"),
            Self::Exponent => (format!("has an exponent past ±{}", limits::EXPONENT), "use another unit"),
        };
        InputError::new(place, format!("{} {fault}", quote(text)), help)
    }
}

/// 10^power.
pub(crate) fn ten_to(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl Decimal {
    pub(crate) const ZERO: Self = Self::Short(0, 0);

    /// Reads a number with a decimal point and no grouping.
    pub(crate) fn parse(text: &str) -> Result<Self, BadNumber> {
        Self::parse_ascii(text, b'.').or_else(|fault| match text.is_ascii() || text.len() > LONGEST {
            true => Err(fault),
            false => Self::parse_ascii(&plain_signs(text), b'.'),
        })
    }

    /// Reads a number as a spreadsheet shows it, perhaps with its thousands grouped.
    pub(crate) fn parse_marked(text: &str, mark: DecimalMark) -> Result<Self, BadNumber> {
        let (point, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        let plain = Self::parse_ascii(text, point as u8);
        if plain.is_ok() || text.len() > LONGEST {
            return plain;
        }
        let text = plain_signs(text);
        let (whole, rest) = text.split_at(text.find([point, 'e', 'E']).unwrap_or(text.len()));
        let (sign, whole) = whole.split_at(usize::from(whole.starts_with(['-', '+'])));
        // A plain space is left out: it may as well part two numbers.
        let groups: Vec<_> = whole.split([group, '\'', '’', '\u{a0}', '\u{2009}', '\u{202f}']).collect();
        let grouped_well = (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
            && !rest.contains(['e', 'E']);
        if groups.len() > 1 && !grouped_well {
            return Err(BadNumber::Syntax);
        }
        Self::parse_ascii(&format!("{sign}{}{rest}", groups.concat()), point as u8)
    }

    fn parse_ascii(text: &str, point: u8) -> Result<Self, BadNumber> {
        let (negative, text) = split_sign(&text.as_bytes()[..text.len().min(LONGEST)]);
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix(&[point]).map_or((&[][..], rest), split_digits);
        let count = whole.len() + fraction.len();
        let written_exponent = match rest {
            _ if count == 0 => return Err(BadNumber::Syntax),
            [] => 0,
            // Fortran writes a double's exponent with D.
            [b'e' | b'E' | b'd' | b'D', exponent @ ..] => parse_exponent(exponent)?,
            _ => return Err(BadNumber::Syntax),
        };
        if count > limits::DIGITS || text.len() >= LONGEST - 1 {
            return Err(BadNumber::Digits);
        }
        let digits = || whole.iter().chain(fraction).map(|digit| digit - b'0');
        let zeros = digits().rev().take_while(|&digit| digit == 0).count();
        if zeros == count {
            return Ok(Self::ZERO);
        }
        let exponent = written_exponent - fraction.len() as i32 + zeros as i32;
        let significant = || digits().take(count - zeros);
        let short = significant().try_fold(0i64, |sum, digit| sum.checked_mul(10)?.checked_add(digit.into()));
        Ok(match short {
            Some(size) => Self::Short(if negative { -size } else { size }, exponent),
            None => {
                let size = significant().fold(BigInt::ZERO, |sum, digit| sum * 10u8 + digit);
                Self::Long(Box::new(if negative { -size } else { size }), exponent)
            }
        })
    }

    /// The shortest decimal that reads back as this double, which is what WKT of the same geometry spells.
    pub(crate) fn of_double(value: f64) -> Result<Self, BadNumber> {
        Self::parse(&format!("{value:e}"))
    }

    pub(crate) fn of_integer(mut digits: i64) -> Self {
        if digits == 0 || digits == i64::MIN {
            return Self::of_units(digits.into(), 0);
        }
        let mut exponent = 0;
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self::Short(digits, exponent)
    }

    fn of_units(mut digits: BigInt, mut exponent: i32) -> Self {
        if digits == BigInt::ZERO {
            return Self::ZERO;
        }
        while &digits % 10u8 == BigInt::ZERO {
            (digits, exponent) = (digits / 10u8, exponent + 1);
        }
        match i64::try_from(&digits) {
            Ok(short) if short != i64::MIN => Self::Short(short, exponent),
            _ => Self::Long(Box::new(digits), exponent),
        }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let unit = self.exponent().min(other.exponent());
        Self::of_units(self.in_units(unit) + other.in_units(unit), unit)
    }

    pub(crate) fn negated(&self) -> Self {
        match self {
            Self::Short(digits, exponent) => Self::Short(-digits, *exponent),
            Self::Long(digits, exponent) => Self::Long(Box::new(-&**digits), *exponent),
        }
    }

    pub(crate) fn halved(&self) -> Self {
        Self::of_units(self.digits() * 5u8, self.exponent() - 1)
    }

    /// The least power of ten above its size.
    pub(crate) fn magnitude(&self) -> i32 {
        self.exponent()
            + match self {
                Self::Short(digits, _) => {
                    digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1)
                }
                Self::Long(digits, _) => digits.magnitude().to_string().len() as i32,
            }
    }

    pub(crate) fn digits(&self) -> BigInt {
        match self {
            Self::Short(digits, _) => (*digits).into(),
            Self::Long(digits, _) => (**digits).clone(),
        }
    }

    pub(crate) fn exponent(&self) -> i32 {
        let (Self::Short(_, exponent) | Self::Long(_, exponent)) = self;
        *exponent
    }

    /// This number in units of 10^`unit`, where `unit` is at most its exponent.
    pub(crate) fn in_units(&self, unit: i32) -> BigInt {
        self.digits() * ten_to(self.exponent().abs_diff(unit))
    }

    /// As [`Self::in_units`], if that is quick and exact.
    pub(crate) fn in_small_units(&self, unit: i32) -> Option<i128> {
        let Self::Short(digits, exponent) = *self else { return None };
        i128::from(digits).checked_mul(10i128.checked_pow(u32::try_from(exponent - unit).ok()?)?)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let unit = self.exponent().min(other.exponent());
        match (self.in_small_units(unit), other.in_small_units(unit)) {
            (Some(one), Some(other)) => one.cmp(&other),
            _ => self.in_units(unit).cmp(&other.in_units(unit)),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn parse_exponent(text: &[u8]) -> Result<i32, BadNumber> {
    let (negative, text) = split_sign(text);
    let (digits @ [_, ..], []) = split_digits(text) else { return Err(BadNumber::Syntax) };
    let size = digits.iter().try_fold(0, |sum, digit| {
        Some(sum * 10 + i32::from(digit - b'0')).filter(|size| size.unsigned_abs() <= limits::EXPONENT)
    });
    size.map(|size| if negative { -size } else { size }).ok_or(BadNumber::Exponent)
}

/// Turns typographic minus signs and full-width characters into ASCII.
pub(crate) fn plain_signs(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |character| match character {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    };
    text.chars().map(plain).collect()
}
