//! Whether the hulls of two sets of points meet, in Θ(√n) (Miller and Stout 1989, Theorem 7.2).
//!
//! 1. Find each set's hull. A flat one has the same edge twice, and so no inside.
//! 2. Test the hulls as [`polygons_intersect`](super::polygons_intersect) does.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y,label\n0,0,a\n4,0,a\n0,4,a\n3,3,b");
//! let report = Job::for_problem("hulls-intersect", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["intersect"], false);
//! # Ok::<(), meshwright::Error>(())
//! ```

use super::SWEEP;
use super::events::Given;
use super::meeting::{MEETING_LABELS, output_pair, polygons_that_meet};
use crate::convex::corners::{Corner, corners, members};
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::schemas::LABELLED_POINTS;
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
