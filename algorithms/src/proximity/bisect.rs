//! Sorts segments into [`clusters`] that lie close together, by halving each block with a line.

use meshwright_gen::movements::{broadcast, minimum_by, offset, reduce, sort, sums};
use meshwright_gen::{Int, Maybe, Scalar, Var};
use meshwright_gen::{count_down, count_up, dimensions, if_any, select, when};

use super::clusters;
use super::cuts::Cuttable;
use super::gaps::Item;
use super::segments::Ends;
use crate::plane::Point;

pub fn into_clusters(segment: Item<Ends>) -> Item<Ends> {
    let held = Var::new(segment);
    count_down(clusters::level(), dimensions(), |dimension| {
        let segment = held.get();
        let key = middle(segment.shape, normal(dimension + 1, segment));
        let (is_absent, _, shape, label) =
            sort(dimension + 1, &(!segment.present, key, segment.shape, segment.label));
        held.set(Item { present: !is_absent, label, shape });
    });
    held.get()
}

/// Twice the product of `normal` with its middle.
fn middle([start, stop]: Ends, normal: Point) -> Int {
    (start + stop).dot(normal)
}

/// The vector along the longest segment of the block.
pub fn longest(level: impl Into<Scalar>, segment: Item<Ends>) -> Point {
    let along = segment.shape[1] - segment.shape[0];
    let own = Maybe::new(segment.present, (along.length_squared(), along));
    minimum_by(level, &own, |one, other| one.0.gt(other.0)).value.1
}

/// The normal of a line across the block's longer side, unless far more than √n of its n segments cross that. Then the
/// other axis and the longest segment are tried too.
fn normal(level: Scalar, segment: Item<Ends>) -> Point {
    let [start, stop] = segment.shape;
    let sum = start + stop;
    let sides = [sum.x, -sum.x, sum.y, -sum.y]
        .map(|side| select(segment.present, &side, &Int::from(side.range().least().clone())));
    let [east, west, north, south] =
        reduce(level, &sides, |one, other| [0, 1, 2, 3].map(|k| one[k].max(other[k])));
    let is_wide = (east + west).ge(north + south);
    let axis = Point::new(is_wide, !is_wide);

    let tolerated = Int::from(Scalar::from(2) << (level >> 1));
    let (best, fewest) = (Var::new(axis), Var::new(Int::from(Scalar::from(2) << level)));
    let slant = longest(level, segment).turned();
    count_up(0, 3, |attempt| {
        let is_open = fewest.get().gt(tolerated);
        if_any(is_open, || {
            let later = select(Int::from(attempt).eq(1), &slant, &axis.turned());
            let normal = select(Int::from(attempt).eq(0), &axis, &later);
            let count = crossings(level, segment, normal);
            when(is_open & count.lt(fewest.get()), || {
                best.set(normal);
                fewest.set(count);
            });
        });
    });
    best.get()
}

/// How many of the block's segments cross the line with this `normal` that halves it.
fn crossings(level: Scalar, segment: Item<Ends>, normal: Point) -> Int {
    let (is_absent, key) = sort(level, &(!segment.present, middle(segment.shape, normal)));
    let is_median = offset(level).eq((Scalar::from(1) << level) >> 1);
    let median = broadcast(level, &Maybe::new(is_median & !is_absent, key));
    let [least, greatest] = segment.shape.extent(normal).map(|end| end * 2);
    let crosses = segment.present & median.present & least.lt(median.value) & median.value.lt(greatest);
    sums(level, &Int::from(crosses)).total
}
