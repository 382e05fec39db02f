//! The edges that each vertex of a polygon sees straight above and below it, through the inside: in O(log n log
//! log n) on a PRAM (Atallah and Goodrich 1985, Theorem 3.7), and in Θ(√n) on the mesh.
//!
//! 1. [`multilocate`](super::multilocate) each vertex among its polygon's edges. An odd count of edges one way
//!    means that the ray starts inside.
//! 2. The sweep's rays lean a little, and may slip past a vertex that a true vertical meets. That can only be
//!    the next vertex in the sweep's order, or the one before, so try those.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygon = Data::text("polygon", "POLYGON ((0 0, 4 0, 1 3, 0 0))");
//! let report = Job::for_problem("trapezoids", vec![polygon], Settings::default())?.run()?;
//! assert_eq!(report.result["below"].to_string(), "[null,null,0]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{latest, next, previous, sums};
use meshwright_gen::{Bool, Int, Maybe, phase, record, select};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;
use serde_json::json;

use super::cascade::multilocate_with;
use super::events::{Event, Given, events_with, level};
use super::multilocate::{Search, Sight};
use super::{SWEEP, slits};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::merging::{CASCADE, Merging};
use crate::outputs::Output;
use crate::problem::Definition;
use crate::schemas::RINGS;
use crate::view::View;
use crate::{Method, Problem, plane::Point, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "trapezoids",
    family: SWEEP,
    summary: "the edges that each vertex of a polygon sees above and below it",
    files: &[RINGS],
    methods: &slits::methods_and(
        Method::general("sweep-tree", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 3.3")
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)"),
        Method::by_valiant(CASCADE, kernel, "Atallah and Goodrich 1985, Theorem 3.7"),
    ),
    answer: Answer {
        about: "`above`, `below`: for each vertex, the edge that a vertical ray through the inside meets, or \
                 null. Edge i leaves vertex i",
        fields: &[Field::ids("above").per_record(), Field::ids("below").per_record()],
        decode,
    },
    view: View::Rays,
    sample: Sampler::ring,
})
.with_pes_per_record(4)
.with_premise(|input| premise::valid_polygons(&input.files[0]));

const WAYS: [Output; 2] = [Output::named("above"), Output::named("below")];

record! {
    /// A vertex next to another in the sweep's order.
    struct Neighbour {
        group: Int,
        at: Point,
        /// An edge that ends there.
        edge: Int,
        /// Whether a vertical edge runs between the two.
        is_joined: Bool,
    }
}

fn kernel(setup: &Setup) {
    let merging = Merging::of(setup);
    let event = events_with(merging, Given::ring_edge(setup));
    let found = multilocate_with(
        merging,
        event,
        &Search { tag: event.id, weight: |_| Int::from(1), may_cross: false },
    );
    let met = phase("straighten rays", || {
        let (vertex, segment) = (event.vertex(), event.segment(event.id));
        let is_vertical = Int::from(segment.present & event.at.x.eq(event.other.x));
        // Without slits at most one vertical edge is open, and the parity of their ends shows it.
        let has_slits = slits::closes_slits(setup);
        let opened = if has_slits { is_vertical.negated_if(event.closes()) } else { is_vertical };
        let verticals = sums(level(), &opened).before;
        let edge = Maybe::new(segment.present, event.id);
        let neighbour = |faces: Bool, edge: Maybe<Int>, open: Int| {
            let is_joined = if has_slits { open.ne(0) } else { open.bit(0) };
            let seen = Neighbour { group: event.group, at: event.at, edge: edge.value, is_joined };
            Maybe::new(faces & !event.is_absent, seen)
        };
        let after = next(level(), &neighbour(vertex.is_first, edge.or(&next(level(), &edge)), verticals));
        let before =
            previous(level(), &neighbour(vertex.is_last, latest(level(), &edge), verticals + opened));
        [first_met(event, found.above, after, true), first_met(event, found.below, before, false)]
    });
    for (way, edge) in WAYS.into_iter().zip(event.reply(&met)) {
        way.part("met").write(edge.present);
        way.write(edge.value);
    }
}

fn first_met(event: Event, sight: Sight, neighbour: Maybe<Neighbour>, upwards: bool) -> Maybe<Int> {
    let (Neighbour { group, at, edge, is_joined }, nearest) = (neighbour.value, sight.nearest.value);
    let is_in_line = neighbour.present & group.eq(event.group) & at.x.eq(event.at.x);
    let is_nearer = if upwards { nearest.height_of(at).lt(0) } else { nearest.height_of(at).gt(0) };
    let is_inside = sight.crossed.ne(0) & !(is_in_line & is_joined);
    Maybe::new(is_inside, select(is_in_line & is_nearer, &edge, &nearest.tag))
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let [above, below] = WAYS.map(|way| {
        let met = way.part("met");
        list(out.pes_of_file(0), |id| Ok(json!(out.holds(met, id)?.then_some(out.small(way, id)?))))
    });
    Ok(json!({ "above": above?, "below": below? }))
}
