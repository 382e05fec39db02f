//! A nearest other vertex for each vertex of a convex polygon: in Θ(log n) on the first row of a mesh with
//! buses (Olariu and Stojmenović 1996, Theorem 6.4). With a PE for each vertex it is no quicker than for any
//! points, so the steps are those of [`all_nearest`](super::all_nearest).
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygon = Data::text("polygon", "POLYGON ((0 0, 4 0, 0 3, 0 0))");
//! let report = Job::for_problem("convex-nearest", vec![polygon], Settings::default())?.run()?;
//! assert_eq!(report.result["nearest"].to_string(), "[2,0,0]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_geometry::premise;

use super::{PROXIMITY, all_nearest::kernel, eighths::WAYS, neighbours::NEAREST_RECORDS};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, row, schemas::CONVEX_POLYGONS};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "convex-nearest",
    family: PROXIMITY,
    summary: "a nearest other vertex for each of a convex polygon",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.2").in_hops("O(log² n)"),
        row::method(row::nearest::all_nearest, "Olariu and Stojmenović 1996, sections 5 and 6"),
    ],
    answer: NEAREST_RECORDS,
    view: View::NearestRecords,
    sample: |sampler, n| sampler.convex_polygons(n, &[[0, 0]]),
})
.with_pes_per_record(WAYS)
.with_premise(|input| {
    premise::label_count(&input.files[0], 1).and_then(|()| premise::convex(&input.files[0]))
});
