//! The two points nearest to each other (Miller and Stout 1989, 5.3): each finds the other in one of its
//! [`eighths`](super::eighths).

use meshwright_gen::movements::reduce;
use meshwright_gen::{dimensions, lesser, phase};
use meshwright_geometry::premise;

use super::PROXIMITY;
use super::eighths::{Site, WAYS, look_around};
use crate::convex::diameter::{output_pair, spell};
use crate::copies::copied_id;
use crate::{Method, Problem, direct, row, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem {
    name: "closest-pair",
    summary: "the two points nearest to each other",
    files: &[POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.3").in_hops("O(log² n)"),
        row::method(row::nearest::closest_pair, "Olariu and Stojmenović 1996, section 5"),
        direct::all_pairs(direct::neighbours::closest_pair),
        direct::window(direct::neighbours::closest_pair),
    ],
    pes_per_record: WAYS,
    premise: |input| premise::at_least(&input.files[0], 2),
    spell,
    is_read_once: |_| true,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    let (site, found) = look_around(Site::loaded(setup, copied_id(WAYS)));
    phase("minimum", || {
        let near = found.iter().fold(found[0], |one, other| lesser(&one, other));
        let (near, id) = reduce(dimensions(), &(near, site.tag), lesser);
        output_pair(near.distance_squared, [near.tag, id]);
    });
}
