//! Convex polygons: that each label is one, and that two are apart. Both take linear time.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::faults::{check_each, labels, shape_name};
use super::predicates::{Point, cross, turn};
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
    let names: Vec<_> = labels(records).iter().map(|ids| shape_name(records, ids[0])).collect();
    Err(records.refuse(
        format!("{} are not apart: they touch or overlap", names.join(" and ")),
        "this problem takes two polygons that share no point",
    ))
}

/// Whether each label's points stand together in the file, and are the corners of a convex polygon, once each.
pub fn lists_only_corners(records: &Records) -> bool {
    (0..records.len()).map(|id| records.label_of(id)).is_sorted()
        && polygons(records)
            .is_ok_and(|polygons| polygons.iter().map(Vec::len).sum::<usize>() == records.len())
}

/// Each label's corners, counterclockwise.
fn polygons(records: &Records) -> Result<Vec<Vec<Point>>, InputError> {
    let mut polygons = Vec::new();
    check_each(records, labels(records), |ids| {
        let starts_ring = |&&id: &&usize| records.ring_of(id).is_some_and(|ring| ring.records.start == id);
        let polygon = match ids[1..].iter().find(starts_ring) {
            Some(&start) => {
                let is_hole = records.ring_of(start).is_some_and(|ring| ring.hole);
                Err(format!(
                    "a {} starts at {}",
                    if is_hole { "hole" } else { "second part" },
                    records.describe(start)
                ))
            }
            None => corners(records, ids.to_vec()),
        };
        let not_convex = |why| {
            records.refuse(format!("{} is not convex: {why}", shape_name(records, ids[0])), BOUNDARY_ORDER)
        };
        polygon.map(|corners| polygons.push(corners)).map_err(not_convex)
    })?;
    Ok(polygons)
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
