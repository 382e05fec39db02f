//! The distance between two convex polygons, and where it is reached.

use meshwright_gen::output;
use meshwright_geometry::premise;
use serde_json::json;

use super::corners::members;
use super::gap::{gap, gap_by_search};
use super::polygons::Polygons;
use super::{CONVEX, few_pes, on_pram, rings::quick_or};
use crate::readout::{Readout, Spelled};
use crate::shapes::CONVEX_POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "convex-distance",
    summary: "the distance between two convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general(
            "grouping",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich, two convex polygons; by grouping",
        )
        .in_hops("O(log² n)"),
        few_pes::method(kernel, "Atallah and Goodrich, two convex polygons, Theorem 3"),
        on_pram(kernel),
    ],
    premise: |input| premise::label_count(&input.files[0], 2).and_then(|()| premise::convex(&input.files[0])),
    spell,
    is_read_once: |_| true,
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let members = members(setup, setup.label().bits(0, 1));
    let gap =
        quick_or(setup, members, |rings| gap_by_search(&rings), || gap(&Polygons::from_boundaries(members)));
    output("apart", gap.is_open);
    gap.width_squared.output("squared");
    gap.nearest[0].output("first");
    gap.nearest[1].output("second");
}

fn spell(out: &Readout<'_>) -> Spelled {
    if !out.holds("apart", 0)? {
        return Ok(json!({ "distance": 0 }));
    }
    Ok(
        json!({ "distance": out.root("squared", 0)?, "points": [out.spot("first", 0)?, out.spot("second", 0)?] }),
    )
}
