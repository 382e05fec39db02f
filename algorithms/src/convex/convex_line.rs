//! Where a line meets a convex polygon. Each edge tests itself, and at most two are met.

use meshwright_gen::movements::broadcast;
use meshwright_gen::{Int, Maybe, dimensions, output, phase, select};
use meshwright_geometry::{ParameterKind, premise};
use serde_json::json;

use super::corners::members;
use super::polygons::{Polygons, Vertex};
use super::rings::quick_or;
use super::{CONVEX, on_pram};
use crate::plane::{Point, Spot};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::CONVEX_POLYGONS;
use crate::{Flag, Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "convex-line",
    summary: "where a line meets a convex polygon",
    files: &[CONVEX_POLYGONS],
    flag: Some(Flag { name: "--line", kind: ParameterKind::Line, required: true }),
    methods: &[
        Method::general(
            "every-edge",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich, two convex polygons; every edge at once",
        )
        .in_hops("O(log² n)"),
        on_pram(kernel),
    ],
    premise: |input| premise::label_count(&input.files[0], 1).and_then(|()| premise::convex(&input.files[0])),
    spell,
    is_read_once: |_| true,
    ..CONVEX
};

/// Where the line meets the edge that reaches `vertex`, and the side of the line on which that edge starts. An edge
/// answers for its end but not its start, so that a corner on the line counts once.
fn meeting(vertex: Maybe<Vertex>, [a, b, c]: [Int; 3]) -> (Maybe<Spot>, Int) {
    let (start, end) = (vertex.value.previous(), vertex.value.point);
    let [from, to] = [start, end].map(|point| Point::new(a, b).dot(point) - c);
    let is_met = to.eq(0) | from.ne(0) & (from.lt(0) ^ to.lt(0));
    let crossing = Spot { scaled: start * to.abs() + end * from.abs(), w: from.abs() + to.abs() };
    (Maybe::new(vertex.present & is_met, select(to.eq(0), &end.into(), &crossing)), from)
}

/// No two edges that are met start on the same side, so each side has one to tell of, or none.
fn ends(vertex: Maybe<Vertex>, line: [Int; 3]) -> (Int, [Spot; 2]) {
    phase("cross edges", || {
        let (met, side) = meeting(vertex, line);
        let [below, on, above] =
            [side.lt(0), side.eq(0), side.gt(0)].map(|is_own| broadcast(dimensions(), &met.filter(is_own)));
        (Int::from(below.present) + on.present + above.present, [below.or(&above).value, on.or(&above).value])
    })
}

fn kernel(setup: &Setup) {
    let (members, line) = (members(setup, Int::from(0)), setup.parameter());
    let (count, points) = quick_or(
        setup,
        members,
        |rings| ends(Maybe::new(rings.present, rings.vertex), line),
        || {
            let polygon = Polygons::from_boundaries(members);
            ends(Maybe::new(polygon.present, polygon.vertex), line)
        },
    );
    output("count", count);
    points[0].output("point0");
    points[1].output("point1");
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "points": list(0..out.small("count", 0)?, |k| out.spot(&format!("point{k}"), 0))? }))
}
