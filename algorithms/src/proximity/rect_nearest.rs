//! A nearest other rectangle for each, in Θ(√n) (Miller and Stout 1989, Theorem 8.5).
//!
//! 1. Slabs find the nearest among rectangles that overlap in x or in y: those with [`facing`](super::facing)
//!    sides.
//! 2. Any other nearest pair is two corners, so take each rectangle's corners as a set of points.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let boxes = Data::text("boxes", "xmin,ymin,xmax,ymax\n0,0,2,2\n5,6,7,7");
//! let report = Job::for_problem("rect-nearest", vec![boxes], Settings::default())?.run()?;
//! assert_eq!(report.result["distance"].to_string(), "[5,5]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::Maybe;
use meshwright_samples::Sampler;

use super::{PROXIMITY, facing::output_nearest_rectangles, neighbours::NEAREST_RECORDS};
use crate::orthogonal::rectangle::{CORNERS, Rectangle};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, copies::copied_id, direct, schemas::RECTANGLES, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "rect-nearest",
    family: PROXIMITY,
    summary: "a nearest other rectangle for each",
    files: &[RECTANGLES],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.5").in_hops("O(log³ n)"),
        direct::neighbours::with_decoder(direct::all_pairs(direct::neighbours::rectangles)),
        direct::neighbours::with_decoder(direct::window(direct::neighbours::rectangles)),
    ],
    answer: NEAREST_RECORDS,
    view: View::NearestRecords,
    sample: |sampler, n| sampler.rectangles(n, 0.6),
})
.with_pes_per_record(CORNERS)
.with_hard_input("small squares on a lattice", Sampler::rectangles_on_lattice);

fn kernel(setup: &Setup) {
    let Maybe { present, value: rectangle } = Rectangle::loaded(setup);
    output_nearest_rectangles(Maybe::new(present, (rectangle, copied_id(CORNERS))));
}
