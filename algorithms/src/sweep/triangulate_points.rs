//! Triangles that tile a set's hull and use every point (Atallah and Goodrich 1985, Corollary 3.11), in Θ(√n)
//! on the mesh.
//!
//! 1. Sort the points, and drop duplicates. They then form a path.
//! 2. Find the upper and the lower hull. Between the path and each edge of those lies a mountain.
//! 3. Triangulate the [`mountains`](super::mountains).
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n4,0\n1,1\n0,3");
//! let report = Job::for_problem("triangulate-points", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["triangles"].as_array().map(Vec::len), Some(3));
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{compress, run_starts, sort};
use meshwright_gen::{Int, Maybe, Var, count_up, dimensions, index, phase};
use meshwright_samples::Sampler;

use super::SWEEP;
use super::mountains::{decode_triangles, output_triangle, triangles, triangles_answer};
use crate::convex::chain::{Run, chain};
use crate::convex::half::Half;
use crate::merging::Merging;
use crate::outputs::Output;
use crate::problem::Definition;
use crate::schemas::POINTS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "triangulate-points",
    family: SWEEP,
    summary: "triangles that tile the convex hull and use every point",
    files: &[POINTS],
    methods: &[
        Method::general("hull-merge", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 3.4").in_hops("O(log² n)")
    ],
    answer: triangles_answer(|out| decode_triangles(out, &HALVES)),
    view: View::Triangles,
    sample: Sampler::points,
});

const HALVES: [Output; 2] = [Output::named("upper"), Output::named("lower")];

fn kernel(setup: &Setup) {
    let all = dimensions();
    let Maybe { present, value: (point, id) } = phase("sort", || {
        let (is_absent, point, id) = sort(all, &(!setup.present(), setup.point(), index()));
        compress(all, &Maybe::new(!is_absent & run_starts(all, &point), (point, id)))
    });
    let run = Run::new(index().eq(0) | !present);
    let halves = Var::new([Maybe::new(false.into(), [id; 3]); 2]);
    // The half is chosen at run time, so that both share their code.
    count_up(0, 2, |turn| {
        let link = phase("hull", || chain(&Half { is_upper: Int::from(turn).eq(1) }, point, run));
        let height = link.edge.value.cross(point - link.from).only_if(present & link.edge.present);
        halves.update(|[earlier, _]| [triangles(Merging::Bitonic, height, id), earlier]);
    });
    HALVES.into_iter().zip(halves.get()).for_each(|(name, triangle)| output_triangle(name, triangle));
}
