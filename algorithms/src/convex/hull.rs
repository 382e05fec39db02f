//! The convex hull of each set of points, with its area, perimeter and centroid (Miller and Stout 1989, 3.1
//! to 3.3). Each corner measures the edge that leaves it, and the set sums the measures.

use meshwright_gen::movements::sums_in_runs;
use meshwright_gen::{Bool, Int, Maybe, Record, dimensions, phase, select};
use meshwright_isa::Network;
use meshwright_samples::Sampler;
use serde_json::json;

use super::CONVEX;
use super::corners::{Corner, Joining, corners_by, members};
use super::measures::{Measures, OF_EACH_SET, OF_ONLY_SET};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{ID, LABEL, Output, RANK, ReadOnce};
use crate::plane::{Spot, length};
use crate::problem::Definition;
use crate::shapes::POINT_SETS;
use crate::view::View;
use crate::{Arrangement, Method, Problem, direct, row, setup::Setup};

const MERGE_SLOPES: Method = Method::general(
    "merge-slopes",
    |setup| kernel(setup, Joining::Merge),
    "Θ(√n)",
    "Miller and Stout 1989, 3.1 to 3.3; 1988, IV",
)
.in_hops("O(log² n)");

const BUS_SEARCH: Method = Method {
    networks: &[Network::Reconfigurable],
    lacks: |machine| (machine.fold > 1).then_some("a PE for each record"),
    ..Method::general(
        "bus-search",
        |setup| kernel(setup, Joining::Search),
        "Θ(log² n)",
        "Miller and Stout 1988, III-C",
    )
};

pub const PROBLEM: Problem = Problem::new(Definition {
name: "hull",
family: CONVEX,
summary: "each set's convex hull, with its area, perimeter and centroid",
files: &[POINT_SETS],
methods: &[
        MERGE_SLOPES,
        Method { bound: "Θ(√n)", source: "Miller and Stout 1989, 3.1 to 3.3; 1988, III-C", ..BUS_SEARCH },
        Method { arrangement: Arrangement::Sorted, ..MERGE_SLOPES },
        Method { arrangement: Arrangement::Sorted, ..BUS_SEARCH },
        Method {
            arrangement: Arrangement::Sorted,
            networks: &[Network::Hypercube, Network::Pram],
            ..Method::general(
                "regions",
                |setup| kernel(setup, Joining::Regions),
                "Θ(log n)",
                "Miller and Stout 1988, IV",
            )
        },
        Method {
            arrangement: Arrangement::Sorted,
            networks: &[Network::Tree, Network::Pyramid, Network::MeshOfTrees],
            ..Method::general(
                "tree-search",
                |setup| kernel(setup, Joining::Search),
                "Θ(log³ n / log log n)",
                "Miller and Stout 1988, III-A, III-B and V",
            )
        },
        row::method(row::hull::hull, row::OWN_METHOD),
        direct::hull::HULL,
        Method { arrangement: Arrangement::Sorted, ..direct::hull::HULL },
    ],
answer: Answer {
 about: "`hulls`: for each label, `label`, `vertices` (the ids of the corners, counterclockwise from the \
                 greatest), and unless `--corners-only` is given, `area`, `perimeter`, `centroid`",
 fields: &[Field::ids_in_each("hulls", "/vertices")],
 decode,
},
view: View::Hulls,
sample: Sampler::points,
})
.with_read_once(ReadOnce::Only(&OF_ONLY_SET.0));

const CORNER: Output = Output::named("corner");

fn kernel(setup: &Setup, joining: Joining) {
    let label = if setup.arrangement == Arrangement::Any { setup.label() } else { Int::from(0) };
    let (corner, starts) = corners_by(joining, members(setup, label), setup.arrangement);
    phase("measure", || {
        // The first corner is the set's last, so the sums up to it are the totals.
        let so_far =
            |own: &Measures| sums_in_runs(dimensions(), starts, own).before.zip(own, |sum, own| sum + own);
        output_hulls(setup, corner, corner.present, so_far)
    });
}

/// Outputs the corners where `is_shown` holds, with their sets' measures, which `total` adds up for the corner
/// of rank 0.
pub fn output_hulls(
    setup: &Setup,
    corner: Maybe<Corner>,
    is_shown: Bool,
    total: impl FnOnce(&Measures) -> Measures,
) {
    let Corner { member, next, rank, count } = corner.value;
    let twice_area = member.point.cross(next);
    let length = length((next - member.point).length_squared());
    // The triangle that an edge makes with the origin weighs as its area. A flat hull's edges weigh the same.
    let (weight, parts) = select(count.lt(3), &(Int::from(1), Int::from(2)), &(twice_area, twice_area * 3));
    let own = Measures {
        twice_area,
        perimeter: length,
        centroid: Spot { scaled: (member.point + next) * weight, w: parts },
    };
    let measures = total(&select(corner.present, &own, &own.zeroed()));

    CORNER.write(is_shown);
    LABEL.write(member.label);
    ID.write(member.id);
    RANK.write(rank);
    if !setup.options.corners_only {
        OF_EACH_SET.write(measures);
    }
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let (label, rank) = (out.column(LABEL)?, out.column(RANK)?);
    let mut corners = out.marked(CORNER)?;
    corners.sort_by_key(|&pe| (label.get_small(pe), rank.get_small(pe)));
    let hull = |corners: &[usize]| {
        let hull = json!({
            "label": out.label(LABEL, corners[0])?,
            "vertices": out.counts(ID, corners.iter().copied())?,
        });
        OF_EACH_SET.added_to(hull, out, corners[0])
    };
    Ok(json!({ "hulls": list(corners.chunk_by(|&a, &b| label.get_small(a) == label.get_small(b)), hull)? }))
}
