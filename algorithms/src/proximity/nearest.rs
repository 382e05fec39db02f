//! The point nearest to a given one, in Θ(√n) (Miller and Stout 1989, section V).
//!
//! 1. Broadcast the given point.
//! 2. Each PE squares its distance, and one reduction takes the least.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n3,4\n3,6");
//! let mut settings = Settings::default();
//! settings.parameters.push(("to".into(), "4,4".into()));
//! let report = Job::for_problem("nearest", vec![points], settings)?.run()?;
//! assert_eq!(report.result["id"], 1);
//! assert_eq!(report.result["distance"], 1);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::minimum_by;
use meshwright_gen::{Maybe, dimensions, index, phase};
use meshwright_geometry::ParameterKind;
use meshwright_isa::Network;
use meshwright_samples::SPAN;
use serde_json::json;

use super::PROXIMITY;
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{ID, ReadOnce, SQUARED};
use crate::plane::{Fraction, Point};
use crate::problem::Definition;
use crate::view::View;
use crate::{Flag, Method, Problem, direct, schemas::POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "nearest",
    family: PROXIMITY,
    summary: "the point nearest to a given one",
    files: &[POINTS],
    methods: &[
        Method::general("minimum", kernel, "Θ(√n)", "Miller and Stout 1989, section V")
            .in_hops("Θ(log n)")
            .on(Network::Reconfigurable, "Θ(log n)"),
        Method {
            networks: &[Network::Tree, Network::Pyramid, Network::MeshOfTrees],
            ..Method::general("minimum", kernel, "Θ(log² n)", "a reduction over the trees, from no paper")
        },
        direct::bit_by_bit::METHOD,
    ],
    answer: Answer {
        about: "`id`, `distance`",
        fields: &[Field::ids("id"), Field::plain("distance")],
        decode,
    },
    view: View::NearestPoint,
    sample: |sampler, n| sampler.points(n).with_flag(format!("{},{}", -SPAN / 3, SPAN / 3)),
})
.with_flag(Flag { name: "--to", kind: ParameterKind::Point, required: true })
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let [x, y] = phase("broadcast", || setup.parameter());
    phase("minimum", || {
        let own = Maybe::new(setup.present(), ((setup.point() - Point::new(x, y)).length_squared(), index()));
        let (distance_squared, id) = minimum_by(dimensions(), &own, |one, other| one.0.lt(other.0)).value;
        ID.write(id);
        Fraction::whole(distance_squared).output(SQUARED);
    });
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "id": out.small(ID, 0)?, "distance": out.root(SQUARED, 0)? }))
}
