//! A run's outputs, decoded to JSON.

use std::ops::Range;

use meshwright_geometry::{Input, Records};
use meshwright_isa::Column;
use num_bigint::BigInt;
use num_traits::Zero;
use serde_json::{Value, json};

use crate::outputs::{HOME, Output};
use crate::plane::{LENGTH_DIGITS, LENGTH_FRACTION_BITS};

/// Outputs that make no answer, as those of an edited image may.
pub struct NoAnswer(pub String);

pub type Decoded = Result<Value, NoAnswer>;

/// From the outputs of a kernel to its problem's result.
pub type Decoder = fn(&RunOutputs<'_>) -> Decoded;

/// The outputs of a run, with the input that gives them their units and labels.
pub struct RunOutputs<'a> {
    pub input: &'a Input,
    columns: Vec<Column>,
    /// By id, the PE in which a record ended, if they moved.
    ends: Vec<usize>,
}

fn ends_by_id(home: &Column) -> Vec<usize> {
    let mut ends = vec![0; home.rows()];
    for pe in 0..home.rows() {
        ends.get_mut(home.get_small(pe)).into_iter().for_each(|end| *end = pe);
    }
    ends
}

impl<'a> RunOutputs<'a> {
    pub fn new(input: &'a Input, columns: Vec<Column>) -> Self {
        let ends = columns.iter().find(|column| HOME.is(&column.port().name)).map(ends_by_id);
        RunOutputs { input, columns, ends: ends.unwrap_or_default() }
    }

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
    pub fn counts(&self, name: Output, pes: impl IntoIterator<Item = usize>) -> Decoded {
        list(pes, |pe| Ok(self.small(name, pe)?.into()))
    }

    /// Whether the image has this output.
    pub fn has(&self, name: Output) -> bool {
        self.columns.iter().any(|column| name.is(&column.port().name))
    }

    pub fn column(&self, name: Output) -> Result<&Column, NoAnswer> {
        let column = self.columns.iter().find(|column| name.is(&column.port().name));
        column.ok_or_else(|| NoAnswer(format!("the image has no output `{name}`")))
    }

    pub fn get(&self, name: Output, pe: usize) -> Result<BigInt, NoAnswer> {
        Ok(self.column(name)?.get(self.row(pe)))
    }

    /// An id, a count or a label's number.
    pub fn small(&self, name: Output, pe: usize) -> Result<usize, NoAnswer> {
        Ok(self.column(name)?.get_small(self.row(pe)))
    }

    pub fn holds(&self, name: Output, pe: usize) -> Result<bool, NoAnswer> {
        Ok(self.small(name, pe)? != 0)
    }

    /// The PEs in which the mesh set the output `name`.
    pub fn marked(&self, name: Output) -> Result<Vec<usize>, NoAnswer> {
        let column = self.column(name)?;
        Ok((0..column.rows()).filter(|&pe| column.get_small(self.row(pe)) != 0).collect())
    }

    /// The text of the label whose number is the output `name`.
    pub fn label(&self, name: Output, pe: usize) -> Decoded {
        Ok(json!(self.records().label_name(self.small(name, pe)?)))
    }

    fn denominator(&self, name: Output, pe: usize) -> Result<BigInt, NoAnswer> {
        Some(self.get(name, pe)?)
            .filter(|number| !number.is_zero())
            .ok_or_else(|| NoAnswer(format!("`{name}` is 0")))
    }

    /// The [`Fraction`](crate::plane::Fraction) that was output as `name`, as a length (`power` 1) or an area (2).
    pub fn fraction(&self, name: Output, pe: usize, power: u32) -> Decoded {
        let (numerator, denominator) = self.parts(name, pe)?;
        Ok(self.input.grid.number(&numerator, &denominator, power).into())
    }

    /// An output that is a sum of [`length`](crate::plane::length)s, to the digits that are right.
    pub fn length(&self, name: Output, pe: usize) -> Decoded {
        let unit = BigInt::from(1) << LENGTH_FRACTION_BITS;
        Ok(self.input.grid.approximate(&self.get(name, pe)?, &unit, LENGTH_DIGITS).into())
    }

    /// The same for a [`Fraction`](crate::plane::Fraction) with such a sum in it.
    pub fn rounded_fraction(&self, name: Output, pe: usize) -> Decoded {
        let (numerator, denominator) = self.parts(name, pe)?;
        Ok(self.input.grid.approximate(&numerator, &denominator, LENGTH_DIGITS).into())
    }

    /// The numerator and the denominator of a [`Fraction`](crate::plane::Fraction).
    pub fn parts(&self, fraction: Output, pe: usize) -> Result<(BigInt, BigInt), NoAnswer> {
        let below = fraction.part("d");
        let denominator = if self.has(below) { self.denominator(below, pe)? } else { BigInt::from(1) };
        Ok((self.get(fraction.part("n"), pe)?, denominator))
    }

    /// An output that is 2^`fraction_bits` times a length (`power` 1) or an area (2).
    pub fn fixed_point(&self, name: Output, fraction_bits: u32, pe: usize, power: u32) -> Decoded {
        Ok(self.input.grid.number(&self.get(name, pe)?, &(BigInt::from(1) << fraction_bits), power).into())
    }

    /// The length whose square is the [`Fraction`](crate::plane::Fraction) that was output as `name`.
    pub fn root(&self, name: Output, pe: usize) -> Decoded {
        let (numerator, denominator) = self.parts(name, pe)?;
        Ok(self.input.grid.root(&numerator, &denominator).into())
    }

    /// The [`Spot`](crate::plane::Spot) that was output as `name`, as `[x, y]`.
    pub fn spot(&self, name: Output, pe: usize) -> Decoded {
        let denominator = self.denominator(name.part("w"), pe)?;
        let part = |axis| Ok(self.input.grid.number(&self.get(name.part(axis), pe)?, &denominator, 1));
        Ok(json!([part("x")?, part("y")?]))
    }
}

/// A JSON list, unless an item cannot be decoded.
pub fn list<T>(items: impl IntoIterator<Item = T>, decode: impl FnMut(T) -> Decoded) -> Decoded {
    items.into_iter().map(decode).collect()
}
