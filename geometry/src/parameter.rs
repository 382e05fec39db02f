//! The numbers that a problem takes from a flag.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::decimal::Decimal;
use crate::error::{counted, quote};
use crate::grid::signed_bits;
use crate::{Grid, InputError, limits};

/// What the numbers of a flag mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    /// `x,y`: a point on the input's grid.
    Point,
    /// `a,b,c`: the line ax + by = c, as the smallest integers that give it in grid coordinates.
    Line,
    /// `p,q`: a direction, as integers on a grid of its own.
    Direction,
}

impl ParameterKind {
    /// How the flag's value is written, such as `x,y`.
    pub const fn form(self) -> &'static str {
        match self {
            Self::Point => "x,y",
            Self::Line => "a,b,c",
            Self::Direction => "p,q",
        }
    }
}

/// A flag's numbers as integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// The integers, in the order written.
    pub values: Vec<i128>,
    /// What 1 stands for: the input's grid for a point, its own for a direction, and 1 for a line.
    pub scale: Grid,
}

/// A flag's numbers before the grid is known.
pub(crate) struct Written {
    flag: String,
    kind: ParameterKind,
    values: Vec<Decimal>,
}

impl Written {
    pub(crate) fn parse(flag: &str, text: &str, kind: ParameterKind) -> Result<Self, InputError> {
        let flag = format!("--{}", flag.trim_start_matches('-'));
        let parts: Vec<_> = text.trim().trim_start_matches('(').trim_end_matches(')').split(',').collect();
        let help = format!("write {flag}={}, with a point in any decimal", kind.form());
        if parts.len() != kind.form().split(',').count() {
            let message = format!("{} has {}", quote(text), counted(parts.len(), "part"));
            return Err(InputError::new(flag, message, help));
        }
        let number = |part: &&str| Decimal::parse(part.trim()).map_err(|fault| fault.at(&flag, part));
        let values = parts.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        if kind == ParameterKind::Line && values[..2] == [Decimal::ZERO, Decimal::ZERO] {
            return Err(InputError::new(flag, "a and b are both 0, which is no line", help));
        }
        Ok(Self { flag, kind, values })
    }

    /// The numbers that the input's grid must hold too.
    pub(crate) fn coordinates(&self) -> &[Decimal] {
        if self.kind == ParameterKind::Point { &self.values } else { &[] }
    }

    pub(crate) fn place(&self, grid: &Grid) -> Result<Parameter, InputError> {
        let on = |scale: Grid| (self.values.iter().map(|value| scale.place(value)).collect(), scale);
        let (values, scale) = match self.kind {
            ParameterKind::Point => on(grid.clone()),
            ParameterKind::Direction => on(Grid::holding(self.values.iter())),
            ParameterKind::Line => (self.line(grid.step()), Grid::default()),
        };
        let message = format!("its numbers need more than {} bits as integers", limits::GRID_BITS);
        let help = "write them with fewer digits, or round coordinates with --grid STEP";
        Ok(Parameter { values: values.ok_or_else(|| InputError::new(&self.flag, message, help))?, scale })
    }

    /// With x = X × step, ax + by = c becomes (a × step) X + (b × step) Y = c.
    fn line(&self, step: &Decimal) -> Option<Vec<i128>> {
        let factors = [step, step, &Decimal::Short(1, 0)];
        let terms = || self.values.iter().zip(factors);
        let unit = terms().map(|(value, factor)| value.exponent() + factor.exponent()).min()?;
        let whole: Vec<BigInt> = terms()
            .map(|(value, factor)| value.in_units(unit - factor.exponent()) * factor.digits())
            .collect();
        let common = whole.iter().fold(BigInt::zero(), |common, value| common.gcd(value));
        let fits = |value: &i128| signed_bits(*value) <= limits::GRID_BITS;
        whole.iter().map(|value| (value / &common).to_i128().filter(fits)).collect()
    }
}
