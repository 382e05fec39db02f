//! What a kernel knows when it is compiled, and the inputs that it can ask for. `load` fills them by name.

use meshwright_gen::banks::{pick, unfolded};
use meshwright_gen::movements::{any, broadcast};
use meshwright_gen::{Bool, Int, Maybe, Range, dimensions, index, input, machine};
use meshwright_geometry::{Input, Kind, Labels, Schema};
use meshwright_isa::Image;

use crate::plane::Point;
use crate::{Arrangement, CompileOptions};

pub const PRESENT: &str = "present";
pub const RECORDS: &str = "records";
pub const FIRST_RECORDS: &str = "first_records";
pub const LABEL: &str = "label";
pub const LABELLED: &str = "labelled";
pub const POLYGON: &str = "polygon";
pub const RING_START: &str = "ring_start";
pub const PARAMETER_GIVEN: &str = "parameter.given";
pub const SECOND: &str = "second";
pub const PARAMETER: [&str; 3] = ["parameter.0", "parameter.1", "parameter.2"];
pub const QUERY: [&str; 3] = ["query.0", "query.1", "query.2"];
pub const COORD_BITS_NOTE: &str = "coord_bits";
pub const DIMENSIONS_NOTE: &str = "dimensions";
pub const ARRANGEMENT_NOTE: &str = "arrangement";
pub const LABELS_NOTE: &str = "labels";

/// Whether only bank 0 of an input is used.
pub fn is_loaded_once(input: &str) -> bool {
    PARAMETER.contains(&input)
        || QUERY.contains(&input)
        || [PARAMETER_GIVEN, RECORDS, FIRST_RECORDS, LABELLED].contains(&input)
}

/// The inputs that hold a record's numbers. Both files use the same.
pub fn columns(first_file: Schema) -> &'static [&'static str] {
    match first_file.kind {
        Kind::PointsUpTo4D => &["x", "y", "z", "w"],
        kind => kind.columns(),
    }
}

/// All that a kernel may depend on besides the machine.
#[derive(Debug)]
pub struct Setup {
    pub arrangement: Arrangement,
    pub options: CompileOptions,
    pub coord_bits: u32,
    /// How many numbers a record of the first file has. Only points of `maxima` vary in this.
    pub width: usize,
    /// If not, the kernel need not ask for labels. The papers' methods always do.
    pub may_have_labels: bool,
    /// Whether the program would be wrong for records with labels, which the problem allows.
    ignores_labels: bool,
    columns: &'static [&'static str],
}

impl Setup {
    /// For the method that `options` name.
    pub fn new(
        first_file: Schema,
        arrangement: Arrangement,
        is_direct: bool,
        options: CompileOptions,
        coord_bits: u32,
        input: Option<&Input>,
    ) -> Setup {
        let columns = columns(first_file);
        let is_free = arrangement == Arrangement::Any;
        let ignores_labels = is_free
            && is_direct
            && first_file.labels == Labels::Optional
            && input.is_some_and(|input| !input.files[0].is_labelled());
        Setup {
            may_have_labels: is_free && !ignores_labels,
            ignores_labels,
            arrangement,
            options,
            coord_bits,
            width: input.map_or(columns.len(), |input| input.files[0].width()),
            columns,
        }
    }

    /// Whether the kernel is compiled as the method with this name.
    pub fn is_method(&self, name: &str) -> bool {
        self.options.method.as_deref() == Some(name)
    }

    pub fn annotate(&self, image: &mut Image) {
        image.notes.insert(COORD_BITS_NOTE.into(), self.coord_bits.to_string());
        if self.width < self.columns.len() {
            image.notes.insert(DIMENSIONS_NOTE.into(), self.width.to_string());
        }
        if self.ignores_labels {
            image.notes.insert(LABELS_NOTE.into(), "none".into());
        }
        image.notes.extend(self.arrangement.flag().map(|flag| (ARRANGEMENT_NOTE.into(), flag.into())));
    }

    /// Whether the PE holds a record. Records fill the PEs from index 0, so a record's id is its PE's index.
    pub fn present(&self) -> Bool {
        if is_counted() { is_among(RECORDS) } else { input(PRESENT, Range::unsigned(1)).ne(0) }
    }

    /// Whether the record is from the second file, whose records follow those of the first.
    pub fn is_second(&self) -> Bool {
        if is_counted() {
            self.present() & !is_among(FIRST_RECORDS)
        } else {
            input(SECOND, Range::unsigned(1)).ne(0)
        }
    }

    /// The record's label, numbered by first appearance.
    pub fn label(&self) -> Int {
        input(LABEL, Range::unsigned(dimensions()))
    }

    /// Whether the only file has labels, where the PE holds a record.
    pub fn is_labelled(&self) -> Bool {
        input_of_pe(LABELLED, Range::unsigned(1)).ne(0)
    }

    /// The number of the polygon that the record is from. Each part of a multipolygon has one, and so has each label
    /// of a table of edges.
    pub fn polygon(&self) -> Int {
        input(POLYGON, Range::unsigned(dimensions()))
    }

    /// Whether the record is the first of a ring.
    pub fn starts_ring(&self) -> Bool {
        input(RING_START, Range::unsigned(1)).ne(0)
    }

    /// Whether the problem's flag is given.
    pub fn has_parameter(&self) -> Bool {
        let is_given = input_of_pe(PARAMETER_GIVEN, Range::unsigned(1)).ne(0);
        unfolded(|| any(dimensions(), is_given))
    }

    /// Number `k` of the record; 0 where there is none. A record with too few repeats its own, so a point among
    /// segments or rectangles is one of no extent.
    pub fn number(&self, k: usize) -> Int {
        input(self.columns[k], Range::signed(self.coord_bits))
    }

    /// The record's first numbers.
    pub fn numbers<const N: usize>(&self) -> [Int; N] {
        std::array::from_fn(|k| self.number(k))
    }

    pub fn point(&self) -> Point {
        let [x, y] = self.numbers();
        Point { x, y }
    }

    /// The numbers of the problem's flag, which the host gives to the first PE alone.
    pub fn parameter<const N: usize>(&self) -> [Int; N] {
        let numbers = std::array::from_fn(|k| input_of_pe(PARAMETER[k], Range::signed(self.coord_bits)));
        unfolded(|| broadcast(dimensions(), &Maybe::new(index().eq(0), numbers)).value)
    }

    /// The same numbers, which the host gives to every PE.
    pub fn parameter_in_each_pe<const N: usize>(&self) -> [Int; N] {
        std::array::from_fn(|k| input_of_pe(QUERY[k], Range::signed(self.coord_bits)))
    }
}

/// An input that is loaded into bank 0 alone, and holds for all the banks of its PE.
fn input_of_pe(name: &str, range: Range) -> Int {
    pick(&input(name, range), 0)
}

/// Whether a count in each PE takes fewer words than a mark in each bank.
fn is_counted() -> bool {
    machine().fold > (dimensions() + 1).div_ceil(machine().word_bits)
}

/// Whether the PE is among the first that the input `count` numbers.
fn is_among(count: &str) -> Bool {
    index().lt(input_of_pe(count, Range::unsigned(dimensions() + 1)))
}
