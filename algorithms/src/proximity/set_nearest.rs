//! The nearest other set for each set of points (Miller and Stout 1989, 5.4 and 5.5).

use super::PROXIMITY;
use super::eighths::{Site, WAYS};
use super::labels::{Pair, Tags};
use super::neighbours::{output_near, spell_sets};
use crate::{Method, Problem, direct, setup::Setup, shapes::LABELLED_POINTS};

pub const PROBLEM: Problem = Problem {
    name: "set-nearest",
    summary: "the nearest other set for each set of points",
    files: &[LABELLED_POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.4 and 5.5")
            .in_hops("O(log² n)"),
        direct::all_pairs(direct::neighbours::sets),
        direct::window(direct::neighbours::sets),
    ],
    pes_per_record: WAYS,
    spell: spell_sets,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    let pair = Tags::LABELS.nearest_strangers(Site::loaded(setup, setup.label()), Pair::none(setup.point()));
    output_near(pair.near, setup.point());
}
