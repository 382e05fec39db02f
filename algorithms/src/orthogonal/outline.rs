//! Polygons with axis-parallel edges, in any order and direction, as sums of quadrants: one at each corner.
//!
//! Sorting the edges' ends brings together the two that meet at each vertex. A place is inside a polygon if an
//! odd number of its corners lie to the lower left, so one dominance count orients every corner.

use meshwright_gen::movements::{next, run_starts, sort, sums_in_runs};
use meshwright_gen::{Bool, Int, Maybe, dimensions, exchange, index, phase, record, select};
use meshwright_geometry::{Input, InputError, premise};

use super::slabs::sweep;
use crate::outputs::{LEADS, Output};
use crate::{copies::copies, plane::Point, setup::Setup, sweep::slits};

/// An edge takes a PE for each end.
pub const ENDS: usize = 2;

/// The polygons of the first file are valid, with axis-parallel edges.
pub fn check(input: &Input) -> Result<(), InputError> {
    premise::axis_parallel(&input.files[0])?;
    premise::valid_polygons(&input.files[0])
}

record! {
    /// A vertex at which a polygon's boundary turns.
    pub struct Turn {
        /// The ways in which its two edges leave it.
        pub goes_east: Bool,
        pub goes_north: Bool,
        /// Whether the polygon lies between them.
        pub is_convex: Bool,
    }

    /// What a PE holds: the polygons' vertices by label, then any other points by id, then nothing. Each vertex
    /// or point takes two PEs.
    pub struct Outline {
        pub is_absent: Bool,
        pub is_point: Bool,
        /// A polygon's label, or a point's id.
        pub owner: Int,
        pub point: Point,
        /// Present in the first of a corner's two PEs.
        pub turn: Maybe<Turn>,
    }
}

/// How to take a vertex at which two quadrants of a polygon touch.
#[derive(Clone, Copy, PartialEq)]
pub enum Pinch {
    /// As two convex corners.
    Parted,
    /// As two concave corners, so that the polygon can grow there without overlapping itself.
    Joined,
}

/// A coordinate that keeps each polygon's apart from those of the others.
pub fn within_label(label: Int, coordinate: Int) -> Int {
    (label << coordinate.range().bits()) + coordinate
}

impl Outline {
    /// From the loaded edges, and the points of a second file.
    pub fn loaded(setup: &Setup, is_point: Bool, pinch: Pinch) -> Outline {
        phase("find corners", || {
            let [x1, y1, x2, y2] = setup.numbers();
            let (mut owner, mut ends) =
                (select(is_point, &index(), &setup.label()), [Point::new(x1, y1), Point::new(x2, y2)]);
            if slits::closes_slits(setup) {
                // The points' ids come after all labels, so they stay where they are.
                let stretch = slits::close(dimensions(), setup.present(), owner, ends);
                (owner, ends) = (stretch.group, stretch.points());
            }
            let (end, (present, is_point, owner, [one, other])) =
                copies(ENDS, &(setup.present(), is_point, owner, ends));
            let (point, way) = select(end.eq(0), &(one, other - one), &(other, one - other));
            let is_absent = !present | way.is_zero() & !is_point;
            let leaving = (way.x.ne(0), !way.is_backward());
            let (is_absent, is_point, owner, point, (is_level, goes_north)) =
                sort(dimensions(), &(is_absent, is_point, owner, point, leaving));

            let (partner_is_level, goes_east) = exchange(0, &(is_level, goes_north));
            // At a pinch four edges end, in two pairs of PEs: south and north, then west and east.
            let is_pinch = if slits::closes_slits(setup) {
                let starts = run_starts(dimensions(), &(is_absent, is_point, owner, point));
                let goes_on =
                    exchange(0, &!next(dimensions(), &Maybe::everywhere(starts)).unwrap_or(&true.into()));
                !is_absent & !index().bit(0) & (!starts | goes_on)
            } else {
                false.into()
            };
            let is_corner = !is_absent & !is_level & partner_is_level | is_pinch;
            let place = Point::new(within_label(owner, point.x), point.y);
            let holds_south_west =
                sweep(dimensions(), place, (is_corner, Bool::from(false)), |slab, is_corner, is_odd| {
                    is_odd ^ slab.lower_left_sum(&Int::from(is_corner)).bit(0)
                });
            let turn = Turn { goes_east, goes_north, is_convex: holds_south_west ^ (goes_east | goes_north) };
            let is_convex = Bool::from(pinch == Pinch::Parted);
            let at_pinch =
                Turn { goes_east: is_level ^ holds_south_west ^ is_convex, goes_north: is_level, is_convex };
            let turn = select(is_pinch, &at_pinch, &turn);
            Outline { is_absent, is_point, owner, point, turn: Maybe::new(is_corner, turn) }
        })
    }

    /// The sign of the quadrant to the upper right of the PE's corner; 0 without one.
    pub fn sign(&self) -> Int {
        let Turn { goes_east, goes_north, is_convex } = self.turn.value;
        Int::from(1).negated_if(goes_east ^ goes_north ^ !is_convex).only_if(self.turn.present)
    }

    /// Outputs, as `name`, the sum of `share` for each polygon and point, in the PE that is marked `leads`.
    pub fn output_sums(&self, name: Output, share: Int) {
        let starts = run_starts(dimensions(), &(self.is_absent, self.is_point, self.owner));
        LEADS.write(starts & !self.is_absent);
        name.write(sums_in_runs(dimensions(), starts, &share).total);
    }
}
