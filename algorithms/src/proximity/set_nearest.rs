//! The nearest other set for each set of points (Miller and Stout 1989, 5.4 and 5.5).

use super::PROXIMITY;
use super::neighbours::{output_nearest, spell_sets};
use super::sites::{Near, Site};
use crate::{Method, Problem, setup::Setup, shapes::LABELLED_POINTS};

pub const PROBLEM: Problem = Problem {
    name: "set-nearest",
    summary: "the nearest other set for each set of points",
    files: &[LABELLED_POINTS],
    methods: &[Method::general(kernel, "Θ(√n)", "Miller and Stout 1989, 5.4 and 5.5")],
    spell: spell_sets,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    output_nearest(Site::loaded(setup, setup.label()), Near::none(setup.point()));
}
