//! The hulls of all sets by quickhull (Eddy 1977), with every edge split at once by a scan (Blelloch 1990).
//!
//! The points are sorted counterclockwise, so those beyond an edge lie between its ends. The farthest becomes a corner. The
//! triangles that can still hold corners lose three quarters of their area in each round, so on a grid there are no more
//! rounds than a coordinate has bits, and one.

use meshwright_gen::movements::{run_starts, scan_runs, sort};
use meshwright_gen::{
    Bool, Int, Maybe, Record, Var, dimensions, equal, index, less, lesser, phase, select, while_any,
};

use super::wrap::{Corner, flipped};
use crate::plane::Point;

/// The greatest and the least point of each run.
fn ends_of_runs(starts: Bool, point: Point) -> (Point, Point) {
    let range = point.x.range();
    let [lowest, highest] = [range.least(), range.greatest()].map(|end| Point::new(end.clone(), end.clone()));
    let widen = |one: &(Point, Point), other: &(Point, Point)| {
        (select(less(&one.0, &other.0), &other.0, &one.0), lesser(&one.1, &other.1))
    };
    scan_runs(dimensions(), starts, &(point, point), &(lowest, highest), widen).total
}

/// The corners, in order of label and then counterclockwise from the greatest; and where each set starts. With only one
/// set, `ends` are its greatest point and its least.
pub fn quickhull(point: Maybe<Point>, label: Int, ends: Option<(Point, Point)>) -> (Maybe<Corner>, Bool) {
    let all = dimensions();
    let ends_of = |is_absent: Bool, label: Int, point: Point| {
        ends.unwrap_or_else(|| ends_of_runs(run_starts(all, &(is_absent, label)), point))
    };
    let loaded = (!point.present, label, point.value, index());
    let (is_absent, label, is_lower, point, id) = phase("sort", || {
        let (is_absent, label, point, id) = if ends.is_some() { loaded } else { sort(all, &loaded) };
        let (greatest, least) = ends_of(is_absent, label, point);
        let is_lower = (point - least).turns_left_to(greatest - least)
            | equal(&point, &least) & !equal(&point, &greatest);
        let mask = |is_lower: Bool| Int::from(is_lower) - 1;
        let (is_absent, label, is_lower, key, id) =
            sort(all, &(is_absent, label, is_lower, flipped(point, mask(is_lower)), id));
        (is_absent, label, is_lower, flipped(key, mask(is_lower)), id)
    });

    phase("split edges", || {
        let (greatest, least) = ends_of(is_absent, label, point);
        let edge = Var::new(select(is_lower, &(least, greatest), &(greatest, least)));
        let is_corner = Var::new(run_starts(all, &(label, is_lower)) & !is_absent);
        let height = || {
            let (from, to) = edge.get();
            (point - from).cross(to - from).max(0).only_if(!is_absent)
        };
        let heights = Var::new(height());
        while_any(
            || heights.get().ne(0),
            || {
                // Of the farthest the first is taken, which is no point within an edge.
                let (own, higher) = ((heights.get(), point), |one: &(Int, Point), other: &(Int, Point)| {
                    select(one.0.lt(other.0), other, one)
                });
                let highest = scan_runs(all, is_corner.get(), &own, &own.zeroed(), higher);
                let (before, after) = (highest.before, highest.after);
                let is_ahead = after.0.gt(own.0.max(before.0));
                let is_here = !is_ahead & own.0.gt(before.0);
                edge.update(|(from, to)| {
                    let passed = select(is_here, &point, &select(before.0.ne(0), &before.1, &from));
                    select(is_ahead, &(from, after.1), &(passed, to))
                });
                is_corner.update(|known| known | is_here);
                heights.set(height());
            },
        );
        (
            Maybe::new(is_corner.get(), Corner { id, point, next: edge.get().1 }),
            run_starts(all, &(is_absent, label)),
        )
    })
}
