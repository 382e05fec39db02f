//! The points that no other exceeds in every coordinate: in Θ(√n) on the mesh (Miller and Stout 1989, IX), and
//! in three dimensions in O(log n log log n) on a PRAM (Atallah and Goodrich 1985, Theorems 4.1 and 4.2).
//!
//! 1. Sort by x. In two dimensions, one scan then finds the greatest y to the right of each point.
//! 2. In three, merge [`slabs`](super::slabs) by y. Each point of a left half learns the greatest z above it in
//!    the right half.
//! 3. In four, do that for each slab in w.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n1,5\n2,2\n4,3");
//! let report = Job::for_problem("maxima", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["maxima"].to_string(), "[0,2]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::scan;
use meshwright_gen::{Bool, Int, Scalar, Var, count_up, dimensions, index, phase, select, side};
use meshwright_geometry::{Kind, Labels, Schema};
use meshwright_samples::Sampler;
use serde_json::json;

use super::{ORTHOGONAL, critical_points::lower_left, pareto::coordinates, slabs::sweep};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::outputs::MAXIMUM;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, plane::Point, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "maxima",
    family: ORTHOGONAL,
    summary: "the points that no other exceeds in every coordinate",
    files: &[Schema { kind: Kind::PointsUpTo4D, labels: Labels::Ignored }],
    methods: &[
        Method::general(
            "slabs",
            kernel,
            "Θ(√n)",
            "Atallah and Goodrich 1985, 4.1; Miller and Stout 1989, IX",
        )
        .in_hops("O(log² n); O(log³ n) in 4 dimensions"),
        Method::on_pram(
            CRITICAL_POINTS,
            kernel,
            "O(log n log log n); O(log² n log log n) in 4 dimensions",
            "Atallah and Goodrich 1985, Theorems 4.1 and 4.2",
        ),
        direct::all_pairs(direct::counts::maxima),
        direct::skyline::METHOD,
    ],
    answer: Answer { about: "`maxima`: ascending ids", fields: &[Field::ids("maxima")], decode },
    view: View::Staircase,
    sample: Sampler::points,
});

fn kernel(setup: &Setup) {
    let (all, numbers, merging) = (dimensions(), coordinates(setup), Merging::of(setup));
    let point = Point::new(numbers[0], numbers[1]);
    // A PE without a point exceeds none.
    let height = lowest_unless(setup.present(), numbers[setup.width.min(3) - 1]);
    let is_exceeded = match setup.width {
        2 => {
            let ((_, depth), id) = phase("sort", || merging.sort(all, &(point.x, -height), &index()));
            let least = scan(all, &depth, &Int::from(depth.range().greatest().clone()), |one, other| {
                Int::min(*one, *other)
            });
            phase("return", || merging.send_home(all, id, &least.after.lt(depth)))
        }
        3 => exceeded(merging, all.into(), point, height, true.into()),
        _ => {
            // Of points with one w the later have no greater x, so they exceed none of the earlier.
            let ((_, left), (down, height, id)) =
                phase("sort", || merging.sort(all, &(numbers[3], -point.x), &(-point.y, height, index())));
            let is_exceeded = Var::new(Bool::from(false));
            count_up(0, all, |dimension| {
                let found =
                    exceeded(merging, dimension + 1, -Point::new(left, down), height, side(dimension));
                is_exceeded.update(|so_far| so_far | found & !side(dimension));
            });
            phase("return", || merging.send_home(all, id, &is_exceeded.get()))
        }
    };
    MAXIMUM.write(setup.present() & !is_exceeded);
}

fn lowest_unless(counts: Bool, height: Int) -> Int {
    select(counts, &height, &Int::from(height.range().least().clone()))
}

/// Whether a point of the block for which `counts` holds is greater in x, y and height.
fn exceeded(merging: Merging, level: Scalar, point: Point, height: Int, counts: Bool) -> Bool {
    if merging == Merging::Valiant {
        let [own, lowest] = [counts, false.into()].map(|counts| lowest_unless(counts, height));
        return lower_left(level, -point, &own, &lowest, |one, other| Int::max(*one, *other)).gt(height);
    }
    sweep(level, -point, ((height, counts), Bool::from(false)), |slab, (height, counts), so_far| {
        let lowest = lowest_unless(false.into(), height);
        let highest =
            slab.in_left_half(&lowest_unless(counts, height), &lowest, |one, other| Int::max(*one, *other));
        so_far | slab.is_right & highest.before.gt(height)
    })
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "maxima": out.marked(MAXIMUM)? }))
}
