//! The region common to a set of half-planes (Miller and Stout 1989, 7.3).
//!
//! Heights go by y, then falling x, so that no line is level. Every half-plane then bounds the region on the
//! right or on the left, and each kind makes a convex chain: by duality, half a hull. The left ones are
//! turned half round, so that one set of rules serves both. Wherever a right and a left edge share a height
//! they bound the region from above or below, and the tightest such bounds cut the two chains to length.

use meshwright_gen::movements::{any, compress, group, minimum_by, next, previous, run_starts, sort_by};
use meshwright_gen::{Bool, Int, Maybe, dimensions, index, phase, record, select, subroutine};

use super::chain::{Rules, Run, chain};
use crate::plane::{Point, Spot};

record! {
    /// The points p with `normal · p <= reach`.
    pub struct HalfPlane {
        pub normal: Point,
        pub reach: Int,
    }

    /// A height on one of the two chains, as that chain sees it.
    struct Height {
        is_left: Bool,
        /// Below all, at `spot`, or above all: -1, 0 or 1.
        beyond: Int,
        spot: Spot,
    }
}

/// What the PEs know of a region.
pub struct Region {
    pub is_empty: Bool,
    pub is_bounded: Bool,
    /// Its corners, counterclockwise, with gaps between them.
    pub corner: Maybe<Spot>,
    /// The half-planes on the two chains.
    pub side: Maybe<HalfPlane>,
}

impl HalfPlane {
    /// Where the two lines cross; `w` is above 0 if `other` is counterclockwise of this one.
    fn meet(self, other: HalfPlane) -> Spot {
        let scaled = (self.normal * other.reach - other.normal * self.reach).turned();
        Spot { scaled, w: self.normal.cross(other.normal) }
    }

    fn turned_if(self, condition: Bool) -> HalfPlane {
        HalfPlane { normal: self.normal.negated_if(condition), ..self }
    }

    /// Its reach, times a length of the normal of `other`, which is parallel.
    fn reach_beside(self, other: HalfPlane) -> Int {
        self.reach * (other.normal.x.abs() + other.normal.y.abs())
    }
}

fn turned_if(spot: Spot, condition: Bool) -> Spot {
    Spot { scaled: spot.scaled.negated_if(condition), ..spot }
}

/// A subroutine, since it is long and much used.
fn is_lower(one: Spot, other: Spot) -> Bool {
    let compare = |(one, other): (Spot, Spot)| {
        let rise = other.scaled * one.w - one.scaled * other.w;
        select(rise.y.ne(0), &rise.y.gt(0), &rise.x.lt(0))
    };
    subroutine(compare, (one, other))
}

impl Height {
    fn precedes(&self, other: &Height) -> Bool {
        let tier = |height: &Height| Int::from(height.is_left) * 3 + height.beyond;
        select(
            tier(self).ne(tier(other)),
            &tier(self).lt(tier(other)),
            &(self.beyond.eq(0) & is_lower(self.spot, other.spot)),
        )
    }
}

/// The right side of a region, from the bottom up. Its edges are the points where neighbouring lines meet.
struct Envelope;

impl Rules for Envelope {
    type Vertex = HalfPlane;
    type Edge = Spot;

    fn precedes(&self, one: HalfPlane, other: HalfPlane) -> Bool {
        one.normal.turns_left_to(other.normal)
    }

    fn edge(&self, from: HalfPlane, to: HalfPlane) -> Spot {
        from.meet(to)
    }

    fn is_sooner(&self, one: Spot, other: Spot) -> Bool {
        is_lower(one, other)
    }

    fn clears(&self, _: HalfPlane, corner: Spot, vertex: HalfPlane) -> Bool {
        vertex.normal.dot(corner.scaled).lt(vertex.reach * corner.w)
    }
}

/// The half-planes that the two chains keep, right ones first, each chain in order, left ones turned.
fn chains(given: Maybe<HalfPlane>) -> Maybe<(Bool, HalfPlane)> {
    let all = dimensions();
    let is_left = given.value.normal.is_backward();
    let record = (Int::from(!given.present) << 1 | is_left, given.value.turned_if(is_left));
    let (kind, plane) = phase("sort", || {
        sort_by(all, &record, |(kind, one), (other_kind, other)| {
            let turn = one.normal.cross(other.normal);
            let sooner =
                select(turn.ne(0), &turn.gt(0), &one.reach_beside(*other).lt(other.reach_beside(*one)));
            select(kind.ne(*other_kind), &kind.lt(*other_kind), &sooner)
        })
    });
    let distinct = phase("drop parallels", || {
        let before = previous(all, &Maybe::everywhere((kind, plane.normal)));
        let is_looser = before.present & before.value.0.eq(kind) & before.value.1.cross(plane.normal).eq(0);
        compress(all, &Maybe::new(kind.lt(2) & !is_looser, (kind.bit(0), plane)))
    });
    phase("envelopes", || {
        let run = Run::new(run_starts(all, &distinct.value.0) | !distinct.present);
        compress(all, &distinct.filter(chain(&Envelope, distinct.value.1, run).is_on_chain))
    })
}

pub fn region(given: Maybe<HalfPlane>) -> Region {
    let all = dimensions();
    let sides = chains(given);
    let (is_left, plane) = sides.value;
    phase("cut chains", || {
        let [before, after] = [previous(all, &sides), next(all, &sides)]
            .map(|side| Maybe::new(side.present & !(side.value.0 ^ is_left), side.value.1));
        let start = Maybe::new(before.present, before.value.meet(plane));
        let end = Maybe::new(after.present, plane.meet(after.value));

        let own = Height { is_left, beyond: (!end.present).into(), spot: end.value };
        let level =
            Height { is_left: !is_left, beyond: -own.beyond, spot: turned_if(end.value, true.into()) };
        let facing = group(all, &Maybe::new(sides.present, (own, plane)), &level, Height::precedes).above;
        let faces = sides.present & facing.present & (facing.value.0.is_left ^ is_left);
        let facing = facing.value.1.turned_if(true.into());
        let (tops, bottoms, clashes) =
            bounds([Maybe::new(faces, plane), after.filter(faces)], facing, is_left);
        let top = minimum_by(all, &tops, |one, other| is_lower(*one, *other));
        let bottom = minimum_by(all, &bottoms, |one, other| is_lower(*other, *one));
        let is_bounded = top.present & bottom.present;
        let is_empty = any(all, clashes) | is_bounded & is_lower(top.value, bottom.value);
        let is_point = is_bounded & !is_lower(bottom.value, top.value);

        let seen = |bound: Maybe<Spot>| Maybe::new(bound.present, turned_if(bound.value, is_left));
        let (floor, ceiling) = select(is_left, &(seen(top), seen(bottom)), &(seen(bottom), seen(top)));
        let is_below = |low: Maybe<Spot>, high: Maybe<Spot>| {
            !low.present | !high.present | is_lower(low.value, high.value)
        };
        let is_edge = sides.present & is_below(start, ceiling) & is_below(floor, end);
        let corner = seen(select(end.present & is_below(end, ceiling), &end, &ceiling)).filter(is_edge);
        let corner = select(is_point, &top.filter(index().eq(0)), &corner).filter(!is_empty);
        Region { is_empty, is_bounded, corner, side: Maybe::new(sides.present, plane.turned_if(is_left)) }
    })
}

/// What the two lines at a corner of one chain, with the line that faces them, say of the region: its top,
/// its bottom, or that it is empty. The lines are as the PE's own chain sees them; the answers are upright.
fn bounds(own: [Maybe<HalfPlane>; 2], facing: HalfPlane, is_left: Bool) -> (Maybe<Spot>, Maybe<Spot>, Bool) {
    let [one, other] = own.map(|Maybe { present, value: plane }| {
        let Spot { scaled, w } = plane.meet(facing);
        let spot = Spot { scaled: scaled.negated_if(w.lt(0) ^ is_left), w: w.abs() };
        let (crosses, closes_above) = (present & w.ne(0), w.gt(0) ^ is_left);
        let clashes = present & w.eq(0) & (plane.reach_beside(facing) + facing.reach_beside(plane)).lt(0);
        (Maybe::new(crosses & closes_above, spot), Maybe::new(crosses & !closes_above, spot), clashes)
    });
    let one_is_lower = is_lower(one.0.value, other.0.value);
    let top = select(one_is_lower, &one.0.or(&other.0), &other.0.or(&one.0));
    let bottom = select(one_is_lower, &other.1.or(&one.1), &one.1.or(&other.1));
    (top, bottom, one.2 | other.2)
}
