//! Which segments are seen from a point, or from far below: in O(log n log log n) on a PRAM (Atallah and
//! Goodrich 1985, Theorem 4.6), and in Θ(√n) on the mesh. A view is a list of directions, counterclockwise,
//! each with what is seen from there on. It is a cycle, so no segment is cut where the turn starts.
//!
//! 1. Each segment makes the view of itself alone. The view from below is that from an eye infinitely far away.
//! 2. Merge views in pairs by direction, a level at a time. In each sector the nearer segment wins.
//! 3. List the sectors where what is seen changes.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let segments = Data::text("segments", "x1,y1,x2,y2\n0,1,4,1\n1,2,2,2\n3,3,6,3");
//! let report = Job::for_problem("visibility", vec![segments], Settings::default())?.run()?;
//! assert_eq!(report.result["visible"].to_string(), "[0,2]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::valiant::{Runs, each_level};
use meshwright_gen::movements::{merge_by, next, previous, run_starts, scan};
use meshwright_gen::{Bool, Int, Maybe, Scalar, Var};
use meshwright_gen::{count_up, dimensions, index, phase, record, select, side};
use meshwright_geometry::{Input, InputError, ParameterKind, premise};
use serde_json::json;

use super::SWEEP;
use super::segment::{Segment, ends};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::outputs::Output;
use crate::problem::Definition;
use crate::schemas::SEGMENTS;
use crate::view::View;
use crate::{Flag, Method, Problem, copies::side_by_side, plane::Point, setup::Setup};

const FROM: &str = "--from";

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "visibility",
    family: SWEEP,
    summary: "the segments that are seen from a point, or from far below",
    files: &[SEGMENTS],
    methods: &[
        Method::general("envelope", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 4.3").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Theorem 4.6"),
    ],
    answer: Answer {
        about: "`visible`: ascending ids; from below also `spans`: `[x from, x to, id]`, left to right",
        fields: &[Field::ids("visible"), Field::ids_in_each("spans", "/2")],
        decode,
    },
    view: View::Light,
    sample: |sampler, n| sampler.segments(n, 1.0),
})
.with_flag(Flag { name: FROM, kind: ParameterKind::Point, required: false })
.with_pes_per_record(2)
.with_premise(premise);

const SPAN: Output = Output::named("span");
const SPAN_FROM: Output = Output::named("span.from");
const SPAN_TO: Output = Output::named("span.to");
const SPAN_ID: Output = Output::named("span.id");
const VISIBLE: Output = Output::named("visible");
const VISIBLE_ID: Output = Output::named("visible.id");

fn premise(input: &Input) -> Result<(), InputError> {
    let segments = &input.files[0];
    premise::meet_only_at_ends(segments)?;
    let eye = input.parameter.as_ref().map(|eye| [eye.values[0], eye.values[1]]);
    eye.map_or(Ok(()), |eye| premise::off_segments(segments, eye, FROM))
}

record! {
    /// A direction, and what is seen from it up to the next. A segment runs so that the eye is "above" it.
    struct Sector {
        way: Point,
        seen: Maybe<Segment>,
    }
}

fn kernel(setup: &Setup) {
    let merging = Merging::of(setup);
    let view = Var::new(phase("single views", || single_view(setup)));
    phase("merge views", || match merging {
        Merging::Bitonic => {
            count_up(1, dimensions(), |dimension| view.update(|own| merge_and_scan(dimension, own)))
        }
        Merging::Valiant => {
            each_level(2, dimensions(), |level| view.update(|own| merge_by_ranks(level, own)))
        }
    });
    phase("list spans", || report(merging, view.get()));
}

/// Only the last sector of those with one direction counts, so either merge must be stable.
fn merge_and_scan(dimension: Scalar, own: Sector) -> Sector {
    let is_sooner = |(one, place): &(Sector, Int), (other, other_place): &(Sector, Int)| {
        select(is_same_way(one.way, other.way), &place.lt(*other_place), &one.way.has_lesser_angle(other.way))
    };
    let (sector, place) = merge_by(dimension + 1, &(own, index()), is_sooner).record;
    let is_upper = place.bit(dimension);
    let offers = [!is_upper, is_upper].map(|offers| Maybe::new(offers, sector.seen));
    let later = |low: &[Maybe<_>; 2], high: &[Maybe<_>; 2]| [0, 1].map(|half| high[half].or(&low[half]));
    let heard = scan(dimension + 1, &offers, &offers.map(|offer| offer.filter(false.into())), later);
    let [lower, upper] = later(&heard.total, &heard.before);
    sector.against(select(is_upper, &lower.value, &upper.value))
}

fn merge_by_ranks(level: Scalar, own: Sector) -> Sector {
    let runs = Runs::halves(level);
    let rank = runs.ranks_by(&own.way, |one, other| one.has_lesser_angle(*other));
    runs.merge(rank, &own.against(runs.read_other(&own.seen, (rank - 1) & (level - 1).low_bits())))
}

impl Sector {
    /// With the nearer of what it sees and what the other view does.
    fn against(self, rival: Maybe<Segment>) -> Sector {
        let wins = self.seen.precedes_by(&rival, |own, rival| hides(*own, *rival));
        Sector { seen: select(wins, &self.seen, &rival), ..self }
    }
}

/// PEs 2i and 2i + 1 get the view of segment i alone.
fn single_view(setup: &Setup) -> Sector {
    let (has_eye, [x, y]) = (setup.has_parameter(), setup.parameter());
    let (present, ends) = side_by_side(&(setup.present(), ends(setup)));
    // The view from below is mirrored, so that counterclockwise is left to right.
    let [one, other] = ends.map(|end| {
        let (from_eye, from_above) =
            ((end, end - Point { x, y }), (Point::new(end.x, -end.y), Point::new(end.x, -1)));
        select(has_eye & present, &from_eye, &from_above)
    });
    let turn = one.1.cross(other.1);
    let ((left, start), (right, stop)) = select(turn.gt(0), &(one, other), &(other, one));
    let opens = side(0) ^ !stop.has_lesser_angle(start);
    let seen = Maybe::new(present & opens & turn.ne(0), Segment { left, right, tag: index() >> 1 });
    Sector { way: select(opens, &start, &stop), seen }
}

fn is_same_way(one: Point, other: Point) -> Bool {
    !(one.is_backward() ^ other.is_backward()) & (one.x * other.y).eq(one.y * other.x)
}

/// Whether `one` is the nearer of two segments that do not cross and are seen in one sector. At least one of
/// them keeps to one side of the other's line.
fn hides(one: Segment, other: Segment) -> Bool {
    let heights = |line: Segment, ends: Segment| (line.height_of(ends.left), line.height_of(ends.right));
    let ((first, second), (third, fourth)) = (heights(other, one), heights(one, other));
    (first.ge(0) & second.ge(0)) | (third.le(0) & fourth.le(0))
}

fn report(merging: Merging, Sector { way, seen }: Sector) {
    let all = dimensions();
    let following = next(all, &Maybe::everywhere(way));
    let has_width = !(following.present & is_same_way(way, following.value));
    let code = (seen.value.tag + 1).only_if(seen.present & has_width);
    let changes = has_width & previous(all, &Maybe::new(has_width, code)).unwrap_or(&Int::from(0)).ne(code);
    SPAN.write(changes & seen.present);
    SPAN_FROM.write(way.x);
    SPAN_TO.write(next(all, &Maybe::new(changes, way.x)).value);
    SPAN_ID.write(seen.value.tag);

    let (code, ()) = merging.sort(all, &code, &());
    VISIBLE.write(code.ne(0) & run_starts(all, &code));
    VISIBLE_ID.write((code - 1).max(0));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let visible = out.counts(VISIBLE_ID, out.marked(VISIBLE)?)?;
    if out.input.parameter.is_some() {
        return Ok(json!({ "visible": visible }));
    }
    let span = |pe| {
        let [from, to] =
            [SPAN_FROM, SPAN_TO].map(|name| out.get(name, pe).map(|x| out.input.grid.exact(&x, 1)));
        Ok(json!([from?, to?, out.small(SPAN_ID, pe)?]))
    };
    Ok(json!({ "visible": visible, "spans": list(out.marked(SPAN)?, span)? }))
}
