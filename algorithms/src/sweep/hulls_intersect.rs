//! Whether the hulls of two sets of points meet. A flat hull has the same edge twice, and so no inside.

use super::SWEEP;
use super::events::Given;
use super::meeting::{MEETING_LABELS, output_pair, polygons_that_meet};
use crate::convex::corners::{Corner, corners, members};
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::shapes::LABELLED_POINTS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "hulls-intersect",
    family: SWEEP,
    summary: "whether the convex hulls of two sets of points meet",
    files: &[LABELLED_POINTS],
    methods: &[Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 7.2")
        .in_hops("O(log³ n)")
        .with_concurrent_reads("O(log² n)")],
    answer: MEETING_LABELS,
    view: View::MeetingHulls,
    sample: |sampler, n| sampler.loose_clusters(n, n.isqrt()),
})
.with_pes_per_record(4)
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let (corner, _) = corners(members(setup, setup.label()));
    let Corner { member, next, .. } = corner.value;
    let edge = Given { label: member.label, ..Given::new(corner.present, [member.point, next]) };
    output_pair(polygons_that_meet(edge));
}
