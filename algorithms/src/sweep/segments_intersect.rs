//! Whether any two segments share a point; with labels, any two of different labels.

use meshwright_gen::movements::first;
use meshwright_gen::{Int, index, select};
use meshwright_geometry::premise;

use super::SWEEP;
use super::events::{Given, events_with, level};
use super::meeting::{clashes_with, output_pair, shared_ends, spell_pair};
use crate::merging::{CASCADE, Merging};
use crate::shapes::SEGMENT_SETS;
use crate::{Method, Problem, direct, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "segments-intersect",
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
    premise: |input| premise::labels_meet_only_at_ends(&input.files[0]),
    spell: |out| spell_pair(out, |name| Ok(out.small(name, 0)?.into())),
    is_read_once: |_| true,
    ..SWEEP
};

fn kernel(setup: &Setup) {
    let label = select(setup.is_labelled(), &setup.label(), &index());
    let merging = Merging::of(setup);
    let event = events_with(merging, Given { label, ..Given::segment(setup) });
    let (clash, _) = clashes_with(merging, event, event.id, |_| Int::from(0));
    output_pair(first(level(), &clash.or(&shared_ends(event, event.id))));
}
