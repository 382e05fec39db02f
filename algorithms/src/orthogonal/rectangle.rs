//! Rectangles with axis-parallel sides, and their corners, one to a PE.

use meshwright_gen::{Bool, Int, Maybe, record, select};

use crate::copies::copies;
use crate::{plane::Point, setup::Setup};

/// A rectangle takes a PE for each corner.
pub const CORNERS: usize = 4;

record! {
    /// A closed rectangle, which may be flat.
    pub struct Rectangle {
        pub low: Point,
        pub high: Point,
    }

    /// A corner of a rectangle.
    pub struct Corner {
        pub point: Point,
        pub is_east: Bool,
        pub is_north: Bool,
    }
}

impl Rectangle {
    /// The box round the PE's record, be it a rectangle, a segment or a point.
    pub fn loaded(setup: &Setup) -> Maybe<Rectangle> {
        let [x1, y1, x2, y2] = setup.numbers();
        let (low, high) = (Point::new(x1.min(x2), y1.min(y2)), Point::new(x1.max(x2), y1.max(y2)));
        Maybe::new(setup.present(), Rectangle { low, high })
    }

    /// The PE's record, which is a rectangle or a point.
    pub fn as_given(setup: &Setup) -> Rectangle {
        let [x1, y1, x2, y2] = setup.numbers();
        Rectangle { low: Point::new(x1, y1), high: Point::new(x2, y2) }
    }

    /// Whether the two share a point.
    pub fn meets(self, other: Rectangle) -> Bool {
        let (Rectangle { low, high }, Rectangle { low: other_low, high: other_high }) = (self, other);
        low.x.le(other_high.x) & other_low.x.le(high.x) & low.y.le(other_high.y) & other_low.y.le(high.y)
    }

    /// Corner `number`, from 0 to 3. The first is the lowest.
    pub fn corner(self, number: Int) -> Corner {
        let (is_east, is_north) = (number.bit(0), number.bit(1));
        let point = Point::new(
            select(is_east, &self.high.x, &self.low.x),
            select(is_north, &self.high.y, &self.low.y),
        );
        Corner { point, is_east, is_north }
    }
}

impl Corner {
    /// The corners of the loaded rectangles, with a part of the mesh for each kind.
    pub fn loaded(setup: &Setup) -> Maybe<Corner> {
        let (number, rectangle) = copies(CORNERS, &Rectangle::loaded(setup));
        Maybe::new(rectangle.present, rectangle.value.corner(number))
    }

    /// A rectangle is the sum of the quadrants to the upper right of its corners, with these signs.
    pub fn sign(self) -> Int {
        Int::from(1).negated_if(self.is_east ^ self.is_north)
    }
}

/// `point` on a grid twice as fine, moved one step diagonally: east or west, and north or south.
pub fn nudged(point: Point, is_east: Bool, is_north: Bool) -> Point {
    let step = |is_forward: Bool| Int::from(1).negated_if(!is_forward);
    Point::new(point.x * 2 + step(is_east), point.y * 2 + step(is_north))
}
