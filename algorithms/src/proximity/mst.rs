//! A shortest spanning tree, by Borůvka's rounds (Miller and Stout 1989, 5.6): each component joins its nearest.
//!
//! Components are numbered afresh from 0 in each round. There are at most half as many each time, so the work
//! of joining them takes an ever smaller block at the front of the mesh.

use meshwright_gen::movements::{compress, read, run_starts, sort, sums};
use meshwright_gen::{Bool, Int, Maybe, Scalar, Var};
use meshwright_gen::{count_down, dimensions, if_any, index, output, phase, record, select, when, while_any};
use serde_json::json;

use super::PROXIMITY;
use super::sites::{Near, Site, Tags};
use crate::plane::{LENGTH_FRACTION_BITS, length};
use crate::readout::{Readout, Spelled, list};
use crate::{Method, Problem, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem {
    name: "mst",
    summary: "a shortest spanning tree",
    files: &[POINTS],
    methods: &[Method::general(kernel, "O(√n log n)", "Miller and Stout 1989, 5.6")],
    spell,
    ..PROXIMITY
};

record! {
    /// Records order edges in the same way from both ends, so that equal lengths close no cycle.
    struct Edge {
        length_squared: Int,
        tags: [Int; 2],
    }
}

fn kernel(setup: &Setup) {
    // A tag is a component's number, then a point's id.
    let (all, tags) = (dimensions(), Tags { bits: dimensions() });
    let site = Var::new(Site::loaded(setup, index() << all | index()));
    let tree = Var::new(Maybe::new(false.into(), (Int::from(0), [Int::from(0); 2])));
    count_down(1, all + 1, |level| {
        if_any(!site.get().is_absent & (site.get().tag >> all).ne(0), || {
            let (own, near) = tags.nearest_others(site.get(), Near::none(setup.point()));
            phase("join components", || {
                let edge = Edge {
                    length_squared: near.distance_squared,
                    tags: [own.tag.min(near.tag), own.tag.max(near.tag)],
                };
                let (is_absent, component, edge) = sort(all, &(own.is_absent, own.tag >> all, edge));
                let Maybe { present, value: edge } =
                    compress(all, &Maybe::new(!is_absent & run_starts(all, &component), edge));
                let [one, other] = edge.tags.map(|tag| tag >> all);
                let (is_root, number) = join(level, present, select(one.eq(index()), &other, &one));
                let component = read(all, &number, own.tag >> all);
                site.set(Site { tag: component << all | own.tag.bits(0, all), ..own });

                // The roots are the next round's components. The places after theirs are free for ever.
                let used = (edge.length_squared, edge.tags.map(|tag| tag.bits(0, all)));
                let (is_absent, is_used, used) = sort(level, &(!present, !is_root, used));
                when(!is_absent & is_used, || tree.set(Maybe::everywhere(used)));
            });
        });
    });
    phase("measure", || {
        let Maybe { present, value: (length_squared, ids) } = tree.get();
        output("edge", present);
        output("from", ids[0]);
        output("to", ids[1]);
        output("length", sums(all, &length(length_squared).only_if(present)).total);
    });
}

/// Each component, in the PE of its number, has chosen another. Of the two in each tree that chose each other,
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

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({
        "edges": list(out.marked("edge")?, |pe| Ok(json!([out.small("from", pe)?, out.small("to", pe)?])))?,
        "length": out.fixed_point("length", LENGTH_FRACTION_BITS, 0, 1)?,
    }))
}
