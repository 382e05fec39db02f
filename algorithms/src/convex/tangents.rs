//! The four common tangents of two convex polygons that are apart: in O(1) on a PRAM (Atallah and Goodrich, two
//! convex polygons, Theorem 1 and Corollary 2), and in Θ(√n) on the mesh by these steps.
//!
//! 1. Turn two parallel lines once round, one touching each polygon. The pair of corners that they touch
//!    changes only at an edge. So each edge finds a pair by grouping on slope, for lines that run the same way
//!    and for opposite ones.
//! 2. A pair is on a tangent if the line through it has both neighbours of each corner on one side.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygons = Data::text("polygons", "POLYGON ((0 0, 2 1, 0 4, 0 0))\nPOLYGON ((6 0, 6 4, 4 1, 6 0))");
//! let report = Job::for_problem("tangents", vec![polygons], Settings::default())?.run()?;
//! assert_eq!(report.result["outer"].to_string(), "[[0,3],[2,4]]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{broadcast, first};
use meshwright_gen::{Bool, Int, Maybe, Var, count_up, dimensions, phase, select};
use meshwright_geometry::{Input, InputError, premise};
use meshwright_samples::Sampler;
use serde_json::json;

use super::corners::members;
use super::gap::gap_by_search;
use super::polygons::{Polygons, Vertex};
use super::pram::{on_pram, quick_or};
use super::rings::Rings;
use super::{CONVEX, few_pes};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{Output, ReadOnce};
use crate::plane::Point;
use crate::problem::Definition;
use crate::schemas::CONVEX_POLYGONS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "tangents",
    family: CONVEX,
    summary: "the outer and inner tangents of two convex polygons",
    files: &[CONVEX_POLYGONS],
    methods: &[
        Method::general(
            "grouping",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich, two convex polygons; by grouping",
        )
        .in_hops("O(log² n)"),
        few_pes::method(kernel, "Atallah and Goodrich, two convex polygons, Theorem 1"),
        on_pram(kernel),
    ],
    answer: Answer {
        about: "`outer`, `inner`: two tangents each, as the ids of a vertex of each polygon",
        fields: &[Field::ids("outer"), Field::ids("inner")],
        decode,
    },
    view: View::Tangents,
    sample: Sampler::two_convex_polygons,
})
.with_premise(premise)
.with_read_once(ReadOnce::All)
.with_hard_input("a polygon with a repeated vertex", |sampler, n| {
    sampler.two_convex_polygons(n - 1).with_first_row_twice()
});

const OUTER: [Output; 2] = [Output::named("outer0"), Output::named("outer1")];
const INNER: [Output; 2] = [Output::named("inner0"), Output::named("inner1")];

fn premise(input: &Input) -> Result<(), InputError> {
    let polygons = &input.files[0];
    premise::label_count(polygons, 2)?;
    premise::convex(polygons)?;
    premise::convex_apart(polygons)
}

/// Whether the polygon lies on the left of the line through `vertex` in `direction`.
fn keeps_left(vertex: Vertex, direction: Point) -> Bool {
    direction.cross(vertex.outgoing).ge(0) & direction.cross(vertex.incoming).le(0)
}

/// The ids of two vertices on each of the two outer tangents, then on each of the two inner.
type Tangents = [[[Int; 2]; 2]; 2];

fn kernel(setup: &Setup) {
    let members = members(setup, setup.label().bits(0, 1));
    let tangents = quick_or(setup, members, by_search, || by_grouping(Polygons::from_boundaries(members)));
    for (tangent, [first, second]) in OUTER.into_iter().chain(INNER).zip(tangents.into_iter().flatten()) {
        tangent.part("first").write(first);
        tangent.part("second").write(second);
    }
}

fn by_grouping(polygons: Polygons) -> Tangents {
    let own = polygons.vertex;
    [false, true].map(Bool::from).map(|is_inner| {
        let other = polygons.touch_other(own.incoming.negated_if(is_inner));
        phase("test pairs", || {
            let (one, other) = select(polygons.label.eq(0), &(own, other), &(other, own));
            let onward = other.point - one.point;
            [onward, -onward].map(|direction| {
                let touches = keeps_left(one, direction) & keeps_left(other, direction.negated_if(is_inner));
                first(dimensions(), &Maybe::new(polygons.present & touches, [one.id, other.id])).value
            })
        })
    })
}

/// On a PRAM. In each half turn from a line that parts the polygons, a line round the first sweeps once over the
/// second, and is a tangent where it enters and where it leaves.
fn by_search(rings: Rings) -> Tangents {
    let (parting, own) = (-gap_by_search(&rings).across.turned(), rings.vertex);
    let found = Var::new([[own.id; 2]; 4]);
    count_up(0, 4, |turn| {
        let (is_back, is_inner) = (Int::from(turn).bit(0), Int::from(turn).bit(1));
        let start = parting.negated_if(is_back);
        let one = phase("search", || {
            rings.turn_while(false.into(), start, is_inner, |edge, way| {
                edge.turns_left_to(way.negated_if(is_back))
            })
        });
        let direction = |other: Vertex| (other.point - one.point).negated_if(is_back ^ is_inner);
        let other = if rings.searchers.is_few {
            let goes_on = |other: Vertex| other.outgoing.turns_left_to(direction(other));
            phase("search", || rings.turn_alone(true.into(), start.negated_if(is_inner), goes_on).id)
        } else {
            let touches =
                !direction(own).turns_left_to(own.incoming) & direction(own).turns_left_to(own.outgoing);
            broadcast(dimensions(), &Maybe::new(rings.present & rings.is_second & touches, own.id)).value
        };
        found.update(|[_, first, second, third]| [first, second, third, [one.id, other]]);
    });
    let [first, second, third, fourth] = found.get();
    [[first, second], [third, fourth]]
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let ends = |tangent: Output| list(["first", "second"], |end| Ok(out.small(tangent.part(end), 0)?.into()));
    Ok(json!({ "outer": list(OUTER, ends)?, "inner": list(INNER, ends)? }))
}
