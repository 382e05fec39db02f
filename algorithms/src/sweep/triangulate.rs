//! Triangles that tile polygons with holes: in O(log n log log n) on a PRAM (Atallah and Goodrich 1985,
//! Corollary 3.10), and in Θ(√n) on the mesh.
//!
//! 1. [`multilocate`](super::multilocate) finds the edges that each vertex sees straight up and down, through
//!    the inside.
//! 2. Sort the vertices by that edge. An edge and those that see it form a mountain, and the mountains tile the
//!    polygon.
//! 3. Triangulate the [`mountains`](super::mountains).
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygon = Data::text("polygon", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))");
//! let report = Job::for_problem("triangulate", vec![polygon], Settings::default())?.run()?;
//! assert_eq!(report.result["triangles"].as_array().map(Vec::len), Some(2));
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::offset;
use meshwright_gen::{Int, Maybe, dimensions, exchange, phase, select, side};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::cascade::multilocate_with;
use super::events::{Event, Given, events, events_with, level};
use super::mountains::{decode_triangles, output_triangle, triangles, triangles_answer};
use super::multilocate::Search;
use super::{SWEEP, slits};
use crate::merging::{CASCADE, Merging};
use crate::outputs::Output;
use crate::problem::Definition;
use crate::schemas::RINGS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "triangulate",
    family: SWEEP,
    summary: "triangles that tile each polygon, holes allowed",
    files: &[RINGS],
    methods: &slits::methods_and(
        Method::general("sweep-tree", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 3.3 and 3.4")
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)"),
        Method::by_valiant(CASCADE, kernel, "Atallah and Goodrich 1985, Corollary 3.10"),
    ),
    answer: triangles_answer(|out| decode_triangles(out, &[TRIANGLE])),
    view: View::Triangles,
    sample: Sampler::ring,
})
.with_pes_per_record(4)
.with_premise(|input| premise::valid_polygons(&input.files[0]));

const TRIANGLE: Output = Output::named("triangle");

fn kernel(setup: &Setup) {
    let merging = Merging::of(setup);
    let (event, own_id) = if slits::closes_slits(setup) {
        without_slits(Given::ring_edge(setup))
    } else {
        let event = events_with(merging, Given::ring_edge(setup));
        (event, Maybe::new(!event.is_second, event.id))
    };
    let found = multilocate_with(
        merging,
        event,
        &Search { tag: event.id, weight: |_| Int::from(1), may_cross: false },
    );
    let (height, id) = phase("gather mountains", || {
        let (vertex, zero) = (event.vertex(), Int::from(0));
        // Where rings touch, one id stands for all the vertices at the point.
        let id = vertex.first(&own_id).value;
        let on_base = Maybe::new(event.segment(event.id).present, (event.id, zero));

        // A vertex's first event looks down, and its last up. One that lies within an edge sees nothing on
        // that edge's outer side, and splits its mountain instead.
        let sight = select(vertex.is_first, &found.below, &found.above);
        let (base, through) = (sight.nearest.value, vertex.first(&found.through));
        let seen = Maybe::new(sight.crossed.ne(0), (base.tag, base.height_of(event.at)))
            .or(&Maybe::new(through.present, (through.value, zero)))
            .filter(!event.is_absent & (vertex.is_first | vertex.is_last));

        let (member, id) = select(side(level()), &exchange(level(), &(seen, id)), &(on_base, id));
        let ((base, height), rank) = (member.value, offset(level()));
        merging.sort(dimensions(), &(!member.present, base, rank), &(height.only_if(member.present), id)).1
    });
    output_triangle(TRIANGLE, triangles(merging, height, id));
}

/// The events of the boundary with its slits closed, and the id of the vertex at some event of each point. A
/// vertex within a slit is left as a point, whose two events look down and up.
fn without_slits(edge: Given) -> (Event, Maybe<Int>) {
    let stretch = slits::close(level(), edge.present, edge.group, edge.ends);
    // Edge i leaves vertex i.
    let [lesser, greater] = stretch.ends.map(|end| end.edge << 1 | !end.is_second);
    let bits = lesser.range().bits();
    let label = greater << bits | lesser;
    let event =
        events(Given { ends: stretch.points(), group: stretch.group, label, doubles_points: true, ..edge });
    let own = select(event.is_second, &(event.label >> bits), &event.label.bits(0, bits));
    (event, Maybe::new(own.bit(0), own >> 1))
}
