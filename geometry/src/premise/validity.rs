//! Whether one polygon is valid: by the OGC's rules, except that a ring may reach a hole by a slit. A slit is a
//! stretch that the boundary runs along twice, with the inside on both sides.
//!
//! The checks sweep the edges, and note what lies just above each.

use std::collections::HashMap;

use super::predicates::Point;
use super::segments::{Sets, overlap, sorted_ends};
use super::sweep::{Edge, Vertex, pair, place, sweep};
use crate::{InputError, Records, Ring};

const FIX: &str =
    "rings may meet only at single points, and holes lie inside; GIS tools fix a polygon with `make valid`";

/// The edges of some rings, but for those of no length.
pub(super) fn ring_edges(records: &Records, rings: &[Ring]) -> Vec<Edge> {
    let edges = rings.iter().flat_map(|Ring { records: ids, .. }| {
        let following = |id: usize| if id + 1 == ids.end { ids.start } else { id + 1 };
        ids.clone().map(move |id| Edge::new(id, records.point(id), records.point(following(id))))
    });
    edges.filter(|edge| !edge.is_point()).collect()
}

/// An even number of the edges end at each point.
pub(super) fn closed(records: &Records, edges: &[Edge]) -> Result<(), InputError> {
    let ends = sorted_ends(edges);
    let Some(&[(at, k), ..]) = ends.chunk_by(|one, other| one.0 == other.0).find(|ends| ends.len() % 2 == 1)
    else {
        return Ok(());
    };
    let message = format!("{} has a loose end at {}", records.describe(edges[k].id), place(records, at));
    Err(records.refuse(message, "give each edge of each polygon once, with the polygon's label"))
}

/// The two edges of each slit that ends at or passes a vertex.
fn slits<'a>(vertex: &Vertex<'a>) -> impl Iterator<Item = &'a [Edge]> {
    let bundles =
        [vertex.arriving, vertex.leaving].into_iter().flat_map(|edges| edges.chunk_by(Edge::is_in_line_with));
    bundles.filter(|bundle| bundle.len() > 1)
}

fn spike(records: &Records, at: Point, slit: &[Edge]) -> InputError {
    records.refuse(
        format!("it doubles back at {}: see {}", place(records, at), pair(records, &slit[0], &slit[1])),
        FIX,
    )
}

/// Closed edges, in any order and direction, bound a region. They do not say which ring they are of, so any two
/// may touch.
pub(super) fn valid_boundary(records: &Records, edges: &[Edge]) -> Result<(), InputError> {
    let mut is_inside_above = HashMap::new();
    sweep(records, edges, FIX, |vertex| {
        let Vertex { at, below, arriving, leaving, owner } = vertex;
        let mut is_inside = below.is_some_and(|below| is_inside_above[&below.id]);
        for bundle in leaving.chunk_by(Edge::is_in_line_with) {
            match bundle.len() {
                1 => is_inside = !is_inside,
                2 if is_inside => {}
                _ => return Err(overlap(records, at, bundle, FIX)),
            }
            is_inside_above.extend(bundle.iter().map(|edge| (edge.id, is_inside)));
        }
        match (arriving.len() + leaving.len(), slits(&vertex).next()) {
            (0, _) => Err(records
                .refuse(format!("{} is a point apart from its edges", records.describe(owner.id)), FIX)),
            (2, Some(slit)) => Err(spike(records, at, slit)),
            (_, Some(_)) => Ok(()),
            (_, None) => {
                let rank = |edges: &[Edge], passing: &Edge| {
                    edges.iter().position(|edge| edge == passing).unwrap_or(0)
                };
                match arriving.iter().find(|edge| edge.right != at) {
                    Some(passing) if (rank(arriving, passing) + rank(leaving, passing)) % 2 == 1 => {
                        Err(records.refuse(
                            format!("{} cross at {}", pair(records, passing, &owner), place(records, at)),
                            FIX,
                        ))
                    }
                    _ => Ok(()),
                }
            }
        }
    })
}

/// An outer ring and its holes are a valid polygon.
pub(super) fn valid_rings(records: &Records, rings: &[Ring]) -> Result<(), InputError> {
    let invalid = |why: String| Err(records.refuse(why, FIX));
    let is_point =
        |ring: &&Ring| ring.records.clone().all(|id| records.point(id) == records.point(ring.records.start));
    if let Some(ring) = rings.iter().find(is_point) {
        return invalid(format!("the ring of {} is a single point", records.describe(ring.records.start)));
    }
    let ring_of = |edge: &Edge| rings.partition_point(|ring| ring.records.end <= edge.id);
    let goes_right = |edge: &Edge| records.point(edge.id) == edge.left;
    // For each edge, the innermost ring round what lies just above it. The outer ring is ring 0.
    let first = rings[0].records.start;
    let mut around = vec![None; rings[rings.len() - 1].records.end - first];
    let (mut touching, mut cut) = (Sets::new(rings.len()), None);
    sweep(records, &ring_edges(records, rings), FIX, |vertex| {
        let Vertex { at, below, arriving, leaving, .. } = vertex;
        let mut inside = below.and_then(|below| around[below.id - first]);
        let mut misplaced = None;
        for bundle in leaving.chunk_by(Edge::is_in_line_with) {
            inside = match (bundle, inside, ring_of(&bundle[0])) {
                ([one, other], Some(0), ring)
                    if ring_of(other) == ring && goes_right(one) != goes_right(other) =>
                {
                    inside
                }
                ([_, _, ..], ..) => return Err(overlap(records, at, bundle, FIX)),
                (_, None, 0) => Some(0),
                (_, Some(0), 0) => None,
                (_, Some(0), hole) => Some(hole),
                (_, Some(hole), ring) if hole == ring => Some(0),
                (_, other, ring) => {
                    misplaced.get_or_insert((other, ring, bundle[0]));
                    inside
                }
            };
            bundle.iter().for_each(|edge| around[edge.id - first] = inside);
        }

        let seen = |one, other| format!("{}: see {}", place(records, at), pair(records, one, other));
        let mut met: Vec<_> = arriving.iter().chain(leaving).collect();
        met.sort_by_key(|edge| edge.id);
        let mut slits: Vec<_> = slits(&vertex).collect();
        slits.sort_by_key(|slit| slit[0].id);
        let by_ring: Vec<_> = met.chunk_by(|one, other| ring_of(one) == ring_of(other)).collect();
        for edges in &by_ring {
            let from = |ring: usize| slits.partition_point(|slit| ring_of(&slit[0]) < ring);
            // A ring comes to a point once, and once more for each slit there.
            match (edges.len() / 2, &slits[from(ring_of(edges[0]))..from(ring_of(edges[0]) + 1)]) {
                (1, [slit, ..]) => return Err(spike(records, at, slit)),
                (visits, slits) if visits > slits.len() + 1 => {
                    return invalid(format!("a ring touches itself at {}", seen(edges[0], edges[2])));
                }
                _ => {}
            }
        }
        for two in by_ring.windows(2) {
            if !touching.join(ring_of(two[0][0]), ring_of(two[1][0])) {
                cut.get_or_insert_with(|| seen(two[0][0], two[1][0]));
            }
        }
        let Some((other, ring, edge)) = misplaced else { return Ok(()) };
        let why = if other.is_some() && ring > 0 {
            "a hole lies in another"
        } else {
            "a hole lies outside the outer ring"
        };
        let start = Edge { id: rings[other.unwrap_or(0)].records.start, ..edge };
        invalid(format!("{why} at {}: see {}", place(records, at), pair(records, &edge, &start)))
    })?;
    // Rings that cross at their vertices also touch twice, so this fault is named last.
    cut.map_or(Ok(()), |at| invalid(format!("rings that touch cut its inside in two at {at}")))
}
