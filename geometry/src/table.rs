//! Columns of values that are already in memory.

use std::borrow::Cow;

use crate::decimal::Decimal;

/// The values of one column. A float stands for the shortest decimal that reads back as it, so `0.1` is a tenth.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Values {
    /// Whole numbers.
    Integers(Vec<i64>),
    /// Floats of 64 bits.
    Doubles(Vec<f64>),
    /// Floats of 32 bits.
    Singles(Vec<f32>),
    /// What the cells of a file may hold: labels, geometries, or numbers of any length.
    Texts(Vec<String>),
}

/// A table for [`Source::from_table`](crate::Source::from_table). Messages count its rows from 0.
///
/// ```
/// use meshwright_geometry::{Kind, Labels, ReadOptions, Schema, Source, Table, Values, read};
///
/// let table = Table::by_position(vec![Values::Doubles(vec![0.1, 2.0]), Values::Integers(vec![3, -4])]);
/// let schema = Schema { kind: Kind::Points, labels: Labels::Optional };
/// let input = read(&[(Source::from_table("points", table), schema)], None, &ReadOptions::default())?;
/// assert_eq!(input.files[0].point(0), [1, 30]);
/// # Ok::<(), meshwright_geometry::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    /// Empty if the columns go by position.
    pub(crate) header: Vec<String>,
    pub(crate) columns: Vec<Values>,
}

impl Table {
    /// Columns that are found by name, as under a file's header.
    pub fn with_header(columns: Vec<(String, Values)>) -> Self {
        let (header, columns) = columns.into_iter().unzip();
        Self { header, columns }
    }

    /// Columns that are found by position, as in a file with no header.
    pub fn by_position(columns: Vec<Values>) -> Self {
        Self { header: Vec::new(), columns }
    }

    /// The length of its first column.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, Values::len)
    }
}

impl Values {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Integers(values) => values.len(),
            Self::Doubles(values) => values.len(),
            Self::Singles(values) => values.len(),
            Self::Texts(values) => values.len(),
        }
    }

    /// Whether the value in `row` is no text, NaN or infinity.
    pub(crate) fn is_number(&self, row: usize) -> bool {
        match self {
            Self::Integers(_) => true,
            Self::Doubles(values) => values[row].is_finite(),
            Self::Singles(values) => values[row].is_finite(),
            Self::Texts(_) => false,
        }
    }

    /// The value in `row`, if it [is a number](Self::is_number).
    pub(crate) fn number(&self, row: usize) -> Option<Decimal> {
        match self {
            Self::Integers(values) => Some(Decimal::of_integer(values[row])),
            Self::Doubles(values) => Decimal::parse(zmij::Buffer::new().format(values[row])).ok(),
            Self::Singles(values) => Decimal::parse(zmij::Buffer::new().format(values[row])).ok(),
            Self::Texts(_) => None,
        }
    }

    /// The value in `row`, as a file would have it.
    pub(crate) fn text(&self, row: usize) -> Cow<'_, str> {
        match self {
            Self::Integers(values) => values[row].to_string().into(),
            Self::Doubles(values) => values[row].to_string().into(),
            Self::Singles(values) => values[row].to_string().into(),
            Self::Texts(values) => values[row].as_str().into(),
        }
    }
}
