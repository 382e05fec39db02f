//! The four common tangents of two convex polygons that are apart.
//!
//! Turn two parallel lines once round, one touching each polygon. The pair of corners that they touch changes
//! only at an edge, so each edge names a pair, for lines that run the same way and for opposite ones. A pair
//! is on a tangent if the line through it has both neighbours of each corner on one side.

use meshwright_gen::movements::{broadcast, first};
use meshwright_gen::{Bool, Int, Maybe, Var, count_up, dimensions, output, phase, select};
use meshwright_geometry::{Input, InputError, premise};
use serde_json::json;

use super::corners::members;
use super::gap::gap_by_search;
use super::polygons::{Polygons, Vertex};
use super::rings::{Rings, quick_or};
use super::{CONVEX, few_pes, on_pram};
use crate::plane::Point;
use crate::readout::{Readout, Spelled, list};
use crate::shapes::CONVEX_POLYGONS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "tangents",
    summary: "the outer and inner tangents of two convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general(
            "grouping",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich, two convex polygons; by grouping",
        )
        .in_hops("O(log² n)"),
        few_pes::method(kernel, "Atallah and Goodrich, two convex polygons, Theorem 1"),
        on_pram(kernel),
    ],
    premise,
    spell,
    is_read_once: |_| true,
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

/// The ids of two vertices on each of the two outer tangents, then on each of the two inner.
type Tangents = [[[Int; 2]; 2]; 2];

fn kernel(setup: &Setup) {
    let members = members(setup, setup.label().bits(0, 1));
    let tangents = quick_or(setup, members, by_search, || by_grouping(Polygons::from_boundaries(members)));
    for (kind, both) in ["outer", "inner"].into_iter().zip(tangents) {
        for (k, ids) in both.into_iter().enumerate() {
            output(&format!("{kind}{k}.first"), ids[0]);
            output(&format!("{kind}{k}.second"), ids[1]);
        }
    }
}

fn by_grouping(polygons: Polygons) -> Tangents {
    let own = polygons.vertex;
    [false, true].map(Bool::from).map(|is_inner| {
        let other = polygons.touch_other(own.incoming.negated_if(is_inner));
        phase("test pairs", || {
            let (one, other) = select(polygons.label.eq(0), &(own, other), &(other, own));
            let onward = other.point - one.point;
            [onward, -onward].map(|direction| {
                let touches = keeps_left(one, direction) & keeps_left(other, direction.negated_if(is_inner));
                first(dimensions(), &Maybe::new(polygons.present & touches, [one.id, other.id])).value
            })
        })
    })
}

/// On a PRAM. In each half turn from a line that parts the polygons, a line round the first sweeps once over the
/// second, and is a tangent where it enters and where it leaves.
fn by_search(rings: Rings) -> Tangents {
    let (parting, own) = (-gap_by_search(&rings).across.turned(), rings.vertex);
    let found = Var::new([[own.id; 2]; 4]);
    count_up(0, 4, |turn| {
        let (is_back, is_inner) = (Int::from(turn).bit(0), Int::from(turn).bit(1));
        let start = parting.negated_if(is_back);
        let one = phase("search", || {
            rings.turn_while(false.into(), start, is_inner, |edge, way| {
                edge.turns_left_to(way.negated_if(is_back))
            })
        });
        let direction = |other: Vertex| (other.point - one.point).negated_if(is_back ^ is_inner);
        let other = if rings.crew.is_few {
            let goes_on = |other: Vertex| other.outgoing.turns_left_to(direction(other));
            phase("search", || rings.turn_alone(true.into(), start.negated_if(is_inner), goes_on).id)
        } else {
            let touches =
                !direction(own).turns_left_to(own.incoming) & direction(own).turns_left_to(own.outgoing);
            broadcast(dimensions(), &Maybe::new(rings.present & rings.is_second & touches, own.id)).value
        };
        found.update(|[_, first, second, third]| [first, second, third, [one.id, other]]);
    });
    let [first, second, third, fourth] = found.get();
    [[first, second], [third, fourth]]
}

fn spell(out: &Readout<'_>) -> Spelled {
    let both = |kind: &str| {
        list(0..2, |k| {
            list(["first", "second"], |polygon| Ok(out.small(&format!("{kind}{k}.{polygon}"), 0)?.into()))
        })
    };
    Ok(json!({ "outer": both("outer")?, "inner": both("inner")? }))
}
