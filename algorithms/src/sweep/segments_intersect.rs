//! Whether any two segments share a point; with labels, any two of different labels. It takes Θ(√n) on the mesh
//! (Miller and Stout 1989, Theorem 6.1), and O(log n log log n) on a PRAM (Atallah and Goodrich 1985, Theorem
//! 3.14).
//!
//! 1. Sort the ends. Those that are equal are then neighbours.
//! 2. [`multilocate`](super::multilocate) shows each end the segments straight below and above it.
//! 3. Each end tries those two and its own segment against each other.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let segments = Data::text("segments", "x1,y1,x2,y2\n0,0,4,4\n0,4,4,0\n5,0,6,0");
//! let report = Job::for_problem("segments-intersect", vec![segments], Settings::default())?.run()?;
//! assert_eq!(report.result["intersect"], true);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::first;
use meshwright_gen::{Int, index, select};
use meshwright_geometry::premise;

use super::SWEEP;
use super::events::{Given, events_with, level};
use super::meeting::{clashes_with, decode_pair, output_pair, shared_ends};
use crate::answer::{Answer, Field};
use crate::merging::{CASCADE, Merging};
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::schemas::SEGMENT_SETS;
use crate::view::View;
use crate::{Method, Problem, direct, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "segments-intersect",
    family: SWEEP,
    summary: "whether two segments, or two of different labels, share a point",
    files: &[SEGMENT_SETS],
    methods: &[
        Method::general(
            "sweep-tree",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich 1985, 3.6; Miller and Stout 1989, 6.1",
        )
        .in_hops("O(log³ n)")
        .with_concurrent_reads("O(log² n)"),
        Method::by_valiant(CASCADE, kernel, "Atallah and Goodrich 1985, Theorem 3.14"),
        direct::all_pairs(direct::crossings::kernel),
        direct::window(direct::crossings::kernel),
    ],
    answer: Answer {
        about: "`intersect`; if so, a `pair` of ids",
        fields: &[Field::plain("intersect"), Field::ids("pair")],
        decode: |out| decode_pair(out, |name| Ok(out.small(name, 0)?.into())),
    },
    view: View::MeetingRecords,
    sample: |sampler, n| sampler.segments(n, 2.0),
})
.with_pes_per_record(4)
.with_premise(|input| premise::labels_meet_only_at_ends(&input.files[0]))
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let label = select(setup.is_labelled(), &setup.label(), &index());
    let merging = Merging::of(setup);
    let event = events_with(merging, Given { label, ..Given::segment(setup) });
    let (clash, _) = clashes_with(merging, event, event.id, |_| Int::from(0));
    output_pair(first(level(), &clash.or(&shared_ends(event, event.id))));
}
