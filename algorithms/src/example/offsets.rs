//! How far each point lies to the right of the leftmost: one minimum.

use meshwright_gen::movements::minimum_by;
use meshwright_gen::{Maybe, dimensions, less};
use meshwright_samples::Sampler;
use serde_json::json;

use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::Output;
use crate::problem::Definition;
use crate::view::{Shading, View};
use crate::{Method, Problem, schemas::POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "offsets",
    family: "orthogonal",
    summary: "how far each point lies to the right of the leftmost",
    files: &[POINTS],
    methods: &[Method::general("minimum", kernel, "Θ(√n)", "one reduction").in_hops("Θ(log n)")],
    answer: Answer {
        about: "`offsets`: for each point, its x less the least",
        fields: &[Field::plain("offsets").per_record()],
        decode,
    },
    view: View::Shaded(Shading { field: "offsets", column: "offset", meaning: "from the left" }),
    sample: Sampler::points,
});

const OFFSET: Output = Output::named("offset");

fn kernel(setup: &Setup) {
    let x = setup.point().x;
    let least = minimum_by(dimensions(), &Maybe::new(setup.present(), x), less);
    OFFSET.write(x - least.value);
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "offsets": list(out.pes_of_file(0), |pe| out.fixed_point(OFFSET, 0, pe, 1))? }))
}
