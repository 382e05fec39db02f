//! The convex hull of each set of points, with its area, perimeter and centroid, in Θ(√n) (Miller and Stout
//! 1989, Theorem 3.1 and Corollaries 3.2 and 3.3).
//!
//! 1. Sort the points by label, x and y.
//! 2. Join the [`chain`](super::chain)s of neighbouring blocks, a level at a time, for the upper and the lower
//!    half.
//! 3. Rank the [`corners`](super::corners) counterclockwise.
//! 4. Each corner measures the edge that leaves it, and the set sums the measures.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n4,0\n1,1\n0,3");
//! let report = Job::for_problem("hull", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["hulls"][0]["vertices"].to_string(), "[1,3,0]");
//! assert_eq!(report.result["hulls"][0]["area"], 6);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::sums_in_runs;
use meshwright_gen::{Int, Record, dimensions, phase};
use meshwright_isa::Network;
use meshwright_samples::Sampler;
use serde_json::json;

use super::CONVEX;
use super::corners::{Joining, corners_by, members};
use super::measures::{CORNER, Measures, OF_EACH_SET, OF_ONLY_SET, output_hulls};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{ID, LABEL, RANK, ReadOnce};
use crate::problem::Definition;
use crate::schemas::POINT_SETS;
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
