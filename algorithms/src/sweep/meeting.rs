//! Finding two segments, or two polygons, that meet (Atallah and Goodrich 1985, 3.6; Miller and Stout 1989, 6.1
//! and 6.6).
//!
//! The first two segments to cross are neighbours on the sweep line just after some event, so it is enough to
//! try each event's segment and the two that it finds (Shamos and Hoey 1976).

use meshwright_gen::movements::{first, previous, read};
use meshwright_gen::{Int, Maybe, dimensions, equal, phase};
use serde_json::json;

use super::cascade::multilocate_with;
use super::events::{Event, Given, events, level};
use super::multilocate::{Found, Search, multilocate};
use super::segment::Segment;
use super::slits;
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::merging::Merging;
use crate::outputs::Output;

const INTERSECT: Output = Output::named("intersect");
const PAIR_0: Output = Output::named("pair.0");
const PAIR_1: Output = Output::named("pair.1");

/// Two tags.
pub type Pair = Maybe<[Int; 2]>;

fn crossing(one: Maybe<Segment>, other: Maybe<Segment>) -> Pair {
    Maybe::new(one.present & other.present & one.value.crosses(other.value), [one.value.tag, other.value.tag])
}

/// If two segments of a group cross, or one ends within another, an event of that group gets such a pair.
pub fn clashes(event: Event, tag: Int, weight: fn(Int) -> Int) -> (Pair, Found) {
    clashes_with(Merging::Bitonic, event, tag, weight)
}

/// [`clashes`], by either merge. With Valiant's, events of all groups may get the pair.
pub fn clashes_with(merging: Merging, event: Event, tag: Int, weight: fn(Int) -> Int) -> (Pair, Found) {
    let found = multilocate_with(merging, event, &Search { tag, weight, may_cross: true });
    let (own, below, above) = (event.segment(tag), found.below.nearest, found.above.nearest);
    let pair = phase("try neighbours", || {
        let within = Maybe::new(found.through.present, [tag, found.through.value]);
        found
            .crossing
            .or(&within)
            .or(&crossing(own, below))
            .or(&crossing(own, above))
            .or(&crossing(below, above))
    });
    (pair.filter(!event.is_absent), found)
}

/// Where events of different labels share a point, some get such a pair.
pub fn shared_ends(event: Event, tag: Int) -> Pair {
    let before = previous(level(), &Maybe::everywhere((event.at, event.label, tag)));
    let (at, label, other) = before.value;
    Maybe::new(
        before.present & !event.is_absent & equal(&at, &event.at) & label.ne(event.label),
        [other, tag],
    )
}

/// The labels of two polygons that meet, or of which one holds the other. No polygon's rings may touch.
pub fn polygons_that_meet(edge: Given) -> Pair {
    let event = events(edge);
    let (clash, found) = clashes(event, event.label, |label| label + 1);
    meeting_or_holding(event, clash, &found)
}

/// [`polygons_that_meet`], where a polygon's rings may touch and have slits. A vertex may then lie within an edge
/// of its own polygon, which is no meeting, and hides that edge from the search: so that edge is tried as well.
pub fn touching_rings_that_meet(edge: Given) -> Pair {
    let label_of = |tag: Int| tag.bits(0, dimensions());
    let stretch = slits::close(level(), edge.present, edge.label, edge.ends);
    let ends = stretch.points();
    let event =
        events(Given { label: stretch.group, ..Given::new(edge.present & stretch.has_length(), ends) });
    let tag = event.id << dimensions() | event.label;
    let found =
        multilocate(event, &Search { tag, weight: |tag| tag.bits(0, dimensions()) + 1, may_cross: true });
    let clash = phase("try neighbours", || {
        let through = event.vertex().first(&found.through);
        let [left, right] = read(level(), &ends, through.value >> dimensions());
        let passing = Maybe::new(through.present, Segment { left, right, tag: through.value });
        let within =
            Maybe::new(through.present & label_of(through.value).ne(event.label), [tag, through.value]);
        let (own, below, above) = (event.segment(tag), found.below.nearest, found.above.nearest);
        let pairs = [(own, below), (own, above), (below, above), (passing, below), (passing, above)];
        pairs
            .into_iter()
            .fold(found.crossing.or(&within), |pair, (one, other)| pair.or(&crossing(one, other)))
    });
    meeting_or_holding(event, Maybe::new(clash.present & !event.is_absent, clash.value.map(label_of)), &found)
}

/// A pair of labels whose edges `clash` or share an end, or else one that holds another. Edges weigh their
/// labels plus one.
fn meeting_or_holding(event: Event, clash: Pair, found: &Found) -> Pair {
    let touching = first(level(), &clash.or(&shared_ends(event, event.label)));
    // The weights below a point cancel but for the polygons round it. The first vertex that has another's
    // weight is the least of a polygon that lies in just one other.
    let around = found.below.crossed;
    let is_held = !event.is_absent & around.ne(0) & around.ne(event.label + 1);
    touching.or(&first(level(), &Maybe::new(is_held, [(around - 1).max(0), event.label])))
}

/// The pair must be in the first PE.
pub fn output_pair(Maybe { present, value: [one, other] }: Pair) {
    INTERSECT.write(present);
    PAIR_0.write(one.min(other));
    PAIR_1.write(one.max(other));
}

pub const MEETING_LABELS: Answer = Answer {
    about: "`intersect`; if so, a `pair` of labels",
    fields: &[Field::plain("intersect"), Field::plain("pair")],
    decode: |out| decode_pair(out, |name| out.label(name, 0)),
};

/// `name` decodes the output that it is given.
pub fn decode_pair(out: &RunOutputs<'_>, name: impl Fn(Output) -> Decoded) -> Decoded {
    match out.holds(INTERSECT, 0)? {
        true => Ok(json!({ "intersect": true, "pair": list([PAIR_0, PAIR_1], name)? })),
        false => Ok(json!({ "intersect": false })),
    }
}
