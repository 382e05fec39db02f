//! A pair of points and their distance, as every method for the farthest or the closest outputs them.

use meshwright_gen::{Int, select};
use serde_json::json;

use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{Output, SQUARED};
use crate::plane::Fraction;

const FIRST: Output = Output::named("first");
const SECOND: Output = Output::named("second");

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
