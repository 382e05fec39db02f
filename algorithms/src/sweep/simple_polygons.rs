//! Whether each label's segments form one simple ring, in Θ(√n) (Miller and Stout 1989, Theorem 6.4).
//!
//! 1. Sweep each label by itself, for segments that meet other than at their ends.
//! 2. Check that every vertex has just two ends.
//! 3. Check that the [`graph`](super::graph) of those vertices has one component, of three or more.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let segments = Data::text("segments", "x1,y1,x2,y2,label\n0,0,4,0,a\n4,0,0,3,a\n0,3,0,0,a");
//! let report = Job::for_problem("simple-polygons", vec![segments], Settings::default())?.run()?;
//! assert_eq!(report.result["polygons"][0]["simple"], true);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{previous, read, run_starts, sums_in_runs};
use meshwright_gen::{Int, Maybe, side};
use meshwright_samples::Sampler;
use serde_json::json;

use super::coins::Coins;
use super::events::{Given, events, level};
use super::graph::{Arc, components};
use super::{SWEEP, meeting::clashes};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{LABEL, Output};
use crate::problem::Definition;
use crate::schemas::LABELLED_SEGMENTS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "simple-polygons",
    family: SWEEP,
    summary: "whether each label's segments form one simple ring",
    files: &[LABELLED_SEGMENTS],
    methods: &[
        Method::general("contraction", |setup| kernel(setup, Coins::Tossed), "Θ(√n) expected", SOURCE)
            .in_hops("O(log³ n) expected"),
        Method::general("chosen-coins", |setup| kernel(setup, Coins::Chosen), "Θ(√n)", SOURCE)
            .in_hops("O(log³ n)"),
    ],
    answer: Answer {
        about: "`polygons`: for each label, `label`, `simple`",
        fields: &[Field::plain("polygons")],
        decode,
    },
    view: View::SimplePolygons,
    sample: Sampler::tangled_polygons,
})
.with_pes_per_record(4)
.with_hard_input("one ragged ring", Sampler::ragged_ring);

const STARTS_POLYGON: Output = Output::named("first");
const SIMPLE: Output = Output::named("simple");

const SOURCE: &str = "Miller and Stout 1989, 6.4";

fn kernel(setup: &Setup, coins: Coins) {
    let event = events(Given { group: setup.label(), ..Given::segment(setup) });
    let (clash, _) = clashes(event, Int::from(0), |_| Int::from(0));
    let (present, vertex) = (!event.is_absent & !side(level()), event.vertex());
    let is_corner = (vertex.is_first ^ vertex.is_last) & (event.opens() | event.closes());

    // Only arcs between corners go into the graph, so no vertex has more than two, and it shrinks quickly.
    let from = vertex.name();
    let (to, ends_at_corner) = read(level(), &(from, is_corner), event.partner());
    let component =
        components(level(), Maybe::new(present & is_corner & ends_at_corner, Arc { from, to }), coins);

    let starts = run_starts(level(), &(event.is_absent, event.group));
    let is_apart = !starts & previous(level(), &Maybe::everywhere(component)).value.ne(component);
    let is_fault = clash.present | !is_corner | is_apart;
    let [faults, vertices] = sums_in_runs(level(), starts, &[is_fault, vertex.is_first].map(Int::from)).total;
    STARTS_POLYGON.write(present & starts);
    LABEL.write(event.group);
    SIMPLE.write(faults.eq(0) & vertices.gt(2));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let polygon = |pe| Ok(json!({ "label": out.label(LABEL, pe)?, "simple": out.holds(SIMPLE, pe)? }));
    Ok(json!({ "polygons": list(out.marked(STARTS_POLYGON)?, polygon)? }))
}
