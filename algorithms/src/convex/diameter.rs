//! The two points farthest apart. They are corners of the hull on parallel lines that touch it, so each edge
//! finds the corner opposite, by the grouping of Miller and Stout 1989, section IV.

use meshwright_gen::movements::minimum_by;
use meshwright_gen::{Int, Maybe, dimensions, phase, select};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::polygons::Polygons;
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{Output, ReadOnce, SQUARED};
use crate::plane::Fraction;
use crate::problem::Definition;
use crate::shapes::POINTS;
use crate::view::View;
use crate::{Method, Problem, direct, row, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "diameter",
    family: CONVEX,
    summary: "the two points farthest apart",
    files: &[POINTS],
    methods: &[
        Method::general("calipers", kernel, "Θ(√n)", "Miller and Stout 1989, section IV")
            .in_hops("O(log² n)"),
        row::method(row::hull::diameter, row::OWN_METHOD),
        direct::hull::DIAMETER,
    ],
    answer: PAIR,
    view: View::FarthestPair,
    sample: Sampler::points,
})
.with_premise(|input| premise::at_least(&input.files[0], 2))
.with_read_once(ReadOnce::All);

const FIRST: Output = Output::named("first");
const SECOND: Output = Output::named("second");

fn kernel(setup: &Setup) {
    let hull = Polygons::hulls(members(setup, Int::from(0)));
    let (own, opposite) = (hull.vertex, hull.touch_own(-hull.vertex.incoming));
    phase("farthest pair", || {
        let pair =
            Maybe::new(hull.present, ((own.point - opposite.point).length_squared(), [own.id, opposite.id]));
        let (length_squared, ids) = minimum_by(dimensions(), &pair, |one, other| one.0.gt(other.0)).value;
        output_farthest(length_squared, ids);
    });
}

pub fn output_farthest(length_squared: Int, ids: [Int; 2]) {
    // A hull of one corner means that all points are equal, and any two will do.
    output_pair(length_squared, select(length_squared.eq(0), &[Int::from(0), Int::from(1)], &ids));
}

/// Outputs two ids and the square of their distance, for [`PAIR`].
pub fn output_pair(distance_squared: Int, [first, second]: [Int; 2]) {
    FIRST.write(first);
    SECOND.write(second);
    Fraction::whole(distance_squared).output(SQUARED);
}

pub const PAIR: Answer = Answer {
    about: "`pair` of ids, `distance`",
    fields: &[Field::ids("pair"), Field::plain("distance")],
    decode,
};

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "pair": [out.small(FIRST, 0)?, out.small(SECOND, 0)?], "distance": out.root(SQUARED, 0)? }))
}
