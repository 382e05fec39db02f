//! Files of polygons: that each is closed or valid, and how their boundaries and insides meet.

use super::faults::{check_each, labels, shape_name, shapes};
use super::segments::{by_label, edges_of, only_at_ends, sorted_ends};
use super::sweep::{Edge, Vertex, pair, place, sweep};
use super::validity::{closed, ring_edges, valid_boundary, valid_rings};
use crate::{InputError, Records, Ring};

const APART: &str = "polygons may share edges and vertices, but no part of their insides";

/// Each polygon is valid by the OGC's rules, and the parts of one label do not overlap. Rings may wind either
/// way, repeat a vertex, touch each other at points and reach a hole by a slit.
pub fn valid_polygons(records: &Records) -> Result<(), InputError> {
    let invalid = |ids: &[usize], fault: InputError| {
        fault.within(format!("{} is not valid", shape_name(records, ids[0])))
    };
    if records.rings().is_empty() {
        closed_polygons(records)?;
        return check_each(records, labels(records), |ids| {
            valid_boundary(records, &edges_of(records, ids)).map_err(|fault| invalid(ids, fault))
        });
    }
    let parts_apart = |parts: &[&[Ring]]| match parts {
        [_] => Ok(()),
        _ => {
            let edges: Vec<_> = parts.iter().flat_map(|rings| ring_edges(records, rings)).collect();
            apart(records, &edges, |id| part_of(records, id))
        }
    };
    check_each(records, shapes(records), |ids| {
        let parts = parts(records, ids);
        let each_valid = parts.iter().try_for_each(|rings| match rings {
            // A table does not say which of its rings are holes.
            [_, _, ..] if records.features.is_empty() => valid_boundary(records, &ring_edges(records, rings)),
            _ => valid_rings(records, rings),
        });
        each_valid.and_then(|()| parts_apart(&parts)).map_err(|fault| invalid(ids, fault))
    })?;
    let is_several =
        |ids: &Vec<usize>| records.feature_name(ids[0]) != records.feature_name(ids[ids.len() - 1]);
    check_each(records, labels(records).into_iter().filter(is_several), |ids| {
        parts_apart(&parts(records, ids))
            .map_err(|fault| fault.within("features with one label are one polygon"))
    })
}

/// Each label's segments are closed: an even number of them end at each point. They may cross.
pub fn closed_polygons(records: &Records) -> Result<(), InputError> {
    if !records.rings().is_empty() {
        return Ok(());
    }
    check_each(records, labels(records), |ids| {
        let name = || format!("{} is not closed", shape_name(records, ids[0]));
        closed(records, &edges_of(records, ids)).map_err(|fault| fault.within(name()))
    })
}

/// Each label's segments bound a region, which may have holes and several parts, and no two regions or parts
/// overlap. They may share edges, whole or in part.
pub fn insides_apart(records: &Records) -> Result<(), InputError> {
    closed_polygons(records)?;
    apart(records, &by_label(records).concat(), |id| part_of(records, id))
}

/// Whether some valid polygon that was given by its vertices has a slit.
pub fn has_slits(records: &Records) -> bool {
    records.rings().chunk_by(|one, other| one.polygon == other.polygon).any(|rings| {
        let mut found = false;
        let swept = sweep(records, &ring_edges(records, rings), APART, |Vertex { leaving, .. }| {
            found |= leaving.windows(2).any(|two| two[0].is_in_line_with(&two[1]));
            Ok(())
        });
        found && swept.is_ok()
    })
}

/// Whether the segments of some label meet other than in twos, end to end: its rings touch, or have slits.
pub fn rings_touch(records: &Records) -> bool {
    by_label(records).iter().any(|edges| {
        sorted_ends(edges).windows(3).any(|three| three[0].0 == three[2].0)
            || only_at_ends(records, edges, APART).is_err()
    })
}

/// The rings of each polygon that starts among these records.
fn parts<'a>(records: &'a Records, ids: &[usize]) -> Vec<&'a [Ring]> {
    let rings = records.rings();
    let starts = ids.iter().filter_map(|id| rings.binary_search_by_key(id, |ring| ring.records.start).ok());
    let polygon = |at: usize| &rings[at..][..1 + rings[at + 1..].iter().take_while(|ring| ring.hole).count()];
    starts.filter(|&at| !rings[at].hole).map(polygon).collect()
}

/// The polygon that a record bounds; in a table of edges, its label.
fn part_of(records: &Records, id: usize) -> usize {
    records.ring_of(id).map_or(records.label_of(id), |ring| ring.polygon)
}

/// No point is inside two owners' boundaries.
fn apart(records: &Records, edges: &[Edge], owner: impl Fn(usize) -> usize) -> Result<(), InputError> {
    // For each edge, the floor of the region just above it, if there is one.
    let mut floors = std::collections::HashMap::<usize, Option<Edge>>::new();
    sweep(records, edges, APART, |Vertex { at, below, leaving, .. }| {
        let mut floor = below.and_then(|below| floors[&below.id]);
        for bundle in leaving.chunk_by(Edge::is_in_line_with) {
            let closes = |edge: &Edge| floor.is_some_and(|floor| owner(floor.id) == owner(edge.id));
            floor = match *bundle {
                [edge] if floor.is_none() => Some(edge),
                [edge] if closes(&edge) => None,
                [one, other] if closes(&one) => Some(other),
                [one, other] if closes(&other) => Some(one),
                _ => {
                    let last = bundle[bundle.len() - 1];
                    let first = floor.filter(|_| !closes(&last)).unwrap_or(bundle[0]);
                    let [one, other] = [first.id, last.id].map(|id| shape_name(records, id));
                    let other = if one == other { "itself".into() } else { other };
                    let (at, edges) = (place(records, at), pair(records, &first, &last));
                    return Err(records.refuse(format!("{one} overlaps {other} at {at}: see {edges}"), APART));
                }
            };
            floors.extend(bundle.iter().map(|edge| (edge.id, floor)));
        }
        Ok(())
    })
}
