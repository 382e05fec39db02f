//! Whether the hulls of two sets of points meet. A flat hull has the same edge twice, and so no inside.

use super::SWEEP;
use super::events::Given;
use super::meeting::{output_pair, polygons_that_meet, spell_pair};
use crate::convex::corners::{Corner, corners, members};
use crate::shapes::LABELLED_POINTS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "hulls-intersect",
    summary: "whether the convex hulls of two sets of points meet",
    files: &[LABELLED_POINTS],
    methods: &[Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 7.2")
        .in_hops("O(log³ n)")
        .with_concurrent_reads("O(log² n)")],
    spell: |out| spell_pair(out, |name| out.label(name, 0)),
    is_read_once: |_| true,
    ..SWEEP
};

fn kernel(setup: &Setup) {
    let (corner, _) = corners(members(setup, setup.label()));
    let Corner { member, next, .. } = corner.value;
    let edge = Given { label: member.label, ..Given::new(corner.present, [member.point, next]) };
    output_pair(polygons_that_meet(edge));
}
