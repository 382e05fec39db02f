//! Segments, and the predicates that order them on a sweep line.
//!
//! Points are ordered by x, then y, as if the plane were sheared a little. So no segment is vertical: one that
//! runs straight up has its left end at the bottom, and "above" it is its western side.

use meshwright_gen::{Bool, Int, record, select, subroutine};

use crate::{plane::Point, setup::Setup};

record! {
    /// A segment from `left` to `right`.
    pub struct Segment {
        pub left: Point,
        pub right: Point,
        /// What the caller knows it by: an id or a label.
        pub tag: Int,
    }
}

/// The two ends of the PE's record, as they were written.
pub fn ends(setup: &Setup) -> [Point; 2] {
    let [x1, y1, x2, y2] = setup.numbers();
    [Point { x: x1, y: y1 }, Point { x: x2, y: y2 }]
}

impl Segment {
    /// The height of `point` above its line, times its length.
    pub fn height_of(self, point: Point) -> Int {
        (self.right - self.left).cross(point - self.left)
    }

    /// Whether it runs below `other`, given that both meet one sweep line and that they do not cross. They
    /// may touch.
    pub fn is_below(self, other: Segment) -> Bool {
        self.order(other).0
    }

    /// [`Segment::is_below`], and whether the two lie on one line.
    pub fn order(self, other: Segment) -> (Bool, Bool) {
        let starts_first = self.left.precedes(other.left);
        let (earlier, later) = select(starts_first, &(self, other), &(other, self));
        let at_start = earlier.height_of(later.left);
        let height = select(at_start.ne(0), &at_start, &earlier.height_of(later.right));
        (select(starts_first, &height.gt(0), &height.lt(0)), height.eq(0))
    }

    /// Whether each passes from one side of the other to the other side.
    pub fn crosses(self, other: Segment) -> Bool {
        let straddles = |(line, ends): (Segment, Segment)| {
            let (first, second) = (line.height_of(ends.left), line.height_of(ends.right));
            first.ne(0) & second.ne(0) & (first.lt(0) ^ second.lt(0))
        };
        let [one, other] = [self, other].map(|segment| Segment { tag: Int::from(0), ..segment });
        subroutine(straddles, (one, other)) & subroutine(straddles, (other, one))
    }
}
