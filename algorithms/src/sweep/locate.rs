//! Which polygon holds each point.
//!
//! An edge weighs its label plus one. The weights below a point cancel in pairs but for the polygon round it, so
//! holes and shared edges need no care.

use meshwright_gen::{Maybe, output};
use meshwright_geometry::premise;
use serde_json::json;

use super::SWEEP;
use super::events::{Given, events};
use super::multilocate::{Search, multilocate};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::{POINTS, POLYGONS};
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "locate",
    summary: "the polygon that holds each point",
    files: &[POLYGONS, POINTS],
    methods: &[Method::general(
        "sweep-tree",
        kernel,
        "Θ(√n)",
        "Miller and Stout 1989, 6.8; Atallah and Goodrich 1985, 3.5",
    )
    .in_hops("O(log³ n)")
    .with_concurrent_reads("O(log² n)")],
    premise: |input| premise::insides_apart(&input.files[0]),
    spell,
    ..SWEEP
};

fn kernel(setup: &Setup) {
    let label = (setup.label() + 1).only_if(!setup.is_second());
    let event = events(Given { label, ..Given::segment(setup) });
    let found = multilocate(event, &Search { tag: event.label, weight: |tag| tag, may_cross: false });
    let at_vertex = event.vertex().first(&Maybe::new(event.label.ne(0), event.label));
    let holder = event.reply(&at_vertex.or(&found.through).unwrap_or(&found.below.crossed));
    output("held", holder.ne(0));
    output("label", (holder - 1).max(0));
}

fn spell(out: &Readout<'_>) -> Spelled {
    let label = |pe| if out.holds("held", pe)? { out.label("label", pe) } else { Ok(json!(null)) };
    Ok(json!({ "labels": list(out.pes_of_file(1), label)? }))
}
