//! The exact predicates of the host. Points are on the grid, so their differences fit an `i128`.

use std::cmp::Ordering;

use num_bigint::BigInt;

pub(super) type Point = [i128; 2];

/// The sign of the cross product of the vectors a→b and c→d: `Greater` if the second points to the left.
pub(super) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Ordering {
    let differences = [b[0] - a[0], d[1] - c[1], b[1] - a[1], d[0] - c[0]];
    if differences.iter().all(|&difference| i64::try_from(difference).is_ok()) {
        let [p, q, r, s] = differences;
        (p * q).cmp(&(r * s))
    } else {
        let [p, q, r, s] = differences.map(BigInt::from);
        (p * q).cmp(&(r * s))
    }
}

/// How the path a, b, c turns: `Greater` to the left, `Less` to the right.
pub(super) fn turn(a: Point, b: Point, c: Point) -> Ordering {
    cross([a, b], [a, c])
}
