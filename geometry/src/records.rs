//! A file's records as integers.

use std::fmt::Display;
use std::ops::Range;

use crate::{Grid, InputError};

/// One ring of a WKT or GeoJSON polygon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    /// Its vertices or edges, in order.
    pub records: Range<usize>,
    /// The polygon that it bounds, counted from 0 through the file; each part of a multipolygon is one.
    pub polygon: usize,
    /// Whether it is a hole, not the polygon's outer ring.
    pub hole: bool,
}

/// The records of one file, in file order: rows of integers, each with a label.
#[derive(Clone, Debug, Default)]
pub struct Records {
    pub(crate) name: String,
    pub(crate) width: usize,
    pub(crate) values: Vec<i128>,
    pub(crate) lines: Vec<u32>,
    /// Empty if the records have no labels.
    pub(crate) labels: Vec<u32>,
    pub(crate) label_names: Vec<String>,
    pub(crate) rings: Vec<Ring>,
    /// For messages that give a place in the file's units.
    pub(crate) grid: Grid,
}

impl Records {
    /// The name of their file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there are none, which [`read`](crate::read) refuses.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The numbers in each record.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The numbers of record `id`, in the order of [`Kind::columns`](crate::Kind::columns).
    pub fn row(&self, id: usize) -> &[i128] {
        &self.values[id * self.width..][..self.width]
    }

    /// Every record's numbers.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, i128> {
        self.values.chunks_exact(self.width.max(1))
    }

    /// The first two numbers of record `id`.
    pub fn point(&self, id: usize) -> [i128; 2] {
        let row = self.row(id);
        [row[0], row[1]]
    }

    /// The label of record `id`, numbered in order of first appearance; 0 if there are no labels.
    pub fn label_of(&self, id: usize) -> usize {
        if self.is_labelled() { self.labels[id] as usize } else { 0 }
    }

    /// How many labels there are; records without labels are one set.
    pub fn label_count(&self) -> usize {
        self.label_names.len().max(1)
    }

    /// The text of a label; `None` if there are no labels.
    pub fn label_name(&self, label: usize) -> Option<&str> {
        self.label_names.get(label).map(String::as_str)
    }

    /// Whether the records have labels.
    pub fn is_labelled(&self) -> bool {
        !self.labels.is_empty()
    }

    /// The rings of the polygons that the records came from; none for a table of numbers.
    pub fn rings(&self) -> &[Ring] {
        &self.rings
    }

    /// Names a record in a message: `record 3 (line 5)`.
    pub fn describe(&self, id: usize) -> String {
        format!("record {id} (line {})", self.lines[id])
    }

    /// An error that names their file.
    pub fn refuse(&self, message: impl Display, help: impl Display) -> InputError {
        InputError::new(&self.name, message, help)
    }
}
