//! A nearest other point for each (Miller and Stout 1989, 5.2): each point is a label of its own.

use meshwright_gen::index;

use super::PROXIMITY;
use super::neighbours::{output_nearest, spell_records};
use super::sites::{Near, Site};
use crate::{Method, Problem, row, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem {
    name: "all-nearest",
    summary: "a nearest other point for each",
    files: &[POINTS],
    methods: &[
        Method::general(kernel, "Θ(√n)", "Miller and Stout 1989, 5.2 and 5.4"),
        row::method(row::nearest::all_nearest, "Olariu and Stojmenović 1996, section 5"),
    ],
    spell: spell_records,
    ..PROXIMITY
};

pub(super) fn kernel(setup: &Setup) {
    output_nearest(Site::loaded(setup, index()), Near::none(setup.point()));
}
