//! Windows: the stretches into which eastward rays cut a segment. There are at most 3n.
//!
//! Let the foot q lie from its end p strictly between east and north-east. Say that a point *covers* those that lie
//! from it between west and south-west. What q covers and what covers p is a parallelogram, and is empty. Between
//! that, the line of s, and p's two rays lie two triangles, one to the south of q and one to the north.
//!
//! If a ray of p misses s, then s ends in that triangle, or another segment does, for it can leave neither across s nor
//! across the parallelogram. The last such end, towards the north in the one triangle and towards the south-east in the
//! other, sees s to its east. So q has a window between the rays of p. The window's *anchor* is the point that covers
//! all that the whole window covers, and no more. It covers p, and q covers it.
//!
//! So the end that the anchor finds in its [eighth](crate::proximity::eighths), its *lead*, is nearer to p than q is,
//! and at most √5/2 d from q. It is of p's side, so it is from 1 to √5/2 times d from s.

use meshwright_gen::movements::{previous, sort_by_key};
use meshwright_gen::{Int, Maybe, dimensions, exchange, record, select, side};

use super::half;
use super::rays::Ray;
use crate::plane::{Fraction, Point, foot};
use crate::proximity::eighths::{Site, along, first_in_eighth};
use crate::proximity::segments::Ends;

record! {
    pub struct Window {
        /// From south to north.
        pub segment: Ends,
        pub label: Int,
        /// Rounded to the west, which leaves what it covers of the grid.
        pub anchor: Point,
    }

    /// A window, with what it knows of its lead.
    pub struct Lead {
        pub window: Window,
        pub label: Int,
        /// How far [`along`] the eighth the lead lies.
        pub along: Int,
        /// √5 times the distance from the lead to the segment, rounded down.
        pub depth: Int,
    }
}

impl Window {
    /// Those of the segments that face the eighth. The first half of the mesh gives the rays' hits, and the second the
    /// segments' northern ends.
    pub fn between(Ray { end, other, hit }: Ray) -> Maybe<Window> {
        let (all, y) = (dimensions(), end.point.y);
        let own = (!end.is_absent & other.y.lt(y), [other, end.point], end.tag);
        let (present, [one, other], label) = select(side(half()), &own, &(hit.present, hit.shape, hit.label));
        let segment = select(one.y.lt(other.y), &[one, other], &[other, one]);
        let way = segment[1] - segment[0];
        let faces = present & way.x.lt(0) & (way.x + way.y).gt(0);
        let ((is_absent, segment, top), label) = sort_by_key(all, &(!faces, segment, y), &label);

        let [south, north] = segment;
        let below = previous(all, &Maybe::everywhere(Maybe::new(top.lt(north.y), top)));
        let bottom = select(below.present & below.value.present, &below.value.value, &south.y);
        let (lean, height) = ((south.x - north.x).max(0), (north.y - south.y).max(1));
        let x = north.x + (lean * (north.y - top).max(0)).div_rem(height).0 - (top - bottom);
        // An anchor to the west of the grid covers nothing.
        let range = south.x.range();
        let present = !is_absent & bottom.lt(top) & x.ge(Int::from(range.least().clone()));
        Maybe::new(
            present,
            Window { segment, label, anchor: Point::new(x.within_if(present, &range), bottom) },
        )
    }
}

/// The leads of the windows in the first half of the mesh, among the ends.
pub fn lead(Maybe { present, value: window }: Maybe<Window>, end: Site) -> Maybe<Lead> {
    // An anchor covers an end at its own place only from a later PE.
    let anchor = Site { is_absent: true.into(), point: exchange(half(), &window.anchor), ..end };
    let found = exchange(half(), &first_in_eighth(dimensions(), select(side(half()), &anchor, &end)));
    let (present, (point, label)) = (present & found.present & !side(half()), found.value);
    let Fraction { n, d } = foot(window.segment[0], window.segment[1], point).distance_squared;
    let squares = ((point - window.anchor).length_squared() * 5).range();
    let depth = (n * 5).div_rem(d.max(1)).0.within_if(present, &squares).sqrt();
    Maybe::new(present, Lead { window, label, along: along(point), depth })
}

impl Lead {
    /// At most d, if the window holds the foot: the depth is at most 5/2 d.
    pub fn least_distance(self) -> Int {
        (self.depth * 51) >> 7
    }
}
