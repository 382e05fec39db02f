//! The region common to convex polygons, in Θ(√n) (Miller and Stout 1989, Corollary 7.5).
//!
//! 1. Each edge becomes the half-plane on its polygon's side.
//! 2. Intersect those, as [`halfplanes`] does.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygons = Data::text("polygons", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((2 1, 6 1, 6 6, 2 6, 2 1))");
//! let report = Job::for_problem("convex-intersection", vec![polygons], Settings::default())?.run()?;
//! assert_eq!(report.result["area"], 6);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::Maybe;
use meshwright_geometry::premise;
use meshwright_samples::SPAN;

use super::corners::members;
use super::polygons::Polygons;
use super::region::{HalfPlane, region};
use super::{CONVEX, halfplanes};
use crate::problem::Definition;
use crate::schemas::CONVEX_POLYGONS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "convex-intersection",
    family: CONVEX,
    summary: "the region common to convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general("merge-slopes", kernel, "Θ(√n)", "Miller and Stout 1989, 7.5").in_hops("O(log² n)")
    ],
    answer: halfplanes::REGION,
    view: View::CommonRegion,
    sample: |sampler, n| {
        let count = (n.isqrt() / 2).max(2);
        let centres: Vec<_> = (0..count).map(|_| sampler.near([0, 0], SPAN / 6)).collect();
        sampler.convex_polygons(n, &centres)
    },
})
.with_premise(|input| premise::convex(&input.files[0]))
.with_read_once(halfplanes::READ_ONCE);

fn kernel(setup: &Setup) {
    let polygons = Polygons::from_boundaries(members(setup, setup.label()));
    let normal = -polygons.vertex.incoming.turned();
    let side = HalfPlane { normal, reach: normal.dot(polygons.vertex.point) };
    halfplanes::describe(region(Maybe::new(polygons.present, side)));
}
