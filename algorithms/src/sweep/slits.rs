//! Closes slits: the stretches that a polygon's boundary runs along twice, with the inside on both sides.
//!
//! The edges' ends are sorted by polygon, by line, and along the line. An odd number of edges covers the stretch
//! from each end at an even place to the next, so those pairs are the true boundary. There are as many pairs as
//! edges, every end is in one, and where a slit was they have no length.

use meshwright_gen::movements::{offset, scan, sort_by};
use meshwright_gen::{Bool, Int, equal, exchange, less, phase, record, select, side};
use meshwright_geometry::{Input, premise};

use crate::copies::both_sides;
use crate::{Method, plane::Point, setup::Setup};

const NAME: &str = "slits";

/// A method from the papers, and the same for polygons that it does not take. Its kernel asks
/// [`closes_slits`] which it is.
pub const fn methods(plain: Method, refuses: fn(&Input) -> Option<&'static str>) -> [Method; 2] {
    [Method { refuses, ..plain }, Method { name: NAME, is_direct: true, ..plain }]
}

/// [`methods`] for a kernel that minds only slits, with a method for the PRAM too.
pub const fn methods_and(plain: Method, on_pram: Method) -> [Method; 3] {
    let [plain, closing] = methods(plain, has_slits);
    [plain, Method { refuses: has_slits, ..on_pram }, closing]
}

pub fn closes_slits(setup: &Setup) -> bool {
    setup.is_method(NAME)
}

pub fn has_slits(input: &Input) -> Option<&'static str> {
    premise::has_slits(&input.files[0]).then_some("rings with slits")
}

pub fn rings_touch(input: &Input) -> Option<&'static str> {
    premise::rings_touch(&input.files[0]).then_some("rings that touch or have slits")
}

record! {
    /// One end of an edge.
    pub struct End {
        is_absent: Bool,
        group: Int,
        pub at: Point,
        /// The way along its line.
        way: Point,
        /// The index of the PE that gave the edge.
        pub edge: Int,
        pub is_second: Bool,
    }
}

/// A piece of the boundary.
pub struct Stretch {
    pub group: Int,
    /// The lesser first.
    pub ends: [End; 2],
    /// The edge that it is part of, if it has a length.
    pub edge: Int,
}

impl Stretch {
    pub fn points(&self) -> [Point; 2] {
        self.ends.map(|end| end.at)
    }

    pub fn has_length(&self) -> Bool {
        !equal(&self.ends[0].at, &self.ends[1].at)
    }
}

/// The edges lie at the front of the first block of `level`, and fill at most half of it. Each of their PEs gets
/// a stretch, in order of group.
pub fn close(level: u32, present: Bool, group: Int, ends: [Point; 2]) -> Stretch {
    phase("close slits", || {
        let half = level.saturating_sub(1);
        let (is_second, own) = (side(half), (present, group, ends));
        let (present, group, [first, second]) = select(is_second, &exchange(half, &own), &own);
        let way = second - first;
        // Any line through it will do for an edge of no length.
        let way = select(way.is_zero(), &Point::new(1, 0), &way.negated_if(second.precedes(first)));
        let at = select(is_second, &second, &first);
        let end = sort_by(
            level,
            &End { is_absent: !present, group, at, way, edge: offset(half), is_second },
            is_sooner,
        );
        let covering = scan(level, &end.edge, &Int::from(0), |one, other| *one ^ *other).before;
        let [(lesser, _), (greater, edge)] = both_sides(&(end, covering));
        Stretch { group: lesser.group, ends: [lesser, greater], edge }
    })
}

fn is_sooner(one: &End, other: &End) -> Bool {
    let [key, other_key] = [one, other].map(|end| (end.is_absent, end.group));
    let turn = one.way.cross(other.way);
    let across = select(turn.ne(0), &turn, &one.way.cross(other.at - one.at));
    let by_place = select(across.ne(0), &across.gt(0), &one.at.precedes(other.at));
    select(equal(&key, &other_key), &by_place, &less(&key, &other_key))
}
