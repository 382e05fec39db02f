//! Half of a hull by searching for each bridge, where a block can broadcast quickly (Miller and Stout 1988,
//! section III). Nothing moves, and equal points may stay.
//!
//! The left chain's edges clear all points on the right up to the bridge, and none after it, so a search finds
//! the bridge's left end. Each vertex on the right then sees from that end alone whether it is the other.
//!
//! On buses the search halves its range at each step. Through trees a broadcast takes Θ(log n), and Θ(log n) of them
//! one behind another take no longer, so a step cuts the range by that factor (III-A and III-B): Θ(log³ n / log log n)
//! in all. Section V joins log^(1/3) n blocks at once. As a power of two that is 2 on every machine of up to 2^63
//! PEs, so here it is this same algorithm.

use meshwright_gen::movements::{any, broadcast, offset, stream, union};
use meshwright_gen::{Bool, Int, Maybe, Scalar, Var};
use meshwright_gen::{
    count_down, count_up, dimensions, equal, if_uniform, machine, phase, record, select, side, when,
};
use meshwright_isa::Feature;

use super::chain::{Link, Rules, Run};
use super::half::Half;
use crate::plane::Point;

record! {
    /// The chain's edge over a PE's point. Past the chain's last vertex it has no length.
    pub struct Edge {
        from: Point,
        to: Point,
    }
}

impl Edge {
    fn clears(self, half: &Half, point: Point) -> Bool {
        half.clears(self.from, self.to - self.from, point)
    }
}

/// The chain of each run of points, which must be in order.
pub fn chain_by_search(half: &Half, point: Point, run: Run) -> Link<Point, Point> {
    let (edge, is_on_chain, before) =
        (Var::new(Edge { from: point, to: point }), Var::new(Bool::from(true)), Var::new(point));
    count_up(0, dimensions(), |dimension| {
        let (level, own, takes_part) = (dimension + 1, edge.get(), run.is_split_by(dimension));
        let (is_left, is_right) = (takes_part & !side(dimension), takes_part & side(dimension));
        let place = phase("search", || {
            let search =
                if machine().network.has(Feature::Trees) { first_blocked_by_stream } else { first_blocked };
            search(half, dimension, Maybe::new(is_left, own), Maybe::new(is_right, point))
        });
        phase("bridge", || {
            let is_start = offset(level).eq(place);
            let from = broadcast(level, &Maybe::new(is_start, point)).value;
            let stays = own.clears(half, from) | equal(&own.from, &own.to);
            let is_end = is_right
                & is_on_chain.get()
                & stays
                & !Edge { from: before.get(), to: point }.clears(half, from);
            let to = broadcast(level, &Maybe::new(is_end, point)).value;

            when(is_left & offset(level).ge(place) | is_right & !stays, || {
                edge.set(Edge { from, to });
                is_on_chain.set(is_start);
            });
            when(is_end, || {
                before.set(from);
                is_on_chain.set(!equal(&from, &to));
            });
        });
    });
    let Edge { from, to } = edge.get();
    Link { is_on_chain: is_on_chain.get(), from, edge: Maybe::new(!equal(&from, &to), to - from) }
}

/// The place in the block of the first edge on the left that fails to clear a point on the right, by halving.
fn first_blocked(half: &Half, dimension: Scalar, edge: Maybe<Edge>, point: Maybe<Point>) -> Int {
    let (level, place) = (dimension + 1, Var::new(Int::from(0)));
    let edge = Maybe::new(edge.present, (edge.value.from, edge.value.to - edge.value.from));
    count_down(0, dimension, |bit| {
        let Maybe { present, value: (from, way) } =
            broadcast(level, &edge.filter(offset(level).eq(place.get() | bit.low_bits())));
        let is_blocked = any(level, present & point.present & !half.clears(from, way, point.value));
        place.update(|place| select(is_blocked, &place, &(place | (Scalar::from(1) << bit))));
    });
    place.get()
}

/// As [`first_blocked`], finding Θ(log log n) bits of the place at a time from evenly spaced probes.
fn first_blocked_by_stream(half: &Half, dimension: Scalar, edge: Maybe<Edge>, point: Maybe<Point>) -> Int {
    let (level, place, one) = (dimension + 1, Var::new(Int::from(0)), Scalar::from(1));
    let digit_bits = dimensions().max(2).ilog2();
    let digit_starts: u32 = (0..dimensions()).step_by(digit_bits as usize).map(|bit| 1 << bit).sum();
    let find_digit = |bit: Scalar| {
        let probes = (dimension - bit).min(digit_bits).between(1, digit_bits.into()).low_bits();
        let (first, blocked) = (place.get() | bit.low_bits(), Var::new(Int::from(0)));
        stream(
            level,
            probes,
            |k| edge.filter(offset(level).eq(first | k << bit)),
            |k, probe| {
                let blocks = probe.present & point.present & !probe.value.clears(half, point.value);
                blocked.update(|so_far| so_far | Int::from(one << k).only_if(blocks));
            },
        );
        // The answers are a bit each, so they go back side by side in one number.
        let (blocked, before) = (union(level, blocked.get()), place.get());
        count_up(0, probes, |k| {
            place.update(|place| select(blocked.bit(k), &place, &(before | (k + 1) << bit)))
        });
    };
    count_down(0, dimension, |bit| if_uniform(!(one << bit & digit_starts).eq(0), || find_digit(bit)));
    place.get()
}
