//! Convex polygons on a PRAM, in O(1) (Atallah and Goodrich, two convex polygons).
//!
//! Their algorithms A and D shrink the polygons by √n at a step, testing a vertex of one against the whole of the
//! other by their Propositions 1 to 4. With n PEs, √n such tests fit at once. So here each of √n groups of PEs
//! takes an edge of one polygon, and finds by two or three steps of a √n-way search where the other faces it.
//!
//! Like the paper, this needs each polygon's vertices side by side, none of them straight or repeated. [`pram`](super::pram)
//! checks that.

use meshwright_gen::movements::broadcast;
use meshwright_gen::{Bool, Int, Maybe, Record, Var};
use meshwright_gen::{choose_by_any, dimensions, fetch, index, record, repeat, select, subroutine};

use super::polygons::Vertex;
use crate::plane::Point;

pub const METHOD: &str = "root-search";

record! {
    /// Where a polygon's vertices are.
    pub struct Ring {
        pub first: Int,
        pub size: Int,
        pub is_clockwise: Bool,
        /// The place of its greatest vertex, from which edges are in order of angle.
        pub greatest: Int,
    }

    /// A PE's own vertex, and what it knows of both polygons.
    pub struct Rings {
        pub present: Bool,
        pub is_second: Bool,
        /// Without its edges, where only a few PEs compute.
        pub vertex: Vertex,
        pub rings: [Ring; 2],
        pub searchers: Searchers,
    }
}

/// Whether `condition` holds in any PE.
pub fn anywhere(condition: Bool) -> Bool {
    choose_by_any(condition, || true.into(), || false.into())
}

/// The PEs that search: the first of the mesh, in as many groups as a group has PEs.
#[derive(Clone, Copy, Debug)]
pub struct Searchers {
    /// How many bits name a PE within its group, and a group among the others.
    group_bits: u32,
    /// Whether the other PEs only hold their vertices.
    pub is_few: bool,
}

impl Record for Searchers {
    fn map(&self, _: &mut dyn FnMut(Int) -> Int) -> Searchers {
        *self
    }
}

impl Searchers {
    pub fn all() -> Searchers {
        Searchers { group_bits: dimensions() / 2, is_few: false }
    }

    /// At most the `root`-th root of the PEs, but no fewer than four.
    pub fn few(root: u32) -> Searchers {
        Searchers { group_bits: (dimensions() / 2 / root).max(1), is_few: true }
    }

    /// How many of the first `size` numbers pass `test`, if those that do come first. Each PE of a group tests one number
    /// at a step; or with `by_groups` each group does, all of whose PEs then test alike.
    pub fn count_passing(self, by_groups: bool, size: Int, test: impl FnOnce(Int) -> Bool) -> Int {
        let (bits, steps) = (self.group_bits, dimensions().div_ceil(self.group_bits));
        let is_member = (index() >> (2 * bits)).eq(0);
        let (tester, pitch, level, speaks) = match by_groups {
            true => (
                index().bits(bits, bits),
                1u32 << bits,
                dimensions(),
                index().bits(0, bits).eq(0) & is_member,
            ),
            false => (index().bits(0, bits), 1, bits, is_member | Bool::from(!self.is_few)),
        };
        let (count, stride) = (Var::new(Int::from(0)), Var::new(Int::from(1u32 << (bits * (steps - 1)))));
        repeat(steps, || {
            let number = count.get() + (tester + 1) * stride.get() - 1;
            let passes = number.lt(size) & test(number.min(size - 1).within(&index().range()));
            let earlier_passes = tester.eq(0) | fetch(&passes, index() - pitch);
            let passed = broadcast(level, &Maybe::new(speaks & earlier_passes & !passes, tester)).value;
            count.update(|count| (count + passed * stride.get()).within(&index().range()));
            stride.update(|stride| stride >> bits);
        });
        count.get()
    }
}

impl Rings {
    /// The vertex of a polygon that is `steps`, up to twice round, counterclockwise from its greatest.
    pub fn vertex_at(&self, of_second: Bool, steps: Int) -> Vertex {
        let Ring { first, size, is_clockwise, greatest } = select(of_second, &self.rings[1], &self.rings[0]);
        let wrapped = |place: Int| place - size.only_if(place.ge(size));
        let steps = wrapped(steps);
        let place = wrapped(greatest + select(is_clockwise, &(size - steps), &steps));
        if !self.searchers.is_few {
            return fetch(&self.vertex, first + place);
        }
        let around = [wrapped(place + size - 1), wrapped(place + 1)];
        let [before, after] = select(is_clockwise, &[around[1], around[0]], &around);
        // Field by field, since packing would be work for the PE that holds them.
        let [before, point, after] = [before, place, after]
            .map(|place| self.vertex.point.map(&mut |part| fetch(&part, first + place)));
        let id = (first + place).within(&index().range());
        Vertex { point, id, incoming: point - before, outgoing: after - point }
    }

    /// Whether either polygon reaches past its one of `corners` into the gap that lies `across` from the first.
    pub fn enter(&self, corners: [Point; 2], across: Point) -> Bool {
        let enters = |of_second: Bool, point: Point| {
            across.negated_if(of_second).dot(point - select(of_second, &corners[1], &corners[0])).gt(0)
        };
        if !self.searchers.is_few {
            return anywhere(self.present & enters(self.is_second, self.vertex.point));
        }
        let [first, second] = [false, true].map(Bool::from).map(|of_second| {
            let steps = self.steps_to_touch(of_second, across.negated_if(of_second).turned());
            enters(of_second, self.vertex_at(of_second, steps).point)
        });
        first | second
    }

    fn size(&self, of_second: Bool) -> Int {
        select(of_second, &self.rings[1].size, &self.rings[0].size)
    }

    /// The steps to where a line that runs in `direction` touches a polygon, with the polygon on its left. The PEs
    /// of a group must ask alike.
    fn steps_to_touch(&self, of_second: Bool, direction: Point) -> Int {
        let search = |(rings, of_second, direction): (Rings, Bool, Point)| {
            rings.searchers.count_passing(false, rings.size(of_second), |steps| {
                !direction.has_lesser_angle(rings.vertex_at(of_second, steps).outgoing)
            })
        };
        subroutine(search, (*self, of_second, direction))
    }

    /// Turns a line round a polygon, for up to half a turn from `start`, and gives the vertex at which `goes_on` stops
    /// holding. That is asked of an edge, and of the way from it to where a parallel line touches the other polygon:
    /// on the same side, or if `is_opposed` on the opposite one.
    pub fn turn_while(
        &self,
        of_second: Bool,
        start: Point,
        is_opposed: Bool,
        goes_on: impl FnOnce(Point, Point) -> Bool,
    ) -> Vertex {
        let first = self.steps_to_touch(of_second, start);
        let turned = self.searchers.count_passing(true, self.size(of_second), |steps| {
            let Vertex { point, outgoing, .. } = self.vertex_at(of_second, first + steps);
            let touched =
                self.vertex_at(!of_second, self.steps_to_touch(!of_second, outgoing.negated_if(is_opposed)));
            start.turns_left_to(outgoing) & goes_on(outgoing, touched.point - point)
        });
        self.vertex_at(of_second, first + turned)
    }

    /// The same, where `goes_on` needs only the vertex.
    pub fn turn_alone(&self, of_second: Bool, start: Point, goes_on: impl FnOnce(Vertex) -> Bool) -> Vertex {
        let first = self.steps_to_touch(of_second, start);
        let turned = self.searchers.count_passing(false, self.size(of_second), |steps| {
            let vertex = self.vertex_at(of_second, first + steps);
            start.turns_left_to(vertex.outgoing) & goes_on(vertex)
        });
        self.vertex_at(of_second, first + turned)
    }
}
