//! A run's outputs, and their spelling as JSON.

use std::ops::Range;

use meshwright_geometry::{Input, Records};
use meshwright_isa::{Column, Image, Outcome, Stop};
use num_bigint::BigInt;
use num_traits::Zero;
use serde_json::{Value, json};

use crate::numbering::renumber;
use crate::plane::{LENGTH_DIGITS, LENGTH_FRACTION_BITS};
use crate::{Problem, ProblemError};

/// Outputs that make no answer, as those of an edited image may.
pub struct NoAnswer(pub String);

pub type Spelled = Result<Value, NoAnswer>;

/// The output of a kernel that leaves its records in another order: the id of the one in each PE.
pub const HOME: &str = "home";

/// The outputs of a run, with the input that gives them their units and labels.
pub struct Readout<'a> {
    pub input: &'a Input,
    columns: Vec<Column>,
    /// By id, the PE in which a record ended, if they moved.
    ends: Vec<usize>,
}

impl Problem {
    /// The `result` of a run of `image` on `input`, from the registers of [`Image::output_registers`].
    pub fn answer(&self, image: &Image, input: &Input, outcome: Outcome) -> Result<Value, ProblemError> {
        if let Stop::Trap(code) = outcome.stop {
            return Err(ProblemError::NoAnswer(match meshwright_gen::range_check(image, code) {
                Some(place) => format!("a number left the range that {place} claims"),
                None => format!("it trapped with code {code}"),
            }));
        }
        let columns = image.columns(outcome.planes);
        let ends =
            columns.iter().find(|column| column.port().name == HOME).map(ends_by_id).unwrap_or_default();
        let readout = Readout { input, columns, ends };
        let spell = self.method_of(image).and_then(|method| method.spell).unwrap_or(self.spell);
        let mut result = spell(&readout).map_err(|NoAnswer(why)| ProblemError::NoAnswer(why))?;
        renumber(self, input, &mut result);
        Ok(result)
    }
}

fn ends_by_id(home: &Column) -> Vec<usize> {
    let mut ends = vec![0; home.rows()];
    for pe in 0..home.rows() {
        ends.get_mut(home.get_small(pe)).into_iter().for_each(|end| *end = pe);
    }
    ends
}

impl Readout<'_> {
    /// Where the outputs are of the record that was loaded into `pe`.
    fn row(&self, pe: usize) -> usize {
        self.ends.get(pe).copied().unwrap_or(pe)
    }

    /// The records of the first file.
    pub fn records(&self) -> &Records {
        &self.input.files[0]
    }

    /// The PEs into which a file's records were loaded.
    pub fn pes_of_file(&self, file: usize) -> Range<usize> {
        let first = self.input.files[..file].iter().map(Records::len).sum();
        first..first + self.input.files[file].len()
    }

    /// The output `name` of each of `pes`, as a list of whole numbers.
    pub fn counts(&self, name: &str, pes: impl IntoIterator<Item = usize>) -> Spelled {
        list(pes, |pe| Ok(self.small(name, pe)?.into()))
    }

    /// Whether the image has an output of this name.
    pub fn has(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.port().name == name)
    }

    pub fn column(&self, name: &str) -> Result<&Column, NoAnswer> {
        let column = self.columns.iter().find(|column| column.port().name == name);
        column.ok_or_else(|| NoAnswer(format!("the image has no output `{name}`")))
    }

    pub fn get(&self, name: &str, pe: usize) -> Result<BigInt, NoAnswer> {
        Ok(self.column(name)?.get(self.row(pe)))
    }

    /// An id, a count or a label's number.
    pub fn small(&self, name: &str, pe: usize) -> Result<usize, NoAnswer> {
        Ok(self.column(name)?.get_small(self.row(pe)))
    }

    pub fn holds(&self, name: &str, pe: usize) -> Result<bool, NoAnswer> {
        Ok(self.small(name, pe)? != 0)
    }

    /// The PEs in which the mesh set the output `name`.
    pub fn marked(&self, name: &str) -> Result<Vec<usize>, NoAnswer> {
        let column = self.column(name)?;
        Ok((0..column.rows()).filter(|&pe| column.get_small(self.row(pe)) != 0).collect())
    }

    /// The text of the label whose number is the output `name`.
    pub fn label(&self, name: &str, pe: usize) -> Spelled {
        Ok(json!(self.records().label_name(self.small(name, pe)?)))
    }

    fn denominator(&self, name: &str, pe: usize) -> Result<BigInt, NoAnswer> {
        Some(self.get(name, pe)?)
            .filter(|number| !number.is_zero())
            .ok_or_else(|| NoAnswer(format!("`{name}` is 0")))
    }

    /// One output over another, as a length (`power` 1) or an area (2).
    pub fn fraction(&self, numerator: &str, denominator: &str, pe: usize, power: u32) -> Spelled {
        Ok(self
            .input
            .grid
            .number(&self.get(numerator, pe)?, &self.denominator(denominator, pe)?, power)
            .into())
    }

    /// An output that is a sum of [`length`](crate::plane::length)s, to the digits that are right.
    pub fn length(&self, name: &str, pe: usize) -> Spelled {
        let unit = BigInt::from(1) << LENGTH_FRACTION_BITS;
        Ok(self.input.grid.approximate(&self.get(name, pe)?, &unit, LENGTH_DIGITS).into())
    }

    /// The same for a [`Fraction`](crate::plane::Fraction) with such a sum in it.
    pub fn rounded_fraction(&self, name: &str, pe: usize) -> Spelled {
        let (numerator, denominator) = self.parts(name, pe)?;
        Ok(self.input.grid.approximate(&numerator, &denominator, LENGTH_DIGITS).into())
    }

    fn parts(&self, fraction: &str, pe: usize) -> Result<(BigInt, BigInt), NoAnswer> {
        let below = format!("{fraction}.d");
        let denominator = if self.has(&below) { self.denominator(&below, pe)? } else { BigInt::from(1) };
        Ok((self.get(&format!("{fraction}.n"), pe)?, denominator))
    }

    /// An output that is 2^`fraction_bits` times a length (`power` 1) or an area (2).
    pub fn fixed_point(&self, name: &str, fraction_bits: u32, pe: usize, power: u32) -> Spelled {
        Ok(self.input.grid.number(&self.get(name, pe)?, &(BigInt::from(1) << fraction_bits), power).into())
    }

    /// The length whose square is the [`Fraction`](crate::plane::Fraction) that was output as `name`.
    pub fn root(&self, name: &str, pe: usize) -> Spelled {
        let (numerator, denominator) = self.parts(name, pe)?;
        Ok(self.input.grid.root(&numerator, &denominator).into())
    }

    /// The [`Spot`](crate::plane::Spot) that was output as `name`, as `[x, y]`.
    pub fn spot(&self, name: &str, pe: usize) -> Spelled {
        let part = |axis: &str| self.fraction(&format!("{name}.{axis}"), &format!("{name}.w"), pe, 1);
        Ok(json!([part("x")?, part("y")?]))
    }
}

/// A JSON list, unless an item cannot be spelled.
pub fn list<T>(items: impl IntoIterator<Item = T>, spell: impl FnMut(T) -> Spelled) -> Spelled {
    items.into_iter().map(spell).collect()
}
