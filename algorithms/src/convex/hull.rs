//! The convex hull of each set of points, with its area, perimeter and centroid (Miller and Stout 1989, 3.1
//! to 3.3). Each corner measures the edge that leaves it, and the set sums the measures.

use meshwright_gen::movements::sums_in_runs;
use meshwright_gen::{Bool, Int, Maybe, Record, dimensions, output, phase, select};
use meshwright_isa::Network;
use serde_json::{Value, json};

use super::CONVEX;
use super::corners::{Corner, Joining, corners_by, members};
use crate::plane::{Spot, length};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::POINT_SETS;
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

pub const PROBLEM: Problem = Problem {
    name: "hull",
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
    is_read_once: |name| name.starts_with(direct::hull::ONLY),
    spell,
    ..CONVEX
};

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

/// Twice an area, a length and a centroid: of the triangle between an edge and the origin, or of a hull.
type Measures = (Int, Int, Spot);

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
    let own = (twice_area, length, Spot { scaled: (member.point + next) * weight, w: parts });
    let (twice_area, perimeter, centroid) = total(&select(corner.present, &own, &own.zeroed()));

    output("corner", is_shown);
    output("label", member.label);
    output("id", member.id);
    output("rank", rank);
    if !setup.options.corners_only {
        output("twice_area", twice_area);
        output("perimeter", perimeter);
        centroid.output("centroid");
    }
}

fn spell(out: &Readout<'_>) -> Spelled {
    let (label, rank) = (out.column("label")?, out.column("rank")?);
    let mut corners = out.marked("corner")?;
    corners.sort_by_key(|&pe| (label.get_small(pe), rank.get_small(pe)));
    let hull = |corners: &[usize]| {
        let hull = json!({
            "label": out.label("label", corners[0])?,
            "vertices": out.counts("id", corners.iter().copied())?,
        });
        with_measures(hull, out, "", corners[0])
    };
    Ok(json!({ "hulls": list(corners.chunk_by(|&a, &b| label.get_small(a) == label.get_small(b)), hull)? }))
}

/// Adds the measures that `pe` holds in the outputs with this prefix, unless only corners were asked for.
pub fn with_measures(mut hull: Value, out: &Readout<'_>, prefix: &str, pe: usize) -> Spelled {
    let [twice_area, perimeter, centroid] =
        ["twice_area", "perimeter", "centroid"].map(|name| format!("{prefix}{name}"));
    if out.has(&twice_area) {
        hull["area"] = out.fixed_point(&twice_area, 1, pe, 2)?;
        hull["perimeter"] = out.length(&perimeter, pe)?;
        hull["centroid"] = out.spot(&centroid, pe)?;
    }
    Ok(hull)
}
