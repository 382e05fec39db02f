//! Where a line meets a convex polygon: in O(1) on a PRAM (Atallah and Goodrich, two convex polygons, section
//! 3), and in Θ(√n) on the mesh.
//!
//! 1. Each edge tests itself against the line.
//! 2. At most two are met, and they broadcast where.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygon = Data::text("polygon", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))");
//! let mut settings = Settings::default();
//! settings.parameters.push(("line".into(), "0,1,1".into()));
//! let report = Job::for_problem("convex-line", vec![polygon], settings)?.run()?;
//! assert_eq!(report.result["points"].to_string(), "[[4,1],[0,1]]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::broadcast;
use meshwright_gen::{Int, Maybe, dimensions, phase, select};
use meshwright_geometry::{ParameterKind, premise};
use meshwright_samples::{SPAN, Sample, Sampler};
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::polygons::{Polygons, Vertex};
use super::pram::{on_pram, quick_or};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, NoAnswer, RunOutputs, list};
use crate::outputs::{COUNT, Output, ReadOnce};
use crate::plane::{Point, Spot};
use crate::problem::Definition;
use crate::schemas::CONVEX_POLYGONS;
use crate::view::View;
use crate::{Flag, Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "convex-line",
    family: CONVEX,
    summary: "where a line meets a convex polygon",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general(
            "every-edge",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich, two convex polygons; every edge at once",
        )
        .in_hops("O(log² n)"),
        on_pram(kernel),
    ],
    answer: Answer {
        about: "`points`: the 0, 1 or 2 ends of the overlap",
        fields: &[Field::plain("points")],
        decode,
    },
    view: View::Chord,
    sample,
})
.with_flag(Flag { name: "--line", kind: ParameterKind::Line, required: true })
.with_premise(|input| {
    premise::label_count(&input.files[0], 1).and_then(|()| premise::convex(&input.files[0]))
})
.with_read_once(ReadOnce::All)
.with_hard_input("a polygon with a repeated vertex", |sampler, n| {
    sample(sampler, n - 1).with_first_row_twice()
});

const ENDS: [Output; 2] = [Output::named("point0"), Output::named("point1")];

fn sample(sampler: &mut Sampler, n: usize) -> Sample {
    sampler.convex_polygons(n, &[[0, 0]]).with_flag(format!("1,-3,{}", SPAN / 8))
}

/// Where the line meets the edge that reaches `vertex`, and the side of the line on which that edge starts. An edge
/// answers for its end but not its start, so that a corner on the line counts once.
fn meeting(vertex: Maybe<Vertex>, [a, b, c]: [Int; 3]) -> (Maybe<Spot>, Int) {
    let (start, end) = (vertex.value.previous(), vertex.value.point);
    let [from, to] = [start, end].map(|point| Point::new(a, b).dot(point) - c);
    let is_met = to.eq(0) | from.ne(0) & (from.lt(0) ^ to.lt(0));
    let crossing = Spot { scaled: start * to.abs() + end * from.abs(), w: from.abs() + to.abs() };
    (Maybe::new(vertex.present & is_met, select(to.eq(0), &end.into(), &crossing)), from)
}

/// No two edges that are met start on the same side, so each side has one to tell of, or none.
fn ends(vertex: Maybe<Vertex>, line: [Int; 3]) -> (Int, [Spot; 2]) {
    phase("cross edges", || {
        let (met, side) = meeting(vertex, line);
        let [below, on, above] =
            [side.lt(0), side.eq(0), side.gt(0)].map(|is_own| broadcast(dimensions(), &met.filter(is_own)));
        (Int::from(below.present) + on.present + above.present, [below.or(&above).value, on.or(&above).value])
    })
}

fn kernel(setup: &Setup) {
    let (members, line) = (members(setup, Int::from(0)), setup.parameter());
    let (count, points) = quick_or(
        setup,
        members,
        |rings| ends(Maybe::new(rings.present, rings.vertex), line),
        || {
            let polygon = Polygons::from_boundaries(members);
            ends(Maybe::new(polygon.present, polygon.vertex), line)
        },
    );
    COUNT.write(count);
    points[0].output(ENDS[0]);
    points[1].output(ENDS[1]);
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let ends = ENDS.get(..out.small(COUNT, 0)?).ok_or_else(|| NoAnswer("a line has over two ends".into()))?;
    Ok(json!({ "points": list(ends, |&end| out.spot(end, 0))? }))
}
