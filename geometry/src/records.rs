//! A file's records as integers.

use std::fmt::Display;
use std::ops::Range;

use crate::error::feature_name;
use crate::{Grid, InputError};

/// One ring of a polygon that was given by its vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    /// Its vertices or edges, in order.
    pub records: Range<usize>,
    /// The polygon that it bounds, counted from 0 through the file; each part of a multipolygon is one.
    pub polygon: usize,
    /// Whether it is a hole, not the polygon's outer ring.
    pub hole: bool,
}

/// A geometry that gave records.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    /// Its place among the file's geometries, from 0.
    pub(crate) number: u32,
    /// The position after its last record.
    pub(crate) end: u32,
}

/// The records of one file: rows of integers, each with a label.
///
/// They are reached by position. That is a record's id too, unless some were left out or the rows of several
/// outlines were interleaved: [`Self::id_of`] gives the id in any case.
#[derive(Clone, Debug, Default)]
pub struct Records {
    pub(crate) name: String,
    pub(crate) width: usize,
    pub(crate) values: Vec<i128>,
    pub(crate) lines: Vec<u32>,
    /// Whether `lines` are the rows of a table in memory, counted from 0.
    pub(crate) is_in_memory: bool,
    /// Empty if the records have no labels.
    pub(crate) labels: Vec<u32>,
    pub(crate) label_names: Vec<String>,
    pub(crate) rings: Vec<Ring>,
    /// For messages that give a place in the file's units.
    pub(crate) grid: Grid,
    /// Empty for a table of numbers.
    pub(crate) features: Vec<Feature>,
    /// Whether the labels are only the geometries' numbers.
    pub(crate) is_numbered: bool,
    /// From position to id, and back. Both are empty while each record's id is its position.
    pub(crate) ids: Vec<u32>,
    pub(crate) positions: Vec<u32>,
    pub(crate) id_count: usize,
    /// For each label of the file in order, its number here if it has records left.
    pub(crate) file_labels: Vec<Option<u32>>,
    pub(crate) minimized: Vec<usize>,
    /// Which of the input's files this is.
    pub(crate) file: usize,
    pub(crate) skips_invalid: bool,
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

    /// The rings of the polygons that the records came from; none for a table of edges.
    pub fn rings(&self) -> &[Ring] {
        &self.rings
    }

    /// The ring that the record at `position` is a vertex or an edge of.
    pub fn ring_of(&self, position: usize) -> Option<&Ring> {
        self.rings.get(self.rings.partition_point(|ring| ring.records.end <= position))
    }

    /// The id in its file of the record at `position`.
    pub fn id_of(&self, position: usize) -> usize {
        self.ids.get(position).map_or(position, |&id| id as usize)
    }

    /// The position of the record with this id, unless there is none or it was left out.
    pub fn position_of(&self, id: usize) -> Option<usize> {
        let position = if self.ids.is_empty() { id } else { *self.positions.get(id)? as usize };
        (position < self.len()).then_some(position)
    }

    /// How many ids the file has, with those of the records that were left out.
    pub fn id_count(&self) -> usize {
        self.id_count
    }

    pub(crate) fn set_ids(&mut self, ids: Vec<u32>) {
        self.positions = vec![u32::MAX; if ids.is_empty() { 0 } else { self.id_count }];
        ids.iter().zip(0..).for_each(|(&id, position)| self.positions[id as usize] = position);
        self.ids = ids;
    }

    /// Whether some id of the file is not the position of a record.
    pub fn is_renumbered(&self) -> bool {
        !self.ids.is_empty() || self.id_count != self.len()
    }

    /// For each label of the file in order, its number, unless all its records were left out.
    pub fn file_labels(&self) -> impl Iterator<Item = Option<usize>> {
        self.file_labels.iter().map(|label| label.map(|label| label as usize))
    }

    /// Whether less is better in number `column` of a record: see [`Reading::minimize`](crate::Reading::minimize).
    pub fn is_minimized(&self, column: usize) -> bool {
        self.minimized.contains(&column)
    }

    /// Names a record in a message: `record 3 (line 5)`.
    pub fn describe(&self, id: usize) -> String {
        format!("record {} ({})", self.id_of(id), self.line_name(self.lines[id]))
    }

    pub(crate) fn line_name(&self, line: u32) -> String {
        format!("{} {line}", if self.is_in_memory { "row" } else { "line" })
    }

    /// Whether the records are gathered into geometries or labels.
    pub(crate) fn has_shapes(&self) -> bool {
        self.is_labelled() || !self.features.is_empty()
    }

    /// Names the geometry that a record came from, if it came from one.
    pub(crate) fn feature_name(&self, position: usize) -> Option<String> {
        let feature =
            self.features.get(self.features.partition_point(|feature| feature.end as usize <= position))?;
        let label = self.label_name(self.label_of(position)).filter(|_| !self.is_numbered);
        Some(feature_name(feature.number as usize, label))
    }

    /// Drops the records at `positions`, which are whole rings. The others keep their ids.
    pub(crate) fn leave_out(&mut self, positions: &[usize]) {
        let mut stays = vec![true; self.len()];
        positions.iter().for_each(|&position| stays[position] = false);
        let mut kept_before = vec![0];
        stays
            .iter()
            .for_each(|&stays| kept_before.push(kept_before[kept_before.len() - 1] + usize::from(stays)));

        self.set_ids((0..self.len()).filter(|&at| stays[at]).map(|at| self.id_of(at) as u32).collect());
        keep(&mut self.values, &stays, self.width);
        keep(&mut self.lines, &stays, 1);
        keep(&mut self.labels, &stays, 1);
        self.features.retain(|feature| stays[feature.end as usize - 1]);
        self.features.iter_mut().for_each(|feature| feature.end = kept_before[feature.end as usize] as u32);
        self.rings.retain(|ring| stays[ring.records.start]);
        let mut polygons = 0;
        for ring in &mut self.rings {
            polygons += usize::from(!ring.hole);
            ring.polygon = polygons - 1;
            ring.records = kept_before[ring.records.start]..kept_before[ring.records.end];
        }
        self.drop_unused_labels();
    }

    /// Numbers the labels by their first appearance among the records that there are.
    pub(crate) fn drop_unused_labels(&mut self) {
        let mut old_names = std::mem::take(&mut self.label_names);
        let mut numbers = vec![None; old_names.len()];
        for label in &mut self.labels {
            let old = *label as usize;
            *label = *numbers[old].get_or_insert_with(|| {
                self.label_names.push(std::mem::take(&mut old_names[old]));
                self.label_names.len() as u32 - 1
            });
        }
        self.file_labels.iter_mut().for_each(|label| *label = label.and_then(|old| numbers[old as usize]));
    }

    /// An error that names their file.
    pub fn refuse(&self, message: impl Display, help: impl Display) -> InputError {
        InputError::new(&self.name, message, help)
    }
}

/// Keeps the items of the records that stay, where each has `width`.
fn keep<T>(items: &mut Vec<T>, stays: &[bool], width: usize) {
    let mut places = 0..;
    items.retain(|_| places.next().is_some_and(|place: usize| stays[place / width]));
}
