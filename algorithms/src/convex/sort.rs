//! Points in order of x, then y, then id: one sort.

use meshwright_gen::{dimensions, index, output, phase};
use serde_json::json;

use super::CONVEX;
use crate::merging::{Merging, VALIANT};
use crate::readout::{Readout, Spelled};
use crate::shapes::POINTS;
use crate::{Method, Problem, direct, row, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "sort",
    summary: "the points in order of x, then y",
    files: &[POINTS],
    methods: &[
        Method::general("bitonic", kernel, "Θ(√n)", "Miller and Stout 1989, II-D").in_hops("Θ(log² n)"),
        Method::by_valiant(VALIANT, kernel, "Valiant 1975; Borodin and Hopcroft 1982"),
        row::method(row::sort, "Olariu and Stojmenović 1996, section 3"),
        Method { spell: Some(direct::counts::spell_ranks), ..direct::all_pairs(direct::counts::ranks) },
    ],
    spell,
    ..CONVEX
};

fn kernel(setup: &Setup) {
    let key = (!setup.present(), setup.point());
    let (_, id) = phase("sort", || Merging::of(setup).sort(dimensions(), &key, &index()));
    output("id", id);
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "order": out.counts("id", out.pes_of_file(0))? }))
}
