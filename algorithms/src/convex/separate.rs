//! Whether a line parts two sets of points, in Θ(√n) (Miller and Stout 1989, Theorem 7.1).
//!
//! 1. Find the two hulls. On a PRAM, sets that are convex polygons need none (Atallah and Goodrich, two convex
//!    polygons, Corollary 4).
//! 2. Find the [`gap`](super::gap) between them.
//! 3. If it is open, the line runs down the middle of it.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y,label\n0,0,a\n0,2,a\n3,1,b");
//! let report = Job::for_problem("separate", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["separable"], true);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::Int;
use meshwright_geometry::premise;
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::gap::{gap, gap_by_search};
use super::polygons::Polygons;
use super::pram::quick_if_convex;
use super::rings::{self};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{Output, ReadOnce};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, schemas::LABELLED_POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
name: "separate",
family: CONVEX,
summary: "a line between two sets of points, if there is one",
files: &[LABELLED_POINTS],
methods: &[
        Method::general("grouping", kernel, "Θ(√n)", "Miller and Stout 1989, 7.1").in_hops("O(log² n)"),
        Method::on_pram(
            rings::METHOD,
            kernel,
            "O(1) for the corners of two convex polygons, in order; else O(log² n)",
            "Atallah and Goodrich, two convex polygons, Corollary 4",
        ),
    ],
answer: Answer {
 about: "`separable`; if so `line` `[a, b, c]`, with ax + by < c on the first label and > c on the second",
 fields: &[Field::plain("separable"), Field::plain("line")],
 decode,
},
view: View::SeparatingLine,
sample: |sampler, n| sampler.clusters(n, 2),
})
.with_premise(|input| premise::label_count(&input.files[0], 2))
.with_read_once(ReadOnce::All);

const SEPARABLE: Output = Output::named("separable");
const A: Output = Output::named("a");
const B: Output = Output::named("b");
const C: Output = Output::named("c");

fn kernel(setup: &Setup) {
    let members = members(setup, setup.label().bits(0, 1));
    let gap =
        quick_if_convex(setup, members, |rings| gap_by_search(&rings), || gap(&Polygons::hulls(members)));
    let normal = gap.across * Int::from(2);
    SEPARABLE.write(gap.is_open);
    A.write(normal.x);
    B.write(normal.y);
    C.write(gap.across.dot(gap.corners[0] + gap.corners[1]));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    if !out.holds(SEPARABLE, 0)? {
        return Ok(json!({ "separable": false }));
    }
    let exact = |name, power| Ok(out.input.grid.exact(&out.get(name, 0)?, power));
    Ok(json!({ "separable": true, "line": [exact(A, 0)?, exact(B, 0)?, exact(C, 1)?] }))
}
