//! Half of a hull as a kind of convex chain.

use meshwright_gen::{Bool, select};

use super::chain::Rules;
use crate::plane::Point;

/// The upper or the lower half of a hull, from its least point to its greatest.
pub struct Half {
    pub is_upper: Bool,
}

impl Rules for Half {
    type Vertex = Point;
    type Edge = Point;

    fn precedes(&self, one: Point, other: Point) -> Bool {
        one.precedes(other)
    }

    fn edge(&self, from: Point, to: Point) -> Point {
        to - from
    }

    fn is_sooner(&self, one: Point, other: Point) -> Bool {
        let (one, other) = select(self.is_upper, &(other, one), &(one, other));
        one.turns_left_to(other)
    }

    fn clears(&self, from: Point, edge: Point, vertex: Point) -> Bool {
        self.is_sooner(edge, vertex - from)
    }
}
