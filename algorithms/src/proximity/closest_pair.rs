//! The two points nearest to each other (Miller and Stout 1989, 5.3): each finds the other in one of its
//! [`eighths`](super::eighths).

use meshwright_gen::movements::reduce;
use meshwright_gen::{dimensions, lesser, phase};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::PROXIMITY;
use super::eighths::{Site, WAYS, look_around};
use crate::convex::diameter::{PAIR, output_pair};
use crate::copies::copied_id;
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, row, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "closest-pair",
    family: PROXIMITY,
    summary: "the two points nearest to each other",
    files: &[POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.3").in_hops("O(log² n)"),
        row::method(row::nearest::closest_pair, "Olariu and Stojmenović 1996, section 5"),
        direct::all_pairs(direct::neighbours::closest_pair),
        direct::window(direct::neighbours::closest_pair),
    ],
    answer: PAIR,
    view: View::ClosestPair,
    sample: Sampler::points,
})
.with_pes_per_record(WAYS)
.with_premise(|input| premise::at_least(&input.files[0], 2))
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let (site, found) = look_around(Site::loaded(setup, copied_id(WAYS)));
    phase("minimum", || {
        let near = found.iter().fold(found[0], |one, other| lesser(&one, other));
        let (near, id) = reduce(dimensions(), &(near, site.tag), lesser);
        output_pair(near.distance_squared, [near.tag, id]);
    });
}
