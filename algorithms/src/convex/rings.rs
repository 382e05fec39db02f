//! Convex polygons on a PRAM, in O(1) (Atallah and Goodrich, two convex polygons).
//!
//! Their algorithms A and D shrink the polygons by √n at a step, testing a vertex of one against the whole of the
//! other by their Propositions 1 to 4. With n PEs, √n such tests fit at once. So here each of √n groups of PEs
//! takes an edge of one polygon, and finds by two or three steps of a √n-way search where the other faces it.
//!
//! Like the paper, this needs each polygon's vertices side by side, none of them straight or repeated. The mesh
//! checks that in O(1), and sorts other input as the other networks do.

use meshwright_gen::movements::broadcast;
use meshwright_gen::{Bool, Int, Maybe, Record, Var};
use meshwright_gen::{choose_by_any, dimensions, fetch, index, phase, record, repeat, select, subroutine};

use super::corners::Member;
use super::polygons::Vertex;
use crate::{plane::Point, setup::Setup};

pub const METHOD: &str = "root-search";

record! {
    /// Where a polygon's vertices are.
    struct Ring {
        first: Int,
        size: Int,
        is_clockwise: Bool,
        /// The place of its greatest vertex, from which edges are in order of angle.
        greatest: Int,
    }

    /// A PE's own vertex, and what it knows of both polygons.
    pub struct Rings {
        pub present: Bool,
        pub is_second: Bool,
        pub vertex: Vertex,
        rings: [Ring; 2],
    }
}

/// Whether `condition` holds in any PE.
pub fn anywhere(condition: Bool) -> Bool {
    choose_by_any(condition, || true.into(), || false.into())
}

/// The answer by `quick`, where that is the method and the input allows it, and else by `general`.
pub fn quick_or<R: Record>(
    setup: &Setup,
    members: Maybe<Member>,
    quick: impl FnOnce(Rings) -> R,
    general: impl FnOnce() -> R,
) -> R {
    if !setup.is_method(METHOD) || dimensions() < 2 {
        return general();
    }
    let Maybe { present, value: Member { label, point, id } } = members;
    let is_second = label.ne(0);
    let (own, is_mingled, firsts, sizes) = phase("find rings", || {
        let after = fetch(&Maybe::new(present, label), index() + 1);
        let goes_on = after.present & (index() + 1).lt(1u32 << dimensions());
        let is_mingled = anywhere(present & goes_on & after.value.lt(label));
        let is_last = present & !is_mingled & !(goes_on & after.value.eq(label));
        let ends = [!is_second, is_second]
            .map(|is_own| broadcast(dimensions(), &Maybe::new(is_last & is_own, index() + 1)).value);
        let (firsts, sizes) = ([Int::from(0), ends[0]], [ends[0], (ends[1] - ends[0]).max(1)]);

        let (first, last) = select(is_second, &(ends[0], ends[1] - 1), &(Int::from(0), ends[0] - 1));
        let around = [
            select(index().eq(first), &last, &(index() - 1)),
            select(index().eq(last), &first, &(index() + 1)),
        ];
        let [before, after] = around.map(|pe| fetch(&point, pe));
        (Vertex { point, id, incoming: point - before, outgoing: after - point }, is_mingled, firsts, sizes)
    });
    let bend = own.incoming.cross(own.outgoing);
    choose_by_any(is_mingled | present & bend.eq(0), general, || {
        let vertex =
            select(bend.lt(0), &Vertex { incoming: -own.outgoing, outgoing: -own.incoming, ..own }, &own);
        let is_greatest = present & vertex.outgoing.is_backward() & !vertex.incoming.is_backward();
        let rings = [0, 1].map(|k| {
            let (greatest, is_clockwise) =
                broadcast(dimensions(), &Maybe::new(is_greatest & label.eq(k), (index(), bend.lt(0)))).value;
            Ring { first: firsts[k], size: sizes[k], is_clockwise, greatest: greatest - firsts[k] }
        });
        quick(Rings { present, is_second, vertex, rings })
    })
}

/// How many bits name a PE within its group, and a group among the others.
fn seat_bits() -> u32 {
    dimensions() / 2
}

/// How many of the first `size` numbers pass `test`, if those that do come first. Each seat tests one number at a
/// step. The seats are the PEs of a group, or with `by_groups` the groups, all of whose PEs then test alike.
fn count_passing(by_groups: bool, size: Int, test: impl FnOnce(Int) -> Bool) -> Int {
    let (bits, steps) = (seat_bits(), dimensions().div_ceil(seat_bits()));
    let (seat, pitch, level, speaks) = match by_groups {
        true => (
            index().bits(bits, bits),
            1u32 << bits,
            dimensions(),
            index().bits(0, bits).eq(0) & (index() >> (2 * bits)).eq(0),
        ),
        false => (index().bits(0, bits), 1, bits, Bool::from(true)),
    };
    let (count, stride) = (Var::new(Int::from(0)), Var::new(Int::from(1u32 << (bits * (steps - 1)))));
    repeat(steps, || {
        let number = count.get() + (seat + 1) * stride.get() - 1;
        let passes = number.lt(size) & test(number.min(size - 1).within(&index().range()));
        let earlier_passes = seat.eq(0) | fetch(&passes, index() - pitch);
        let passed = broadcast(level, &Maybe::new(speaks & earlier_passes & !passes, seat)).value;
        count.update(|count| (count + passed * stride.get()).within(&index().range()));
        stride.update(|stride| stride >> bits);
    });
    count.get()
}

impl Rings {
    /// The vertex of a polygon that is `steps`, up to twice round, counterclockwise from its greatest.
    pub fn vertex_at(&self, of_second: Bool, steps: Int) -> Vertex {
        let Ring { first, size, is_clockwise, greatest } = select(of_second, &self.rings[1], &self.rings[0]);
        let wrapped = |place: Int| place - size.only_if(place.ge(size));
        let steps = wrapped(steps);
        let place = wrapped(greatest + select(is_clockwise, &(size - steps), &steps));
        fetch(&self.vertex, first + place)
    }

    fn size(&self, of_second: Bool) -> Int {
        select(of_second, &self.rings[1].size, &self.rings[0].size)
    }

    /// The steps to where a line that runs in `direction` touches a polygon, with the polygon on its left. The PEs
    /// of a group must ask alike.
    fn steps_to_touch(&self, of_second: Bool, direction: Point) -> Int {
        let search = |(rings, of_second, direction): (Rings, Bool, Point)| {
            count_passing(false, rings.size(of_second), |steps| {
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
        let turned = count_passing(true, self.size(of_second), |steps| {
            let Vertex { point, outgoing, .. } = self.vertex_at(of_second, first + steps);
            let touched =
                self.vertex_at(!of_second, self.steps_to_touch(!of_second, outgoing.negated_if(is_opposed)));
            start.turns_left_to(outgoing) & goes_on(outgoing, touched.point - point)
        });
        self.vertex_at(of_second, first + turned)
    }
}
