//! A nearest other vertex for each vertex of a convex polygon. On the mesh that is no quicker than for any
//! points, so it is [`all_nearest`](super::all_nearest).

use meshwright_geometry::premise;

use super::{PROXIMITY, all_nearest::kernel, eighths::WAYS, neighbours::NEAREST_RECORDS};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, row, shapes::CONVEX_POLYGONS};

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
