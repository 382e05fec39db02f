//! On which side of each edge its polygon lies: above it, if an even number of the polygon's edges are below.

use meshwright_gen::movements::{previous, sort};
use meshwright_gen::{Int, Maybe, output, phase};
use meshwright_geometry::premise;
use serde_json::json;

use super::SWEEP;
use super::events::{Given, events, level};
use super::multilocate::{Search, multilocate};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "interior-side",
    summary: "on which side of each edge its simple polygon lies",
    files: &[POLYGONS],
    methods: &[Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 6.5")
        .in_hops("O(log³ n)")
        .with_concurrent_reads("O(log² n)")],
    premise: |input| premise::simple_polygons(&input.files[0]),
    spell,
    ..SWEEP
};

fn kernel(setup: &Setup) {
    let event = events(Given { group: setup.label(), ..Given::segment(setup) });
    let found = multilocate(event, &Search { tag: Int::from(0), weight: |_| Int::from(1), may_cross: false });
    phase("reply", || {
        let is_upper_twin =
            !event.vertex().is_first & previous(level(), &Maybe::everywhere(event.opens())).value;
        let is_inside_below = found.below.crossed.ne(0) ^ is_upper_twin;
        output("right", sort(level(), &(!event.opens(), event.id, is_inside_below ^ event.is_second)).2);
    });
}

fn spell(out: &Readout<'_>) -> Spelled {
    let side = |id| Ok(if out.holds("right", id)? { "right" } else { "left" }.into());
    Ok(json!({ "side": list(out.pes_of_file(0), side)? }))
}
