//! Convex polygons: that each label is one, and that two are apart. Both take linear time.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::predicates::{Point, cross, turn};
use crate::error::quote;
use crate::{InputError, Records};

const BOUNDARY_ORDER: &str =
    "list each polygon's vertices in order round it; `hull` finds the corners of any points";

/// Each label's points, in file order, go once round a convex polygon that has an area.
///
/// They may go either way, and there may be straight and repeated vertices.
pub fn convex(records: &Records) -> Result<(), InputError> {
    polygons(records).map(drop)
}

/// There are two convex polygons, and they share no point.
pub fn convex_apart(records: &Records) -> Result<(), InputError> {
    super::label_count(records, 2)?;
    let polygons = polygons(records)?;
    if an_edge_parts(&polygons[0], &polygons[1]) || an_edge_parts(&polygons[1], &polygons[0]) {
        return Ok(());
    }
    Err(records.refuse(
        format!("{} and {} are not apart: they touch or overlap", name(records, 0), name(records, 1)),
        "this problem takes two polygons that share no point",
    ))
}

fn name(records: &Records, label: usize) -> String {
    records.label_name(label).map_or("the polygon".into(), |name| format!("polygon {}", quote(name)))
}

/// Each label's corners, counterclockwise.
fn polygons(records: &Records) -> Result<Vec<Vec<Point>>, InputError> {
    let not_convex =
        |label, why| records.refuse(format!("{} is not convex: {why}", name(records, label)), BOUNDARY_ORDER);
    let mut members = vec![Vec::new(); records.label_count()];
    (0..records.len()).for_each(|id| members[records.label_of(id)].push(id));
    for ring in records.rings() {
        let (start, label) = (ring.records.start, records.label_of(ring.records.start));
        if members[label][0] != start {
            let what = if ring.hole { "hole" } else { "second part" };
            return Err(not_convex(label, format!("a {what} starts at {}", records.describe(start))));
        }
    }
    let polygon = |(label, ids)| corners(records, ids).map_err(|why| not_convex(label, why));
    members.into_iter().enumerate().map(polygon).collect()
}

fn corners(records: &Records, mut ids: Vec<usize>) -> Result<Vec<Point>, String> {
    ids.dedup_by_key(|id| records.point(*id));
    if matches!(ids[..], [first, .., last] if records.point(first) == records.point(last)) {
        ids.pop();
    }
    let count = ids.len();
    let around = |at: usize| [at + count - 1, at, at + 1].map(|at| records.point(ids[at % count]));
    let turns: Vec<_> = (0..count).map(around).map(|[a, b, c]| turn(a, b, c)).collect();
    if turns.iter().all(|&turn| turn == Equal) {
        return Err("it has no area".into());
    }
    // The least vertex is a corner of the hull, so its turn is the polygon's.
    let way = (0..count).min_by_key(|&at| records.point(ids[at])).map_or(Equal, |least| turns[least]);
    let mut reversals = 0;
    for (at, &turn) in turns.iter().enumerate() {
        let [before, here, after] = around(at);
        let reverses = (before < here) != (here < after);
        reversals += usize::from(reverses);
        let fault = match turn {
            Equal if reverses => "doubles back",
            _ if turn != Equal && turn == way.reverse() => "turns the other way",
            _ => continue,
        };
        return Err(format!("it {fault} at {}", records.describe(ids[at])));
    }
    if reversals > 2 {
        return Err("it winds round more than once".into());
    }
    let mut corners: Vec<_> =
        (0..count).filter(|&at| turns[at] != Equal).map(|at| records.point(ids[at])).collect();
    if way == Less {
        corners.reverse();
    }
    Ok(corners)
}

/// Whether all of `other` is strictly outside some edge of `polygon`, by rotating calipers.
fn an_edge_parts(polygon: &[Point], other: &[Point]) -> bool {
    let edge = |ring: &[Point], at: usize| [ring[at % ring.len()], ring[(at + 1) % ring.len()]];
    let further_in = |best: usize, at: usize| cross(edge(polygon, 0), [other[best], other[at]]) == Greater;
    let mut innermost = (0..other.len()).fold(0, |best, at| if further_in(best, at) { at } else { best });
    (0..polygon.len()).map(|at| edge(polygon, at)).any(|side| {
        while cross(side, edge(other, innermost)) == Greater {
            innermost = (innermost + 1) % other.len();
        }
        turn(side[0], side[1], other[innermost]) == Less
    })
}
