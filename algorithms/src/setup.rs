//! What a kernel knows when it is compiled, and the inputs that it can ask for. `load` fills them by name.

use meshwright_gen::movements::broadcast;
use meshwright_gen::{Bool, Int, Maybe, Range, dimensions, index, input};
use meshwright_geometry::{Input, Kind};
use meshwright_isa::Image;

use crate::plane::Point;
use crate::{Arrangement, Problem};

pub const PRESENT: &str = "present";
pub const LABEL: &str = "label";
pub const PARAMETER: [&str; 3] = ["parameter.0", "parameter.1", "parameter.2"];
pub const COORD_BITS_NOTE: &str = "coord_bits";
pub const ARRANGEMENT_NOTE: &str = "arrangement";

/// The inputs that hold a record's numbers. A second file's records use the first of them.
pub fn columns(problem: &Problem) -> &'static [&'static str] {
    match problem.files[0].kind {
        Kind::PointsUpTo4D => &["x", "y", "z", "w"],
        kind => kind.columns(),
    }
}

/// All that a kernel may depend on besides the machine.
#[derive(Debug)]
pub struct Setup {
    pub arrangement: Arrangement,
    pub coord_bits: u32,
    columns: &'static [&'static str],
}

impl Setup {
    pub fn new(problem: &Problem, arrangement: Arrangement, coord_bits: u32, _: Option<&Input>) -> Setup {
        Setup { arrangement, coord_bits, columns: columns(problem) }
    }

    pub fn annotate(&self, image: &mut Image) {
        image.notes.insert(COORD_BITS_NOTE.into(), self.coord_bits.to_string());
        image.notes.extend(self.arrangement.flag().map(|flag| (ARRANGEMENT_NOTE.into(), flag.into())));
    }

    /// Whether the PE holds a record. Records fill the PEs from index 0, so a record's id is its PE's index.
    pub fn present(&self) -> Bool {
        input(PRESENT, Range::unsigned(1)).ne(0)
    }

    /// The record's label, numbered by first appearance.
    pub fn label(&self) -> Int {
        input(LABEL, Range::unsigned(dimensions()))
    }

    /// The record's first numbers; 0 where there is no record.
    pub fn numbers<const N: usize>(&self) -> [Int; N] {
        std::array::from_fn(|k| input(self.columns[k], Range::signed(self.coord_bits)))
    }

    pub fn point(&self) -> Point {
        let [x, y] = self.numbers();
        Point { x, y }
    }

    /// The numbers of the problem's flag, which the host gives to the first PE alone.
    pub fn parameter<const N: usize>(&self) -> [Int; N] {
        let numbers = std::array::from_fn(|k| input(PARAMETER[k], Range::signed(self.coord_bits)));
        broadcast(dimensions(), &Maybe::new(index().eq(0), numbers)).value
    }
}
