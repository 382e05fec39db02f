//! Segments that do not cross, as shapes to search among.

use meshwright_gen::{Bool, Int, Maybe, select, subroutine};

use super::cuts::Cuttable;
use super::gaps::{Item, Search};
use crate::plane::{Fraction, Point};
use crate::setup::Setup;

pub type Ends = [Point; 2];

/// The PE's record.
pub fn loaded(setup: &Setup) -> Item<Ends> {
    let [x1, y1, x2, y2] = setup.numbers();
    Item { present: setup.present(), label: setup.label(), shape: [Point::new(x1, y1), Point::new(x2, y2)] }
}

impl Cuttable for Ends {
    fn extent(self, normal: Point) -> [Int; 2] {
        let [one, other] = self.map(|end| end.dot(normal));
        [one.min(other), one.max(other)]
    }

    fn slant(self) -> Option<Point> {
        Some(self[1] - self[0])
    }
}

pub struct Segments;

impl Search for Segments {
    type Shape = Ends;
    /// The square of the distance.
    type Gap = Fraction;

    /// Segments that do not cross are nearest at an end of one.
    fn gap(one: Ends, other: Ends) -> Maybe<Fraction> {
        let [first, second] = [(one, other), (other, one)].map(|pair| subroutine(from_ends, pair));
        Maybe::everywhere(select(Self::is_less(second, first), &second, &first))
    }

    fn is_less(one: Fraction, other: Fraction) -> Bool {
        subroutine(|(one, other): (Fraction, Fraction)| one.lt(other), (one, other))
    }

    fn reach(gap: Fraction) -> Int {
        gap.n.div_rem(gap.d).0.sqrt() + 1
    }
}

/// The square of the distance from the nearer of `ends` to a segment.
fn from_ends((ends, [start, stop]): (Ends, Ends)) -> Fraction {
    let along = stop - start;
    let length_squared = along.length_squared();
    let [(to_end, height), (other_to_end, other_height)] = ends.map(|end| {
        let reach = along.dot(end - start);
        let to_end = (end - select(reach.gt(0), &stop, &start)).length_squared();
        (to_end, Maybe::new(reach.gt(0) & reach.lt(length_squared), along.cross(end - start).abs()))
    });
    // Both heights have one denominator, and so do both distances to an end.
    let to_end = to_end.min(other_to_end);
    let lower = height.unwrap_or(&other_height.value).min(other_height.unwrap_or(&height.value));
    let to_middle = Fraction { n: lower.square(), d: length_squared };
    let is_middle = (height.present | other_height.present) & to_middle.n.lt(to_end * length_squared);
    select(is_middle, &to_middle, &Fraction::whole(to_end))
}
