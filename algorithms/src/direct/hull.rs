//! The hull and the diameter, from corners that [`wrap`] finds if they are few, and [`quickhull`] if not.

use meshwright_gen::movements::{any, broadcast, reduce, sums, sums_in_runs};
use meshwright_gen::{Bool, Int, Maybe, Record, Var};
use meshwright_gen::{banks, choose_by_any, dimensions, index, phase, select};
use serde_json::json;

use super::meetings::{best_of_all, show_in_turn};
use super::quickhull::quickhull;
use super::wrap::{Corner, Wrapped, wrap};
use crate::convex::measures::{Measures, OF_EACH_SET, OF_ONLY_SET};
use crate::convex::pair::output_farthest;
use crate::decode::{Decoded, NoAnswer, RunOutputs, list};
use crate::outputs::Output;
use crate::plane::{Spot, length};
use crate::{Method, setup::Setup};

const VERTEX: Output = Output::named("vertex");

const SOURCE: &str = "Jarvis 1973; with many corners or sets, Eddy 1977";

pub const HULL: Method = Method {
    decode: Some(decode),
    ..super::method("wrap", hull, "O((log n + s) √n), s ≤ coordinate bits", SOURCE)
}
.in_hops("O((log n + s) log n)");

pub const DIAMETER: Method =
    super::method("wrap", diameter, "O((log n + s + h) √n) for h corners, s ≤ coordinate bits", SOURCE)
        .in_hops("O((log n + s + h) log n)");

/// The corners of every hull, in order of label and then counterclockwise from the greatest.
struct Corners {
    corner: Maybe<Corner>,
    /// Where each is output, of the banks that hold a copy.
    is_shown: Bool,
    /// Where each set starts, if there may be several.
    starts: Option<Bool>,
}

impl Corners {
    /// For each corner, the sum of `part` over the corners of its hull.
    fn total<R: Record>(&self, part: &R) -> R {
        let part = select(self.corner.present, part, &part.zeroed());
        match self.starts {
            Some(starts) => sums_in_runs(dimensions(), starts, &part).total,
            None => sums(dimensions(), &part).total,
        }
    }

    fn measures(&self) -> Measures {
        let Corner { point, next, .. } = self.corner.value;
        let twice_area = point.cross(next);
        let (whole, perimeter) = self.total(&(twice_area, length((next - point).length_squared())));
        // The triangle that an edge makes with the origin weighs as its area. A flat hull's edges weigh the same.
        let (weight, parts) =
            select(whole.eq(0), &(Int::from(1), Int::from(2)), &(twice_area, twice_area * 3));
        let centroid = self.total(&Spot { scaled: (point + next) * weight, w: parts });
        Measures { twice_area: whole, perimeter, centroid }
    }
}

/// What `finish` makes of the corners. It is compiled once for each way of finding them.
fn with_corners<R: Record>(setup: &Setup, label: Option<Int>, finish: impl Fn(&Corners) -> R) -> R {
    let (all, point) = (dimensions(), Maybe::new(setup.present(), setup.point()));
    let (filled, greatest, least) = phase("find ends", || {
        // A PE without a point takes a copy of the first.
        let first = banks::pick(&point.value, 0);
        let first = banks::unfolded(|| broadcast(dimensions(), &Maybe::new(index().eq(0), first)).value);
        let (own, id) = select(point.present, &(point.value, index()), &(first, Int::from(0)));
        let greatest = best_of_all(&own, id, |&rival, &known| [known, rival]);
        ((own, id), greatest, best_of_all(&own, Int::from(0), |&rival, &known| [rival, known]).0)
    });
    let is_one_set = label.map_or(true.into(), |label| !any(all, label.ne(0)));
    let Wrapped { is_whole, corner, is_unfolded } = wrap(filled, (greatest, least), is_one_set);
    choose_by_any(
        is_whole,
        || match is_unfolded {
            true => {
                let is_shown = corner.present & banks::number().eq(0);
                banks::unfolded(|| finish(&Corners { corner, is_shown, starts: None }))
            }
            false => finish(&Corners { corner, is_shown: corner.present, starts: None }),
        },
        || {
            let ends = label.is_none().then_some((greatest.0, least));
            let (corner, starts) = quickhull(point, label.unwrap_or(Int::from(0)), ends);
            finish(&Corners { corner, is_shown: corner.present, starts: label.map(|_| starts) })
        },
    )
}

fn hull(setup: &Setup) {
    let label = setup.may_have_labels.then(|| setup.label());
    let (vertex, measures) = with_corners(setup, label, |corners| {
        let measures = (!setup.options.corners_only).then(|| phase("measure", || corners.measures()));
        ((corners.corner.value.id + 1).only_if(corners.is_shown), Vec::from_iter(measures))
    });
    VERTEX.write(vertex);
    let outputs = if label.is_some() { OF_EACH_SET } else { OF_ONLY_SET };
    measures.into_iter().for_each(|measures| outputs.write(measures));
}

/// The output `vertex` is 0, or a corner's id plus one.
fn decode(out: &RunOutputs<'_>) -> Decoded {
    let (points, vertex) = (out.records(), out.column(VERTEX)?);
    let corners: Vec<_> = out.marked(VERTEX)?.into_iter().map(|pe| (pe, vertex.get_small(pe) - 1)).collect();
    if corners.iter().any(|&(_, id)| id >= points.len()) {
        return Err(NoAnswer("a corner is no point of the input".into()));
    }
    let hull = |corners: &[(usize, usize)]| {
        let (pe, id) = corners[0];
        let ids: Vec<_> = corners.iter().map(|&(_, id)| id).collect();
        let hull = json!({ "label": points.label_name(points.label_of(id)), "vertices": ids });
        OF_EACH_SET.added_to(OF_ONLY_SET.added_to(hull, out, 0)?, out, pe)
    };
    let sets = corners.chunk_by(|one, next| points.label_of(one.1) == points.label_of(next.1));
    Ok(json!({ "hulls": list(sets, hull)? }))
}

fn diameter(setup: &Setup) {
    let (length_squared, ids) = with_corners(setup, None, |&Corners { corner, .. }| {
        phase("farthest pair", || {
            let Corner { point, id, .. } = corner.value;
            let farthest = Var::new((Int::from(0), id));
            let shown = Maybe::new(corner.present, (point, id));
            show_in_turn(&shown, |&(other, other_id)| {
                let length_squared = (other - point).length_squared();
                farthest
                    .update(|known| select(known.0.lt(length_squared), &(length_squared, other_id), &known));
            });
            let (length_squared, other_id) = farthest.get();
            let own = (length_squared.only_if(corner.present), [id, other_id]);
            reduce(dimensions(), &own, |one, other| select(one.0.lt(other.0), other, one))
        })
    });
    output_farthest(length_squared, ids);
}
