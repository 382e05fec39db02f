//! The distance between two convex polygons, and where it is reached: in O(1) on a PRAM (Atallah and Goodrich,
//! two convex polygons, Theorems 3 and 4), and in Θ(√n) on the mesh by these steps.
//!
//! 1. Pair each edge with the corner of the other polygon that faces it.
//! 2. The nearest such pair spans the [`gap`](super::gap), if there is one.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygons = Data::text("polygons", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((7 2, 9 0, 9 4, 7 2))");
//! let report = Job::for_problem("convex-distance", vec![polygons], Settings::default())?.run()?;
//! assert_eq!(report.result["distance"], 3);
//! assert_eq!(report.result["points"].to_string(), "[[4,2],[7,2]]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_geometry::premise;
use meshwright_samples::Sampler;
use serde_json::json;

use super::corners::members;
use super::gap::{gap, gap_by_search};
use super::polygons::Polygons;
use super::pram::{on_pram, quick_or};
use super::{CONVEX, few_pes};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{Output, ReadOnce, SQUARED};
use crate::problem::Definition;
use crate::schemas::CONVEX_POLYGONS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "convex-distance",
    family: CONVEX,
    summary: "the distance between two convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general(
            "grouping",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich, two convex polygons; by grouping",
        )
        .in_hops("O(log² n)"),
        few_pes::method(kernel, "Atallah and Goodrich, two convex polygons, Theorem 3"),
        on_pram(kernel),
    ],
    answer: Answer {
        about: "`distance`, 0 if they meet; if above 0, `points`: the nearest `[x, y]` of each",
        fields: &[Field::plain("distance"), Field::plain("points")],
        decode,
    },
    view: View::ShortestWay,
    sample: Sampler::two_convex_polygons,
})
.with_premise(|input| {
    premise::label_count(&input.files[0], 2).and_then(|()| premise::convex(&input.files[0]))
})
.with_read_once(ReadOnce::All)
.with_hard_input("a polygon with a repeated vertex", |sampler, n| {
    sampler.two_convex_polygons(n - 1).with_first_row_twice()
});

const FIRST: Output = Output::named("first");
const SECOND: Output = Output::named("second");
const APART: Output = Output::named("apart");

fn kernel(setup: &Setup) {
    let members = members(setup, setup.label().bits(0, 1));
    let gap =
        quick_or(setup, members, |rings| gap_by_search(&rings), || gap(&Polygons::from_boundaries(members)));
    APART.write(gap.is_open);
    gap.width_squared.output(SQUARED);
    gap.nearest[0].output(FIRST);
    gap.nearest[1].output(SECOND);
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    if !out.holds(APART, 0)? {
        return Ok(json!({ "distance": 0 }));
    }
    Ok(json!({ "distance": out.root(SQUARED, 0)?, "points": [out.spot(FIRST, 0)?, out.spot(SECOND, 0)?] }))
}
