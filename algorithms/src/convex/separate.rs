//! Whether a line parts two sets of points (Miller and Stout 1989, 7.1): it does if there is a gap between
//! their hulls, and then the line runs down the middle of it. On a PRAM, sets that are convex polygons need no hulls (Atallah and
//! Goodrich, two convex polygons, Corollary 4).

use meshwright_gen::{Int, output};
use meshwright_geometry::premise;
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::gap::{gap, gap_by_search};
use super::polygons::Polygons;
use super::rings::{self, quick_if_convex};
use crate::readout::{Readout, Spelled};
use crate::{Method, Problem, setup::Setup, shapes::LABELLED_POINTS};

pub const PROBLEM: Problem = Problem {
    name: "separate",
    summary: "a line between two sets of points, if there is one",
    files: &[LABELLED_POINTS],
    methods: &[
        Method::general("grouping", kernel, "Θ(√n)", "Miller and Stout 1989, 7.1").in_hops("O(log² n)"),
        Method::on_pram(
            rings::METHOD,
            kernel,
            "O(1) for the corners of two convex polygons, in order; else O(log² n)",
            "Atallah and Goodrich, two convex polygons, Corollary 4",
        ),
    ],
    premise: |input| premise::label_count(&input.files[0], 2),
    spell,
    is_read_once: |_| true,
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let members = members(setup, setup.label().bits(0, 1));
    let gap =
        quick_if_convex(setup, members, |rings| gap_by_search(&rings), || gap(&Polygons::hulls(members)));
    let normal = gap.across * Int::from(2);
    output("separable", gap.is_open);
    output("a", normal.x);
    output("b", normal.y);
    output("c", gap.across.dot(gap.corners[0] + gap.corners[1]));
}

fn spell(out: &Readout<'_>) -> Spelled {
    if !out.holds("separable", 0)? {
        return Ok(json!({ "separable": false }));
    }
    let exact = |name, power| Ok(out.input.grid.exact(&out.get(name, 0)?, power));
    Ok(json!({ "separable": true, "line": [exact("a", 0)?, exact("b", 0)?, exact("c", 1)?] }))
}
