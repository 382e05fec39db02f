//! The two points nearest to each other: the least of all nearest neighbours (Miller and Stout 1989, 5.3).

use meshwright_gen::movements::reduce;
use meshwright_gen::{dimensions, index, less, phase, select};
use meshwright_geometry::premise;

use super::PROXIMITY;
use super::sites::{Near, Site, Tags};
use crate::convex::diameter::{output_pair, spell};
use crate::{Method, Problem, row, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem {
    name: "closest-pair",
    summary: "the two points nearest to each other",
    files: &[POINTS],
    methods: &[
        Method::general(kernel, "Θ(√n)", "Miller and Stout 1989, 5.3"),
        row::method(row::nearest::closest_pair, "Olariu and Stojmenović 1996, section 5"),
    ],
    premise: |input| premise::at_least(&input.files[0], 2),
    spell,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    let (site, near) = Tags::LABELS.nearest_others(Site::loaded(setup, index()), Near::none(setup.point()));
    phase("minimum", || {
        let (near, id) =
            reduce(dimensions(), &(near, site.tag), |one, other| select(less(other, one), other, one));
        output_pair(near.distance_squared, [near.tag, id]);
    });
}
