//! Linear programming in two variables, in Θ(√n) (Miller and Stout 1989, Corollary 7.4).
//!
//! 1. Find the feasible [`region`](super::region).
//! 2. Take its best corner.
//! 3. That is the optimum unless the objective can grow for ever, which the normals of the sides tell.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let planes = Data::text("planes", "a,b,c\n-1,0,0\n0,-1,0\n1,1,4");
//! let mut settings = Settings::default();
//! settings.parameters.push(("maximize".into(), "2,3".into()));
//! let report = Job::for_problem("lp", vec![planes], settings)?.run()?;
//! assert_eq!(report.result["value"], 12);
//! assert_eq!(report.result["point"].to_string(), "[0,4]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{any, minimum_by};
use meshwright_gen::{Bool, Maybe, dimensions, phase, select};
use meshwright_geometry::ParameterKind;
use serde_json::json;

use super::CONVEX;
use super::halfplanes::given;
use super::region::{HalfPlane, region};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, NoAnswer, RunOutputs};
use crate::outputs::{Output, ReadOnce};
use crate::plane::{Fraction, Point, Spot};
use crate::problem::Definition;
use crate::schemas::HALF_PLANES;
use crate::view::View;
use crate::{Flag, Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
name: "lp",
family: CONVEX,
summary: "the point of the half-planes' region that maximises px + qy",
files: &[HALF_PLANES],
methods: &[
        Method::general("merge-slopes", kernel, "Θ(√n)", "Miller and Stout 1989, 7.4").in_hops("O(log² n)")
    ],
answer: Answer {
 about: "`status` (`optimal`, `infeasible`, `unbounded`); if optimal, `value` and a `point` that reaches it",
 fields: &[Field::plain("status"), Field::plain("value"), Field::plain("point")],
 decode,
},
view: View::Optimum,
sample: |sampler, n| sampler.half_planes(n).with_flag("3,2"),
})
.with_flag(Flag { name: "--maximize", kind: ParameterKind::Direction, required: true })
.with_read_once(ReadOnce::All);

const INFEASIBLE: Output = Output::named("infeasible");
const BOUNDED: Output = Output::named("bounded");
const VALUE: Output = Output::named("value");
const POINT: Output = Output::named("point");

fn kernel(setup: &Setup) {
    let region = region(given(setup));
    phase("optimise", || {
        let [p, q] = setup.parameter();
        let (goal, HalfPlane { normal, reach }) = (Point::new(p, q), region.side.value);
        // A region with no corner lies between parallel lines, and any point of each will do.
        let on_side =
            Maybe::new(region.side.present, Spot { scaled: normal * reach, w: normal.length_squared() });
        let candidate = select(any(dimensions(), region.corner.present), &region.corner, &on_side);
        let value = |spot: &Spot| Fraction { n: goal.dot(spot.scaled), d: spot.w };
        let best = minimum_by(dimensions(), &candidate, |one, other| value(other).lt(value(one))).value;

        INFEASIBLE.write(region.is_empty);
        BOUNDED.write(is_hemmed_in(goal, Maybe::new(region.side.present, normal)));
        value(&best).output(VALUE);
        best.output(POINT);
    });
}

/// Whether `goal` is a sum of multiples of the normals, with no factor below 0 (Farkas's lemma).
fn is_hemmed_in(goal: Point, normal: Maybe<Point>) -> Bool {
    let (all, turn) = (dimensions(), goal.cross(normal.value));
    let left = minimum_by(all, &normal.filter(turn.gt(0)), |one, other| one.turns_left_to(*other));
    let right = minimum_by(all, &normal.filter(turn.lt(0)), |one, other| other.turns_left_to(*one));
    let is_head_on = any(all, normal.present & turn.eq(0) & goal.dot(normal.value).ge(0));
    is_head_on | left.present & right.present & right.value.turns_left_to(left.value)
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    if out.holds(INFEASIBLE, 0)? {
        return Ok(json!({ "status": "infeasible" }));
    }
    if !out.holds(BOUNDED, 0)? {
        return Ok(json!({ "status": "unbounded" }));
    }
    let (numerator, denominator) = out.parts(VALUE, 0)?;
    let goal = out.input.parameter.as_ref();
    let goal = goal.ok_or_else(|| NoAnswer("the optimum has no value".into()))?;
    let value = goal.scale.number(&numerator, &denominator, 1);
    Ok(json!({ "status": "optimal", "value": value, "point": out.spot(POINT, 0)? }))
}
