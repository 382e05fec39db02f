//! The hull and the diameter. The PE in row i and column j sees from the neighbours of vertices i and j alone
//! whether they bridge two chains, and just one pair does. So chains are joined in O(1).

use std::ops::Sub;

use meshwright_gen::movements::Scan;
use meshwright_gen::movements::first_row::{ask, levels, send, sums};
use meshwright_gen::{Direction, Int, Maybe, Record, Var};
use meshwright_gen::{col, count_up, equal, neighbour, phase, record, row, select, when};

use super::{least, of_last, once, sorted};
use crate::convex::chain::Rules;
use crate::convex::corners::{Corner, Member, Ranks};
use crate::convex::{half::Half, measures::output_hulls, pair::output_farthest};
use crate::{plane::Point, setup::Setup};

record! {
    /// A vertex of a chain and those on either side. At an end it stands for the one that is missing.
    struct Vertex {
        before: Point,
        point: Point,
        after: Point,
    }
}

fn chain(half: &Half, point: Maybe<Point>) -> Maybe<Vertex> {
    let own = point.value;
    let (is_on_chain, before, after) = (Var::new(point.present), Var::new(own), Var::new(own));
    count_up(0, levels(), |dimension| {
        let vertex =
            Maybe::new(is_on_chain.get(), Vertex { before: before.get(), point: own, after: after.get() });
        let apart = |within| (row() ^ col()) | within;
        let end = ask(&vertex.filter(!col().bit(dimension)), |left| {
            let (start, end) = (left.value, vertex.value);
            let inside = |other: Point| half.clears(start.point, end.point - start.point, other);
            let not_outside = |other: Point| !half.is_sooner(other - start.point, end.point - start.point);
            let is_tangent = (inside(start.before) | equal(&start.before, &start.point))
                & (inside(end.after) | equal(&end.after, &end.point))
                & not_outside(start.after)
                & not_outside(end.before);
            let is_facing = apart(dimension.low_bits()).eq((dimension + 1).low_bits());
            Maybe::new(is_facing & left.present & vertex.present & is_tangent, (own, col()))
        });
        let block = (dimension + 1).low_bits();
        let bridge =
            ask(&(), |()| Maybe::new(end.present & apart(block).eq(block), ((own, col()), end.value)));
        let ((start, first), (end, last)) = bridge.value;
        when(bridge.present, || {
            when(col().eq(first), || after.set(end));
            when(col().eq(last), || before.set(start));
            when(col().gt(first) & col().lt(last), || is_on_chain.set(false.into()));
        });
    });
    Maybe::new(is_on_chain.get(), Vertex { before: before.get(), point: own, after: after.get() })
}

/// The corners, and the corner before each, counterclockwise.
fn corners(setup: &Setup) -> (Maybe<Corner>, Point) {
    let listed = sorted(setup);
    let Maybe { present, value: (point, id) } = phase("drop duplicates", || {
        let is_new = col().eq(0) | !equal(&neighbour(Direction::West, 1, &listed.value.0), &listed.value.0);
        send(&listed.filter(is_new), sums(&Int::from(is_new)) - 1)
    });
    let [upper, lower] = [("upper hull", true), ("lower hull", false)].map(|(name, is_upper)| {
        phase(name, || chain(&Half { is_upper: is_upper.into() }, Maybe::new(present, point)))
    });
    phase("order corners", || {
        let ranks = Ranks::new(upper.present, lower.present & !equal(&lower.value.after, &point), |own| {
            let so_far = sums(own);
            let total = of_last(&so_far);
            Scan { before: so_far.zip(own, Int::sub), after: total.zip(&so_far, Int::sub), total }
        });
        let next = select(ranks.is_lower, &lower.value.after, &upper.value.before);
        let arrives_below = lower.present & col().ne(0);
        (
            ranks.corner(Member { label: 0.into(), point, id }, next, &col().range()),
            select(arrives_below, &lower.value.before, &upper.value.after),
        )
    })
}

pub fn hull(setup: &Setup) {
    let corner = corners(setup).0;
    phase("measure", || output_hulls(setup, corner, once(corner.present), |own| of_last(&sums(own))));
}

/// Each corner asks for the one at which a line opposite to its incoming edge touches the hull.
pub fn diameter(setup: &Setup) {
    let (Maybe { present, value: corner }, previous) = corners(setup);
    phase("farthest pair", || {
        let Member { point, id, .. } = corner.member;
        let (incoming, outgoing) = (point - previous, corner.next - point);
        let opposite = ask(&-incoming, |direction| {
            let touches = !direction.turns_left_to(incoming) & direction.turns_left_to(outgoing);
            // A flat hull has no such corner, and its other end serves.
            let is_other_end = corner.count.eq(2) & equal(&direction, &incoming);
            Maybe::new(present & select(corner.count.gt(2), &touches, &is_other_end), (point, id))
        });
        let length_squared = (point - opposite.value.0).length_squared().only_if(present & opposite.present);
        let (negated, ids) = least(&(-length_squared, [id, opposite.value.1]));
        output_farthest(-negated, ids);
    });
}
