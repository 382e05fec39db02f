//! Whether two simple polygons meet, or one holds another.

use meshwright_geometry::premise;

use super::SWEEP;
use super::events::Given;
use super::meeting::{output_pair, polygons_that_meet, spell_pair};
use crate::shapes::POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "polygons-intersect",
    summary: "whether two simple polygons meet, or one holds another",
    files: &[POLYGONS],
    methods: &[Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 6.6")
        .in_hops("O(log³ n)")
        .with_concurrent_reads("O(log² n)")],
    premise: |input| premise::simple_polygons(&input.files[0]),
    spell: |out| spell_pair(out, |name| out.label(name, 0)),
    ..SWEEP
};

fn kernel(setup: &Setup) {
    output_pair(polygons_that_meet(Given { label: setup.label(), ..Given::segment(setup) }));
}
