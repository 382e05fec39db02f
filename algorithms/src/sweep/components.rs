//! Which segments are joined through shared ends, in Θ(√n) if none cross, and else in O(√n log n) (Miller and
//! Stout 1989, Proposition 6.3, has Θ(√n) for both).
//!
//! 1. Sort the ends, so that equal ones get one name.
//! 2. Contract the [`graph`](super::graph) on those names, in an ever smaller block.
//! 3. Sort by component, and give each its lowest id.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let segments = Data::text("segments", "x1,y1,x2,y2\n0,0,1,1\n5,0,6,0\n1,1,2,0");
//! let report = Job::for_problem("components", vec![segments], Settings::default())?.run()?;
//! assert_eq!(report.result["component"].to_string(), "[0,1,0]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{latest, run_starts, sort};
use meshwright_gen::{Int, Maybe, Record, dimensions, exchange, index, phase, select, side};
use meshwright_samples::Sampler;
use serde_json::json;

use super::coins::Coins;
use super::graph::{Arc, components};
use super::{SWEEP, segment::ends};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::Output;
use crate::problem::Definition;
use crate::schemas::SEGMENTS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "components",
    family: SWEEP,
    summary: "for each segment, the lowest id that it reaches through shared ends",
    files: &[SEGMENTS],
    methods: &[
        Method::general(
            "contraction",
            |setup| kernel(setup, Coins::Tossed),
            "Θ(√n) expected; O(√n log n) expected if segments cross",
            SOURCE,
        )
        .in_hops("O(log³ n) expected"),
        Method::general(
            "chosen-coins",
            |setup| kernel(setup, Coins::Chosen),
            "Θ(√n); O(√n log n) if segments cross",
            SOURCE,
        )
        .in_hops("O(log³ n)"),
    ],
    answer: Answer {
        about: "`component`: for each segment, the lowest id that it reaches",
        fields: &[Field::ids("component").per_record()],
        decode,
    },
    view: View::Components,
    sample: |sampler, n| sampler.paths(n, false),
})
.with_pes_per_record(2)
.with_hard_input("one tangled ring", Sampler::tangled_ring);

const COMPONENT: Output = Output::named("component");

const SOURCE: &str = "Miller and Stout 1989, 6.3";

fn kernel(setup: &Setup, coins: Coins) {
    let (all, half) = (dimensions(), dimensions().saturating_sub(1));
    let (present, [first, second]) = (setup.present(), ends(setup));
    let (present, end) = select(side(half), &exchange(half, &(present, second)), &(present, first));
    let from = phase("name ends", || {
        let (end, home) = sort(all, &(end, index()));
        sort(all, &(home, lowest_of_equals(&end, index()))).1
    });
    let component = components(all, Maybe::new(present, Arc { from, to: exchange(half, &from) }), coins);
    phase("find lowest ids", || {
        let (is_absent, component, id) = sort(all, &(!present, component, index()));
        COMPONENT.write(sort(all, &(id, lowest_of_equals(&(is_absent, component), id))).1);
    });
}

/// The `number` of the first PE in the run that has the same `key`.
fn lowest_of_equals(key: &impl Record, number: Int) -> Int {
    latest(dimensions(), &Maybe::new(run_starts(dimensions(), key), number)).value
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "component": out.counts(COMPONENT, out.pes_of_file(0))? }))
}
