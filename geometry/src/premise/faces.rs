//! Polygons with holes: that each is valid, and that their insides are apart.
//!
//! Both checks sweep the edges and note what lies just above each.

use super::segments::{Sets, by_label, none_overlap, polygon, sorted_ends};
use super::sweep::{Edge, Vertex, pair, place, sweep};
use crate::{InputError, Records, Ring};

const MEND: &str = "a valid polygon's rings meet only at single points, and its holes lie inside it; \
                    GIS tools mend one with `make valid`";
const APART: &str = "polygons may share edges and vertices, but no part of their insides";

/// Each WKT or GeoJSON polygon is valid by the OGC's rules, and the parts of one label do not overlap. Rings
/// may wind either way, repeat a vertex and touch each other at points.
pub fn valid_polygons(records: &Records) -> Result<(), InputError> {
    let (mut parts, mut part_of) = (vec![Vec::new(); records.label_count()], vec![0; records.len()]);
    for rings in records.rings().chunk_by(|one, other| one.polygon == other.polygon) {
        let edges = valid_polygon(records, rings)?;
        edges.iter().for_each(|edge| part_of[edge.id] = rings[0].polygon);
        parts[records.label_of(edges[0].id)].push(edges);
    }
    let mut several = parts.iter().filter(|parts| parts.len() > 1);
    several.try_for_each(|parts| apart(records, &parts.concat(), |id| part_of[id]))
}

/// Each label's segments bound a region, which may have holes and several parts, and no two regions overlap.
/// They may share edges, whole or in part.
pub fn insides_apart(records: &Records) -> Result<(), InputError> {
    let mut owner: Vec<_> = (0..records.len()).map(|id| records.label_of(id)).collect();
    for rings in records.rings().chunk_by(|one, other| one.polygon == other.polygon) {
        valid_polygon(records, rings)?.iter().for_each(|edge| owner[edge.id] = rings[0].polygon);
    }
    let boundaries = by_label(records);
    boundaries.iter().try_for_each(|edges| closed(records, edges))?;
    apart(records, &boundaries.concat(), |id| owner[id])
}

fn closed(records: &Records, edges: &[Edge]) -> Result<(), InputError> {
    let ends = sorted_ends(edges);
    let Some(&[(at, k), ..]) = ends.chunk_by(|one, other| one.0 == other.0).find(|ends| ends.len() % 2 == 1)
    else {
        return Ok(());
    };
    let (id, at) = (edges[k].id, place(records, at));
    let message =
        format!("{} is not closed: {} has a loose end at {at}", polygon(records, id), records.describe(id));
    Err(records.refuse(message, "give each edge of each polygon once, with the polygon's label"))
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
                    let [one, other] = [first.id, last.id].map(|id| polygon(records, id));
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

/// Checks one polygon, and gives its edges that have a length.
fn valid_polygon(records: &Records, rings: &[Ring]) -> Result<Vec<Edge>, InputError> {
    let invalid = |why: String| {
        records.refuse(format!("{} is not valid: {why}", polygon(records, rings[0].records.start)), MEND)
    };
    let mut edges = Vec::new();
    for Ring { records: ids, .. } in rings {
        let following = |id: usize| if id + 1 == ids.end { ids.start } else { id + 1 };
        let (before, edge) =
            (edges.len(), |id| Edge::new(id, records.point(id), records.point(following(id))));
        edges.extend(ids.clone().map(edge).filter(|edge| !edge.is_point()));
        if edges.len() == before {
            return Err(invalid(format!("the ring of {} is a single point", records.describe(ids.start))));
        }
    }
    let ring_of = |edge: &Edge| rings.partition_point(|ring| ring.records.end <= edge.id);
    // For each edge, the innermost ring round what lies just above it. The outer ring is ring 0.
    let first = rings[0].records.start;
    let mut around = vec![None; rings[rings.len() - 1].records.end - first];
    let (mut touching, mut cut) = (Sets::new(rings.len()), None);
    sweep(records, &edges, MEND, |Vertex { at, below, arriving, leaving, .. }| {
        none_overlap(records, at, leaving, MEND)?;
        let seen = |one, other| format!("{}: see {}", place(records, at), pair(records, one, other));
        let mut met: Vec<_> = arriving.iter().chain(leaving).collect();
        met.sort_by_key(|edge| edge.id);
        let passes: Vec<_> = met.chunk_by(|one, other| ring_of(one) == ring_of(other)).collect();
        if let Some(pass) = passes.iter().find(|pass| pass.len() > 2) {
            return Err(invalid(format!("a ring touches itself at {}", seen(pass[0], pass[2]))));
        }
        for two in passes.windows(2) {
            if !touching.join(ring_of(two[0][0]), ring_of(two[1][0])) {
                cut.get_or_insert_with(|| seen(two[0][0], two[1][0]));
            }
        }
        let mut inside = below.and_then(|below| around[below.id - first]);
        for edge in leaving {
            inside = match (inside, ring_of(edge)) {
                (None, 0) => Some(0),
                (Some(0), 0) => None,
                (Some(0), hole) => Some(hole),
                (Some(hole), ring) if hole == ring => Some(0),
                (other, ring) => {
                    let why = match (other, ring) {
                        (Some(_), 1..) => "a hole lies in another",
                        _ => "a hole lies outside the outer ring",
                    };
                    let start = Edge { id: rings[other.unwrap_or(0)].records.start, ..*edge };
                    let (at, both) = (place(records, at), pair(records, edge, &start));
                    return Err(invalid(format!("{why} at {at}: see {both}")));
                }
            };
            around[edge.id - first] = inside;
        }
        Ok(())
    })?;
    // Rings that cross at their vertices also touch twice, so this fault is named last.
    cut.map_or(Ok(edges), |at| Err(invalid(format!("rings that touch cut its inside in two at {at}"))))
}
