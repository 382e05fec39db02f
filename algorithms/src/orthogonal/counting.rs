//! Counts that are sums of dominance counts (Atallah and Goodrich 1985, 4.2).

use meshwright_gen::{Bool, Int, Maybe, Range, dimensions, select};

use super::rectangle::{CORNERS, Corner};
use super::slabs::sweep;
use crate::{copies::sum_of_copies, plane::Point};

/// Holds any count of PEs, or sum of their signs.
pub fn count_range() -> Range {
    Range::signed(dimensions() + 2)
}

/// Points against regions, each a sum of quadrants with signs. A point gets the number of regions that hold
/// it. A quadrant's corner gets a share, and a region's shares add up to the number of points in it.
///
/// A PE holds a `point`, or else a corner, which is [nudged](super::rectangle::nudged) off the points' grid; `sign` is 0 for none.
pub fn containment(point: Maybe<Point>, corner: Point, sign: Int) -> Int {
    let place = select(point.present, &(point.value * Int::from(2)), &corner);
    let count =
        sweep(dimensions(), place, ((point.present, sign), Int::from(0)), |slab, (is_point, sign), count| {
            let [points, signs] = slab.lower_left_sum(&[is_point.into(), sign]);
            (count + select(is_point, &signs, &points)).within(&count_range())
        });
    select(point.present, &count, &(count * sign))
}

/// How many other rectangles each one meets.
///
/// Along one axis, those that meet A are those that start before it ends, less those that end before it
/// starts. The product for two axes has four terms, in each of which a corner counts corners opposite to it.
pub fn others_met(corner: Maybe<Corner>) -> Int {
    let Corner { point, is_east, is_north } = corner.value;
    let kind = (corner.present, is_east, is_north);
    let place = Point::new(point.x * 2 + is_east, point.y * 2 + is_north);
    let count =
        sweep(dimensions(), place, (kind, Int::from(0)), |slab, (present, is_east, is_north), count| {
            let kinds = [!is_north, is_north]
                .map(|row| [!is_east, is_east].map(|col| Int::from(present & row & col)));
            let opposite = |pair: [Int; 2], is_second: Bool| select(is_second, &pair[0], &pair[1]);
            let found = opposite(slab.lower_left_sum(&kinds).map(|row| opposite(row, is_east)), is_north);
            (count + found).within(&count_range())
        });
    sum_of_copies(CORNERS, count * corner.value.sign()) - 1
}
