//! Whether a line parts two sets of points (Miller and Stout 1989, 7.1): it does if there is a gap between
//! their hulls, and then the line runs down the middle of it.

use meshwright_gen::{Int, output};
use meshwright_geometry::premise;
use serde_json::json;

use super::corners::members;
use super::polygons::Polygons;
use super::{CONVEX, gap::gap};
use crate::readout::{Readout, Spelled};
use crate::{Method, Problem, setup::Setup, shapes::LABELLED_POINTS};

pub const PROBLEM: Problem = Problem {
    name: "separate",
    summary: "a line between two sets of points, if there is one",
    files: &[LABELLED_POINTS],
    methods: &[
        Method::general("grouping", kernel, "Θ(√n)", "Miller and Stout 1989, 7.1").in_hops("O(log² n)")
    ],
    premise: |input| premise::label_count(&input.files[0], 2),
    spell,
    is_read_once: |_| true,
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let gap = gap(&Polygons::hulls(members(setup, setup.label().bits(0, 1))));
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
