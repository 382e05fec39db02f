//! The plane sweep behind the checks of segments and polygons (Shamos and Hoey 1976).
//!
//! Points are swept by x, then y, as if the plane were sheared a little: no edge is vertical.

use std::cmp::Ordering::{self, Equal};
use std::collections::BTreeSet;

use num_bigint::BigInt;

use super::predicates::{Point, turn};
use crate::{InputError, Records};

/// A segment from its lesser end to its greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) left: Point,
    pub(super) right: Point,
    pub(super) id: usize,
}

impl Edge {
    pub(super) fn new(id: usize, one: Point, other: Point) -> Edge {
        Edge { left: one.min(other), right: one.max(other), id }
    }

    /// The segment that is record `id`.
    pub(super) fn of(records: &Records, id: usize) -> Edge {
        let row = records.row(id);
        Edge::new(id, [row[0], row[1]], [row[2], row[3]])
    }

    pub(super) fn is_point(&self) -> bool {
        self.left == self.right
    }

    pub(super) fn holds(&self, point: Point) -> bool {
        (self.left..=self.right).contains(&point) && self.side_of(point) == Equal
    }

    pub(super) fn is_in_line_with(&self, other: &Edge) -> bool {
        self.height_against(other) == Equal
    }

    fn side_of(&self, point: Point) -> Ordering {
        turn(self.left, self.right, point)
    }

    /// Which is higher where both have begun.
    fn height_against(&self, other: &Edge) -> Ordering {
        if self.left < other.left {
            return other.height_against(self).reverse();
        }
        other.side_of(self.left).then_with(|| other.side_of(self.right))
    }

    fn straddles(&self, other: &Edge) -> bool {
        let side = other.side_of(self.left);
        side != Equal && other.side_of(self.right) == side.reverse()
    }
}

/// The order on the sweep line. It holds until two edges cross, and the sweep stops before that.
impl Ord for Edge {
    fn cmp(&self, other: &Edge) -> Ordering {
        // A point goes below the edges through it, so that a search for it finds them all.
        let tie = |edge: &Edge| (!edge.is_point(), edge.id);
        self.height_against(other).then_with(|| tie(self).cmp(&tie(other)))
    }
}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Edge) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A point where edges end. Its lists go from the bottom up.
pub(super) struct Vertex<'a> {
    pub(super) at: Point,
    /// An edge that ends here.
    pub(super) owner: Edge,
    /// The nearest edge strictly below.
    pub(super) below: Option<Edge>,
    /// The edges that come from the left, and those that go on to the right. One that passes is in both.
    pub(super) arriving: &'a [Edge],
    pub(super) leaving: &'a [Edge],
}

/// Visits each vertex in order. Two edges that cross are refused, with `help`; they may touch and overlap.
pub(super) fn sweep(
    records: &Records,
    edges: &[Edge],
    help: &str,
    mut visit: impl FnMut(Vertex<'_>) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let none_cross = |stacked: &mut dyn Iterator<Item = &Edge>| {
        let mut lower: Option<&Edge> = None;
        for upper in stacked {
            if let Some(lower) = lower.replace(upper).filter(|e| e.straddles(upper) && upper.straddles(e)) {
                let place = crossing(records, lower, upper);
                return Err(records.refuse(format!("{} cross at {place}", pair(records, lower, upper)), help));
            }
        }
        Ok(())
    };
    let mut ends: Vec<_> = edges.iter().flat_map(|edge| [(edge.left, edge), (edge.right, edge)]).collect();
    ends.sort_by_key(|&(at, _)| at);
    let mut line: BTreeSet<Edge> = BTreeSet::new();
    for here in ends.chunk_by(|one, other| one.0 == other.0) {
        let (at, &owner) = here[0];
        let probe = Edge::new(0, at, at);
        let through = |line: &BTreeSet<Edge>| -> Vec<Edge> {
            line.range(probe..).take_while(|edge| edge.holds(at)).copied().collect()
        };
        let (below, arriving) = (line.range(..probe).next_back().copied(), through(&line));
        let above = line.range(probe..).nth(arriving.len()).copied();
        none_cross(&mut arriving.iter().filter(|edge| edge.right != at))?;
        for edge in arriving.iter().filter(|edge| edge.right == at) {
            line.remove(edge);
        }
        line.extend(here.iter().map(|&(_, &edge)| edge).filter(|edge| edge.right != at));
        let leaving = through(&line);
        none_cross(&mut below.iter().chain(&leaving).chain(&above))?;
        visit(Vertex { at, owner, below, arriving: &arriving, leaving: &leaving })?;
    }
    Ok(())
}

/// Names two records, the earlier first.
pub(super) fn pair(records: &Records, one: &Edge, other: &Edge) -> String {
    describe_both(records, [one.id.min(other.id), one.id.max(other.id)]).join(" and ")
}

/// Names two records, and their geometries if those differ.
pub(super) fn describe_both(records: &Records, ids: [usize; 2]) -> [String; 2] {
    let features = ids.map(|id| records.feature_name(id));
    [0, 1].map(|k| match &features[k] {
        Some(feature) if features[0] != features[1] => format!("{} of {feature}", records.describe(ids[k])),
        _ => records.describe(ids[k]),
    })
}

/// A point in the file's units.
pub(super) fn place(records: &Records, point: Point) -> String {
    let [x, y] = point.map(|part| records.grid.exact(&part.into(), 1));
    format!("({x}, {y})")
}

fn crossing(records: &Records, one: &Edge, other: &Edge) -> String {
    let way = |from: Point, to: Point| [0, 1].map(|axis| BigInt::from(to[axis] - from[axis]));
    let cross = |u: &[BigInt; 2], v: &[BigInt; 2]| &u[0] * &v[1] - &u[1] * &v[0];
    let (along, across) = (way(one.left, one.right), way(other.left, other.right));
    let (part, whole) = (cross(&way(one.left, other.left), &across), cross(&along, &across));
    let [x, y] = [0, 1].map(|axis| {
        let scaled = one.left[axis] * &whole + &along[axis] * &part;
        records.grid.number(&(scaled * &whole), &(&whole * &whole), 1)
    });
    format!("({x}, {y})")
}
