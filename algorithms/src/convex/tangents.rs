//! The four common tangents of two convex polygons that are apart.
//!
//! Turn two parallel lines once round, one touching each polygon. The pair of corners that they touch changes
//! only at an edge, so each edge names a pair, for lines that run the same way and for opposite ones. A pair
//! is on a tangent if the line through it has both neighbours of each corner on one side.

use meshwright_gen::movements::first;
use meshwright_gen::{Bool, Maybe, dimensions, output, phase, select};
use meshwright_geometry::{Input, InputError, premise};
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::polygons::{Polygons, Vertex};
use crate::plane::Point;
use crate::readout::{Readout, Spelled, list};
use crate::shapes::CONVEX_POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "tangents",
    summary: "the outer and inner tangents of two convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[Method::general(kernel, "Θ(√n)", "Atallah and Goodrich, two convex polygons; by grouping")],
    premise,
    spell,
    ..CONVEX
};

fn premise(input: &Input) -> Result<(), InputError> {
    let polygons = &input.files[0];
    premise::label_count(polygons, 2)?;
    premise::convex(polygons)?;
    premise::convex_apart(polygons)
}

/// Whether the polygon lies on the left of the line through `vertex` in `direction`.
fn keeps_left(vertex: Vertex, direction: Point) -> Bool {
    direction.cross(vertex.outgoing).ge(0) & direction.cross(vertex.incoming).le(0)
}

fn kernel(setup: &Setup) {
    let polygons = Polygons::from_boundaries(members(setup, setup.label().bits(0, 1)));
    let own = polygons.vertex;
    for (kind, is_inner) in [("outer", false), ("inner", true)] {
        let other = polygons.touch_other(own.incoming.negated_if(is_inner.into()));
        phase("test pairs", || {
            let (one, other) = select(polygons.label.eq(0), &(own, other), &(other, own));
            let onward = other.point - one.point;
            for (k, direction) in [onward, -onward].into_iter().enumerate() {
                let touches =
                    keeps_left(one, direction) & keeps_left(other, direction.negated_if(is_inner.into()));
                let ids =
                    first(dimensions(), &Maybe::new(polygons.present & touches, [one.id, other.id])).value;
                output(&format!("{kind}{k}.first"), ids[0]);
                output(&format!("{kind}{k}.second"), ids[1]);
            }
        });
    }
}

fn spell(out: &Readout<'_>) -> Spelled {
    let both = |kind: &str| {
        list(0..2, |k| {
            list(["first", "second"], |polygon| Ok(out.small(&format!("{kind}{k}.{polygon}"), 0)?.into()))
        })
    };
    Ok(json!({ "outer": both("outer")?, "inner": both("inner")? }))
}
