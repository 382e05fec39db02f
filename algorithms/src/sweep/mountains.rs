//! Triangulates mountains: the one-sided monotone polygons of Atallah and Goodrich 1985, 3.4.
//!
//! Each vertex off the base makes a triangle with the nearest lower vertex on either side of it. Of two at one
//! height the later counts as lower, which leaves no triangle flat. A merge sort by height finds them: at each
//! level a vertex hears of the nearest lower one in the other half.

use meshwright_gen::movements::{merge, reverse, scan};
use meshwright_gen::{
    Bool, Int, Maybe, Record, Var, count_up, dimensions, index, pes, phase, record, select,
};
use serde_json::json;

use crate::answer::{Answer, Field};
use crate::decode::{Decoded, Decoder, RunOutputs, list};
use crate::merging::{Merging, lesser_weights};
use crate::outputs::Output;

/// Three ids, counterclockwise.
pub type Triangle = Maybe<[Int; 3]>;

record! {
    struct Peak {
        height: Int,
        /// Its first place, counted from the end of the mesh.
        from_end: Int,
        id: Int,
        hangs: Bool,
        /// The nearest lower vertices so far, left and right: a nearness, with the id in the low bits.
        lower: [Int; 2],
    }
}

/// The mountains lie along the mesh, each from left to right. A `height` is above the base, or below it if
/// negative, in any unit; it is 0 at both ends of a mountain and wherever there is no vertex.
pub fn triangles(merging: Merging, height: Int, id: Int) -> Triangle {
    let Peak { height, id: own, hangs, lower, .. } = phase("cut mountains", || match merging {
        Merging::Bitonic => lower_by_scans(height, id),
        Merging::Valiant => lower_by_ranks(height, id),
    });
    let [left, right] = lower.map(|vertex| vertex.bits(0, id.range().bits()));
    Maybe::new(height.ne(0), select(hangs, &[left, own, right], &[left, right, own]))
}

fn nearer(one: &[Int; 2], other: &[Int; 2]) -> [Int; 2] {
    one.zip(other, Int::max)
}

fn lower_by_ranks(height: Int, id: Int) -> Peak {
    // Of equal keys the earlier is the lesser, so the mountains are turned end for end.
    let ((height, id), from_end) = (reverse(dimensions(), &(height, id)), index());
    let offers =
        [Int::from(pes() - 1) - from_end, from_end].map(|nearness| nearness << id.range().bits() | id);
    let heard = lesser_weights(dimensions().into(), height.abs(), &offers, &offers.zeroed(), nearer);
    Peak { height, from_end, id, hangs: height.lt(0), lower: [heard.after[0], heard.before[1]] }
}

fn lower_by_scans(height: Int, id: Int) -> Peak {
    let (last, id_bits) = (Int::from(pes() - 1), id.range().bits());
    let nobody = [Int::from(0); 2];
    let peak = Var::new(Peak {
        height: height.abs(),
        from_end: last - index(),
        id,
        hangs: height.lt(0),
        lower: nobody,
    });
    count_up(0, dimensions(), |dimension| {
        let own = merge(dimension + 1, &peak.get()).record;
        let is_left = own.from_end.bit(dimension);
        let offers = [(last - own.from_end, is_left), (own.from_end, !is_left)]
            .map(|(nearness, offers)| (nearness << id_bits | own.id).only_if(offers));
        let [left, right] = scan(dimension + 1, &offers, &nobody, nearer).before;
        let heard = [left.only_if(!is_left), right.only_if(is_left)];
        peak.set(Peak { lower: nearer(&own.lower, &heard), ..own });
    });
    peak.get()
}

/// The parts of a triangle's output.
const CORNERS: [&str; 3] = ["0", "1", "2"];

pub fn output_triangle(name: Output, triangle: Triangle) {
    name.write(triangle.present);
    for (corner, id) in CORNERS.into_iter().zip(triangle.value) {
        name.part(corner).write(id);
    }
}

/// All the triangles that were output under `names`.
pub fn decode_triangles(out: &RunOutputs<'_>, names: &[Output]) -> Decoded {
    let mut triangles = Vec::new();
    for &name in names {
        let corners = CORNERS.map(|corner| name.part(corner));
        for pe in out.marked(name)? {
            triangles.push(list(corners, |corner| Ok(out.small(corner, pe)?.into()))?);
        }
    }
    Ok(json!({ "triangles": triangles }))
}

/// An answer that `decode` makes by [`decode_triangles`].
pub const fn triangles_answer(decode: Decoder) -> Answer {
    const FIELDS: &[Field] = &[Field::ids("triangles")];
    Answer { about: "`triangles`: three ids each, counterclockwise", fields: FIELDS, decode }
}
