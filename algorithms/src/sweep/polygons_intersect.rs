//! Whether two polygons meet, or one holds another, in Θ(√n) (Miller and Stout 1989, Theorem 6.6).
//!
//! 1. Look for edges of two polygons that meet, as [`segments_intersect`](super::segments_intersect) does.
//! 2. If there are none, a vertex that has an odd number of another polygon's edges below it lies inside that
//!    one.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygons = Data::text("polygons", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((1 1, 2 1, 1 2, 1 1))");
//! let report = Job::for_problem("polygons-intersect", vec![polygons], Settings::default())?.run()?;
//! assert_eq!(report.result["intersect"], true);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_geometry::premise;

use super::events::Given;
use super::meeting::{MEETING_LABELS, output_pair, polygons_that_meet, touching_rings_that_meet};
use super::{SWEEP, slits};
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::schemas::POLYGONS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "polygons-intersect",
    family: SWEEP,
    summary: "whether two polygons meet, or one holds another",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 6.6")
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)"),
        slits::rings_touch,
    ),
    answer: MEETING_LABELS,
    view: View::MeetingSets,
    sample: |sampler, n| sampler.polygons(n, 1.6),
})
.with_pes_per_record(4)
.with_premise(|input| premise::valid_polygons(&input.files[0]))
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let edge = Given { label: setup.label(), ..Given::segment(setup) };
    output_pair(if slits::closes_slits(setup) {
        touching_rings_that_meet(edge)
    } else {
        polygons_that_meet(edge)
    });
}
