//! Points in order of x, then y, then id: one bitonic sort.

use meshwright_gen::{dimensions, index, movements::sort, output, phase};
use serde_json::json;

use super::CONVEX;
use crate::readout::{Readout, Spelled};
use crate::shapes::POINTS;
use crate::{Method, Problem, direct, row, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "sort",
    summary: "the points in order of x, then y",
    files: &[POINTS],
    methods: &[
        Method::general("bitonic", kernel, "Θ(√n)", "Miller and Stout 1989, II-D").in_hops("Θ(log² n)"),
        row::method(row::sort, "Olariu and Stojmenović 1996, section 3"),
        Method { spell: Some(direct::counts::spell_ranks), ..direct::all_pairs(direct::counts::ranks) },
    ],
    spell,
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let (_, _, id) = phase("sort", || sort(dimensions(), &(!setup.present(), setup.point(), index())));
    output("id", id);
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "order": out.counts("id", out.pes_of_file(0))? }))
}
