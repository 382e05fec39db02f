//! How many points lie to the lower left of each query: algorithm DOM-COUNT of Atallah and Goodrich 1985, 4.2.
//!
//! A query from the right half adds the count of all lower points of the left half. The paper prints the
//! predecessor's CT label there, where it must be the CO label.

use meshwright_gen::{Int, output};
use serde_json::json;

use super::{ORTHOGONAL, counting::count_lower_left};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::readout::{Readout, Spelled};
use crate::{Method, Problem, direct, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem {
    name: "dominance",
    summary: "for each query, the points that are less in both x and y",
    files: &[POINTS, POINTS],
    optional_files: 1,
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 4.2").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Theorem 4.3"),
        direct::all_pairs(direct::counts::dominance),
    ],
    spell,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    let counts = setup.present() & !setup.is_second();
    let count = count_lower_left(
        Merging::of(setup),
        setup.point(),
        counts,
        |&counts| Int::from(counts),
        |_, sum| sum,
    );
    output("count", count);
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "counts": out.counts("count", out.pes_of_file(out.input.files.len() - 1))? }))
}
