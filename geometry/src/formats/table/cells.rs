//! What a cell is meant as.

use std::cmp::Ordering;

use crate::DecimalMark;
use crate::decimal::{BadNumber, Decimal};

/// Whether a cell is meant as a number, with either decimal mark.
pub(super) fn is_numeric(cell: &str) -> bool {
    !cell.starts_with(|first: char| first.is_ascii_alphabetic())
        && [DecimalMark::Point, DecimalMark::Comma]
            .iter()
            .any(|&mark| Decimal::parse_marked(cell, mark) != Err(BadNumber::Syntax))
}

/// Whether a cell is a number that is not whole.
pub(super) fn is_fraction(cell: &str) -> bool {
    let number = Decimal::parse_marked(cell, DecimalMark::Point)
        .or_else(|_| Decimal::parse_marked(cell, DecimalMark::Comma));
    number.is_ok_and(|number| number.exponent() < 0)
}

/// Whether a cell is digits, perhaps with a sign.
pub(super) fn is_plain_integer(cell: &str) -> bool {
    cell.parse::<i128>().is_ok()
}

/// Whether a cell names a unit of measure.
pub(super) fn is_unit(cell: &str) -> bool {
    const UNITS: &str = "m km cm mm um µm μm nm ft feet foot in inch inches yd mi mile miles meter meters metre metres \
        kilometer kilometers kilometre kilometres px pixel pixels pt deg degree degrees dd rad radians ° °e °n °w °s \
        au pc arcsec s sec ms us h hr min days kg g % usd eur $ € unit units";
    let is_known = |word: &str| UNITS.split_whitespace().any(|unit| unit == word);
    cell.len() < 32
        && (matches!(cell.as_bytes(), [b'(', .., b')'] | [b'[', .., b']'])
            || cell.to_lowercase().split(['/', '_', ' ']).any(is_known))
        && !cell.contains(|sign: char| sign.is_ascii_digit())
}

/// How a half-plane's ax + by stands to its c.
#[derive(Clone, Copy)]
pub(super) struct Sense {
    pub(super) side: Ordering,
    pub(super) is_strict: bool,
}

impl Sense {
    /// By its sign, or by the letters of MPS, GAMS and modelling libraries.
    pub(super) fn of(cell: &str) -> Option<Self> {
        const SPELLINGS: [(&str, Ordering, bool); 5] = [
            ("<= =< ≤ ⩽ ≦ l le leq lte =l=", Ordering::Less, false),
            (">= => ≥ ⩾ ≧ g ge geq gte =g=", Ordering::Greater, false),
            ("= == e eq =e=", Ordering::Equal, false),
            ("< lt", Ordering::Less, true),
            ("> gt", Ordering::Greater, true),
        ];
        // A spreadsheet needs an apostrophe to take `=` for text.
        let cell = cell.strip_prefix('\'').unwrap_or(cell);
        let spells = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(cell));
        SPELLINGS
            .iter()
            .find(|(words, ..)| spells(words))
            .map(|&(_, side, is_strict)| Self { side, is_strict })
    }

    /// Whether a cell can be nothing else, as a letter can.
    pub(super) fn is_sign(cell: &str) -> bool {
        Self::of(cell).is_some() && !cell.bytes().all(|byte| byte.is_ascii_alphabetic())
    }
}
