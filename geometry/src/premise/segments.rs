//! Segments that meet only at their ends, and those that form simple rings.

use super::faults::{check_each, labels, shape_name};
use super::predicates::Point;
use super::sweep::{Edge, describe_both, pair, place, sweep};
use crate::error::counted;
use crate::{InputError, Records};

const SPLIT: &str = "segments may meet only at ends of both: split them there, or move one";
const ONE_RING: &str = "each label's segments must form one closed ring that does not touch itself";

/// No two segments share a point that is not an end of both.
pub fn meet_only_at_ends(records: &Records) -> Result<(), InputError> {
    let edges: Vec<_> = (0..records.len()).map(|id| Edge::of(records, id)).collect();
    only_at_ends(records, &edges, SPLIT)
}

/// [`meet_only_at_ends`], among the segments of each label. Without labels there is nothing to check.
pub fn labels_meet_only_at_ends(records: &Records) -> Result<(), InputError> {
    let help = "segments of one label may meet only at ends of both: split them there, or relabel one";
    match records.is_labelled() {
        true => check_each(records, labels(records), |ids| {
            let named =
                |fault: InputError| records.feature_name(ids[0]).into_iter().fold(fault, InputError::within);
            only_at_ends(records, &edges_of(records, ids), help).map_err(named)
        }),
        false => Ok(()),
    }
}

/// Each label's segments, in any order and direction, form one simple ring. Different labels may cross.
pub fn simple_polygons(records: &Records) -> Result<(), InputError> {
    by_label(records).iter().try_for_each(|edges| {
        let not_simple = |why: String| {
            records.refuse(format!("{} is not simple: {why}", shape_name(records, edges[0].id)), ONE_RING)
        };
        one_ring(records, edges).map_err(not_simple)?;
        only_at_ends(records, edges, ONE_RING)
    })
}

/// No segment holds `point`, which the user gave as `flag`.
pub fn off_segments(records: &Records, point: [i128; 2], flag: &str) -> Result<(), InputError> {
    match (0..records.len()).find(|&id| Edge::of(records, id).holds(point)) {
        None => Ok(()),
        Some(id) => Err(records.refuse(
            format!("the point {} of {flag} lies on {}", place(records, point), records.describe(id)),
            format!("move {flag} to the side of it that you mean"),
        )),
    }
}

pub(super) fn edges_of(records: &Records, ids: &[usize]) -> Vec<Edge> {
    ids.iter().map(|&id| Edge::of(records, id)).collect()
}

pub(super) fn by_label(records: &Records) -> Vec<Vec<Edge>> {
    labels(records).iter().map(|ids| edges_of(records, ids)).collect()
}

/// Both ends of each edge, with its position in `edges`, in order.
pub(super) fn sorted_ends(edges: &[Edge]) -> Vec<(Point, usize)> {
    let mut ends: Vec<_> =
        edges.iter().zip(0..).flat_map(|(edge, k)| [(edge.left, k), (edge.right, k)]).collect();
    ends.sort_unstable();
    ends
}

/// Refuses edges that run along each other from `at`.
pub(super) fn overlap(records: &Records, at: Point, edges: &[Edge], help: &str) -> InputError {
    records
        .refuse(format!("{} overlap from {}", pair(records, &edges[0], &edges[1]), place(records, at)), help)
}

pub(super) fn only_at_ends(records: &Records, edges: &[Edge], help: &str) -> Result<(), InputError> {
    sweep(records, edges, help, |vertex| {
        if let Some(two) = vertex.leaving.windows(2).find(|two| two[0].is_in_line_with(&two[1])) {
            return Err(overlap(records, vertex.at, two, help));
        }
        let Some(passing) = vertex.arriving.iter().find(|edge| edge.right != vertex.at) else {
            return Ok(());
        };
        let [one, other] = describe_both(records, [vertex.owner.id, passing.id]);
        Err(records.refuse(format!("{one} ends at {}, within {other}", place(records, vertex.at)), help))
    })
}

/// Sets that can be joined.
pub(super) struct Sets(Vec<usize>);

impl Sets {
    pub(super) fn new(count: usize) -> Sets {
        Sets((0..count).collect())
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Joins two members' sets, and says whether they were apart.
    pub(super) fn join(&mut self, one: usize, other: usize) -> bool {
        let (one, other) = (self.root(one), self.root(other));
        self.0[one] = other;
        one != other
    }
}

fn one_ring(records: &Records, edges: &[Edge]) -> Result<(), String> {
    let name = |k: usize| records.describe(edges[k].id);
    if let Some(k) = edges.iter().position(Edge::is_point) {
        return Err(format!("{} has no length", name(k)));
    }
    let mut rings = Sets::new(edges.len());
    for ends in sorted_ends(edges).chunk_by(|one, other| one.0 == other.0) {
        match *ends {
            [(_, one), (_, other)] => _ = rings.join(one, other),
            [(at, k)] => return Err(format!("{} has a loose end at {}", name(k), place(records, at))),
            _ => {
                let (count, at) = (counted(ends.len(), "edge"), place(records, ends[0].0));
                return Err(format!(
                    "{count} meet at {at}, among them {} and {}",
                    name(ends[0].1),
                    name(ends[2].1)
                ));
            }
        }
    }
    match (1..edges.len()).find(|&k| rings.join(0, k)) {
        None => Ok(()),
        Some(k) => Err(format!("{} and {} are on different rings", name(0), name(k))),
    }
}
