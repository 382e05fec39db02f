//! A shortest spanning tree, by Borůvka's rounds, in O(√n log n) (Miller and Stout 1989, Theorem 5.6). In each
//! round:
//!
//! 1. Each component finds the nearest other, as the sets of [`set_nearest`](super::set_nearest) do.
//! 2. Those edges join the tree, and pointer jumping finds each new component's root.
//! 3. The components are numbered afresh from 0. There are at most half as many each time, so the work of
//!    joining them takes an ever smaller block at the front of the mesh.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n3,4\n3,6");
//! let report = Job::for_problem("mst", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["length"], 7);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{read, sort, sums};
use meshwright_gen::{Bool, Int, Maybe, Scalar, Var};
use meshwright_gen::{count_down, dimensions, if_any, index, phase, select, when, while_any};
use meshwright_samples::Sampler;
use serde_json::json;

use super::PROXIMITY;
use super::eighths::{Site, WAYS};
use super::labels::{Pair, Tags};
use crate::answer::{Answer, Field};
use crate::copies::{copied_id, part_level};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{LENGTH, Output, ReadOnce};
use crate::plane::length;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, schemas::POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "mst",
    family: PROXIMITY,
    summary: "a shortest spanning tree",
    files: &[POINTS],
    methods: &[
        Method::general("boruvka", kernel, "O(√n log n)", "Miller and Stout 1989, 5.6")
            .in_hops("O(log⁴ n)")
            .with_concurrent_reads("O(log³ n)"),
        direct::prim::METHOD,
    ],
    answer: Answer {
        about: "`edges` (pairs of ids), `length`",
        fields: &[Field::ids("edges"), Field::plain("length")],
        decode,
    },
    view: View::Tree,
    sample: Sampler::points,
})
.with_pes_per_record(WAYS)
.with_read_once(ReadOnce::Only(&[LENGTH]))
.with_hard_input("pairs of pairs of points", Sampler::nested_pairs);

const EDGE: Output = Output::named("edge");
const FROM: Output = Output::named("from");
const TO: Output = Output::named("to");

fn kernel(setup: &Setup) {
    // A tag is a component's number, then a point's id.
    let bits = part_level(WAYS);
    let (loaded, component) = (Site::loaded(setup, copied_id(WAYS)), Var::new(copied_id(WAYS)));
    let tree = Var::new(Maybe::new(false.into(), (Int::from(0), [Int::from(0); 2])));
    count_down(1, bits + 1, |level| {
        if_any(!loaded.is_absent & component.get().ne(0), || {
            let site = Site { tag: component.get() << bits | loaded.tag, ..loaded };
            let Pair { near, own } = Tags { bits }.nearest_of_other_labels(site, Pair::none(site.point));
            phase("join components", || {
                let present = near.is_found(site.point);
                let (is_root, number) = join(level, present, near.tag >> bits);
                component.update(|component| read(bits, &number, component).bits(0, bits));

                // The roots are the next round's components. The places after theirs are free for ever.
                let edge = (near.distance_squared, [own, near.tag].map(|tag| tag.bits(0, bits)));
                let (is_absent, is_used, edge) = sort(level, &(!present, !is_root, edge));
                when(!is_absent & is_used, || tree.set(Maybe::everywhere(edge)));
            });
        });
    });
    phase("measure", || {
        let Maybe { present, value: (length_squared, ids) } = tree.get();
        EDGE.write(present);
        FROM.write(ids[0]);
        TO.write(ids[1]);
        LENGTH.write(sums(dimensions(), &length(length_squared).only_if(present)).total);
    });
}

/// Each component, in the PE of its number, has chosen the least of the nearest, which closes no long cycle.
/// Of the two in each tree that chose each other,
/// the lesser is the root. Returns whether the PE's is one, and its root's number among the roots.
fn join(level: Scalar, present: Bool, chosen: Int) -> (Bool, Int) {
    let is_root = present & read(level, &chosen, chosen).eq(index()) & index().lt(chosen);
    let ancestor = Var::new(select(is_root, &(index(), Bool::from(true)), &(chosen, !present)));
    while_any(
        || !ancestor.get().1,
        || {
            let (parent, is_final) = ancestor.get();
            when(!is_final, || ancestor.set(read(level, &(parent, is_final), parent)));
        },
    );
    let number = sums(level, &Int::from(is_root)).before.within(&index().range());
    (is_root, read(level, &number, ancestor.get().0))
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({
        "edges": list(out.marked(EDGE)?, |pe| Ok(json!([out.small(FROM, pe)?, out.small(TO, pe)?])))?,
        "length": out.length(LENGTH, 0)?,
    }))
}
