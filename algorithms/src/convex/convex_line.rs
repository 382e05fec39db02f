//! Where a line meets a convex polygon. Each edge tests itself, and at most two are met.

use meshwright_gen::movements::{first, last};
use meshwright_gen::{Int, Maybe, dimensions, index, output, phase, select};
use meshwright_geometry::{ParameterKind, premise};
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::polygons::Polygons;
use crate::plane::{Point, Spot};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::CONVEX_POLYGONS;
use crate::{Flag, Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "convex-line",
    summary: "where a line meets a convex polygon",
    files: &[CONVEX_POLYGONS],
    flag: Some(Flag { name: "--line", kind: ParameterKind::Line, required: true }),
    methods: &[Method::general(
        kernel,
        "Θ(√n)",
        "Atallah and Goodrich, two convex polygons; every edge at once",
    )],
    premise: |input| premise::label_count(&input.files[0], 1).and_then(|()| premise::convex(&input.files[0])),
    spell,
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let polygon = Polygons::from_boundaries(members(setup, Int::from(0)));
    phase("cross edges", || {
        let [a, b, c] = setup.parameter();
        let (start, end) = (polygon.vertex.previous(), polygon.vertex.point);
        let [from, to] = [start, end].map(|point| Point::new(a, b).dot(point) - c);
        // An edge answers for its end but not its start, so that a corner on the line counts once.
        let is_met = to.eq(0) | from.ne(0) & (from.lt(0) ^ to.lt(0));
        let crossing = Spot { scaled: start * to.abs() + end * from.abs(), w: from.abs() + to.abs() };
        let met = Maybe::new(polygon.present & is_met, (select(to.eq(0), &end.into(), &crossing), index()));

        let (one, other) = (first(dimensions(), &met), last(dimensions(), &met));
        output("count", Int::from(one.present) + (one.present & one.value.1.ne(other.value.1)));
        one.value.0.output("point0");
        other.value.0.output("point1");
    });
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "points": list(0..out.small("count", 0)?, |k| out.spot(&format!("point{k}"), 0))? }))
}
