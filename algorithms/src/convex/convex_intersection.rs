//! The region common to convex polygons: that of the half-planes of all their edges.

use meshwright_gen::Maybe;
use meshwright_geometry::premise;

use super::corners::members;
use super::polygons::Polygons;
use super::region::{HalfPlane, region};
use super::{CONVEX, halfplanes};
use crate::shapes::CONVEX_POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "convex-intersection",
    summary: "the region common to convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general("merge-slopes", kernel, "Θ(√n)", "Miller and Stout 1989, 7.5").in_hops("O(log² n)")
    ],
    premise: |input| premise::convex(&input.files[0]),
    spell: halfplanes::spell,
    is_read_once: |name| !name.contains("corner"),
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let polygons = Polygons::from_boundaries(members(setup, setup.label()));
    let normal = -polygons.vertex.incoming.turned();
    let side = HalfPlane { normal, reach: normal.dot(polygons.vertex.point) };
    halfplanes::describe(region(Maybe::new(polygons.present, side)));
}
