//! The region common to convex polygons: that of the half-planes of all their edges.

use meshwright_gen::Maybe;
use meshwright_geometry::premise;
use meshwright_samples::SPAN;

use super::corners::members;
use super::polygons::Polygons;
use super::region::{HalfPlane, region};
use super::{CONVEX, halfplanes};
use crate::problem::Definition;
use crate::shapes::CONVEX_POLYGONS;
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
