//! On which side of each edge its polygon lies, in Θ(√n) (Miller and Stout 1989, Lemma 6.5).
//!
//! 1. [`multilocate`](super::multilocate) counts the polygon's edges below each edge's left end.
//! 2. If that is even, the inside is above the edge.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygon = Data::text("polygon", "POLYGON ((0 0, 4 0, 0 3, 0 0))");
//! let report = Job::for_problem("interior-side", vec![polygon], Settings::default())?.run()?;
//! assert_eq!(report.result["side"][0], "left");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{previous, read, scan_runs, sort, write};
use meshwright_gen::{Bool, Int, Maybe, phase};
use meshwright_geometry::premise;
use serde_json::json;

use super::events::{Given, events, level};
use super::multilocate::{Search, multilocate};
use super::segment::ends;
use super::{SWEEP, slits};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::Output;
use crate::problem::Definition;
use crate::schemas::POLYGONS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "interior-side",
    family: SWEEP,
    summary: "on which side of each edge its polygon lies",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("sweep-tree", kernel, "Θ(√n)", "Miller and Stout 1989, 6.5")
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)"),
        slits::rings_touch,
    ),
    answer: Answer {
        about: "`side`: for each segment, `left` or `right` on the way from (x1, y1) to (x2, y2)",
        fields: &[Field::plain("side").per_record()],
        decode,
    },
    view: View::InteriorSides,
    sample: |sampler, n| sampler.polygons(n, 1.0),
})
.with_pes_per_record(4)
.with_premise(|input| premise::valid_polygons(&input.files[0]));

const RIGHT: Output = Output::named("right");

fn kernel(setup: &Setup) {
    if slits::closes_slits(setup) {
        return with_slits(setup);
    }
    let event = events(Given { group: setup.label(), ..Given::segment(setup) });
    let found = multilocate(event, &Search { tag: Int::from(0), weight: |_| Int::from(1), may_cross: false });
    phase("reply", || {
        let is_upper_twin =
            !event.vertex().is_first & previous(level(), &Maybe::everywhere(event.opens())).value;
        let is_inside_below = found.below.crossed.ne(0) ^ is_upper_twin;
        RIGHT.write(sort(level(), &(!event.opens(), event.id, is_inside_below ^ event.is_second)).2);
    });
}

/// Any number of edges may leave a vertex, and one may pass through it. An edge takes its side from a stretch of
/// the true boundary; one that is all slit has the inside on both.
fn with_slits(setup: &Setup) {
    let (present, ends) = (setup.present(), ends(setup));
    let stretch = slits::close(level(), present, setup.label(), ends);
    let (is_boundary, [left, right]) = (present & stretch.has_length(), stretch.points());
    let event = events(Given { group: stretch.group, ..Given::new(is_boundary, [left, right]) });
    let found = multilocate(event, &Search { tag: event.id, weight: |_| Int::from(1), may_cross: false });
    phase("reply", || {
        let vertex = event.vertex();
        let lower_twins =
            scan_runs(level(), vertex.is_first, &event.opens(), &Bool::from(false), |one, other| {
                *one ^ *other
            });
        let through = vertex.first(&found.through);
        let passing = read(level(), &(right - left), through.value);
        let passes_below = through.present & passing.turns_left_to(event.other - event.at);
        let is_inside_below = event.reply(&(found.below.crossed.ne(0) ^ lower_twins.before ^ passes_below));
        let told = write(level(), &Maybe::new(is_boundary, is_inside_below), stretch.edge, |first, _| *first);
        RIGHT.write(told.unwrap_or(&false.into()) ^ ends[1].precedes(ends[0]));
    });
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let side = |id| Ok(if out.holds(RIGHT, id)? { "right" } else { "left" }.into());
    Ok(json!({ "side": list(out.pes_of_file(0), side)? }))
}
