//! Whether two polygons meet, or one holds another.

use meshwright_geometry::premise;

use super::events::Given;
use super::meeting::{output_pair, polygons_that_meet, spell_pair, touching_rings_that_meet};
use super::{SWEEP, slits};
use crate::shapes::POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "polygons-intersect",
    summary: "whether two polygons meet, or one holds another",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 6.6")
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)"),
        slits::rings_touch,
    ),
    premise: |input| premise::valid_polygons(&input.files[0]),
    spell: |out| spell_pair(out, |name| out.label(name, 0)),
    is_read_once: |_| true,
    ..SWEEP
};

fn kernel(setup: &Setup) {
    let edge = Given { label: setup.label(), ..Given::segment(setup) };
    output_pair(if slits::closes_slits(setup) {
        touching_rings_that_meet(edge)
    } else {
        polygons_that_meet(edge)
    });
}
