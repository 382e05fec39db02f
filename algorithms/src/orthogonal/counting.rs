//! Counts that are sums of dominance counts (Atallah and Goodrich 1985, 4.2).

use meshwright_gen::{Bool, Int, Maybe, Range, Record, dimensions, select};

use super::critical_points::lower_left;
use super::rectangle::{CORNERS, Corner};
use super::slabs::sweep;
use crate::{copies::sum_of_copies, merging::Merging, plane::Point};

/// Holds any count of PEs, or sum of their signs.
pub fn count_range() -> Range {
    Range::signed(dimensions() + 2)
}

/// Sums the `weights` of the points that are less in both x and y, and gives the sum that the PE would `pick`. Both
/// go by a point's `kind`.
pub fn count_lower_left<K: Record, W: Record>(
    merging: Merging,
    point: Point,
    kind: K,
    weights: impl Fn(&K) -> W,
    pick: impl Fn(&K, W) -> Int,
) -> Int {
    let add = |one: Int, other: Int| (one + other).within(&count_range());
    match merging {
        Merging::Bitonic => sweep(dimensions(), point, (kind, Int::from(0)), |slab, kind, count| {
            add(count, pick(&kind, slab.lower_left_sum(&weights(&kind))))
        }),
        Merging::Valiant => {
            let own = weights(&kind);
            pick(
                &kind,
                lower_left(dimensions().into(), point, &own, &own.zeroed(), |one, other| one.zip(other, add)),
            )
        }
    }
}

/// Points against regions, each a sum of quadrants with signs. A point gets the number of regions that hold
/// it. A quadrant's corner gets a share, and a region's shares add up to the number of points in it.
///
/// A PE holds a `point`, or else a corner, which is [nudged](super::rectangle::nudged) off the points' grid; `sign` is 0 for none.
pub fn containment(merging: Merging, point: Maybe<Point>, corner: Point, sign: Int) -> Int {
    let place = select(point.present, &(point.value * Int::from(2)), &corner);
    let count = count_lower_left(
        merging,
        place,
        (point.present, sign),
        |&(is_point, sign)| [is_point.into(), sign],
        |&(is_point, _), [points, signs]| select(is_point, &signs, &points),
    );
    select(point.present, &count, &(count * sign))
}

/// How many other rectangles each one meets.
///
/// Along one axis, those that meet A are those that start before it ends, less those that end before it
/// starts. The product for two axes has four terms, in each of which a corner counts corners opposite to it.
pub fn others_met(merging: Merging, corner: Maybe<Corner>) -> Int {
    let Corner { point, is_east, is_north } = corner.value;
    let kind = (corner.present, is_east, is_north);
    let place = Point::new(point.x * 2 + is_east, point.y * 2 + is_north);
    let opposite = |pair: [Int; 2], is_second: Bool| select(is_second, &pair[0], &pair[1]);
    let count = count_lower_left(
        merging,
        place,
        kind,
        |&(present, is_east, is_north)| {
            [!is_north, is_north].map(|row| [!is_east, is_east].map(|col| Int::from(present & row & col)))
        },
        |&(_, is_east, is_north), sums| opposite(sums.map(|row| opposite(row, is_east)), is_north),
    );
    sum_of_copies(CORNERS, count * corner.value.sign()) - 1
}
