//! The points in each polygon with axis-parallel edges, and the polygons over each point, in Θ(√n) (Miller and
//! Stout 1989, Theorem 8.8).
//!
//! 1. Find the sign of each corner of the [`outline`]s. Each polygon grows by half a step of the grid, so that
//!    it holds the points on its boundary.
//! 2. Count as [`range_count`](super::range_count) does.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygon = Data::text("polygon", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))");
//! let points = Data::text("points", "x,y\n4,1\n5,1");
//! let report = Job::for_problem("ortho-count", vec![polygon, points], Settings::default())?.run()?;
//! assert_eq!(report.result["polygons_over"].to_string(), "[1,0]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::{Maybe, index};
use serde_json::json;

use super::outline::{self, ENDS, Outline, Pinch, Turn};
use super::{ORTHOGONAL, counting::containment, rectangle::nudged};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::merging::Merging;
use crate::outputs::{COUNT, LEADS};
use crate::problem::Definition;
use crate::schemas::{POINTS, POLYGONS};
use crate::view::View;
use crate::{Method, Problem, setup::Setup, sweep::slits};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "ortho-count",
    family: ORTHOGONAL,
    summary: "the points in each axis-parallel polygon, and the polygons over each point",
    files: &[POLYGONS, POINTS],
    methods: &slits::methods(
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.8").in_hops("O(log² n)"),
        slits::rings_touch,
    ),
    answer: Answer {
        about: "`points_in`: for each label; `polygons_over`: for each point",
        fields: &[Field::plain("points_in").per_label(), Field::plain("polygons_over").per_query()],
        decode,
    },
    view: View::PolygonCounts,
    sample: |sampler, n| sampler.orthogonal_polygons(n / 2, 1.9).and(sampler.scattered(n - n / 2)),
})
.with_pes_per_record(ENDS)
.with_premise(outline::check);

fn kernel(setup: &Setup) {
    let outline = Outline::loaded(setup, setup.is_second(), Pinch::Joined);
    let Turn { goes_east, goes_north, is_convex } = outline.turn.value;
    let point = Maybe::new(outline.is_point & !index().bit(0), outline.point);
    let corner = nudged(outline.point, goes_east ^ is_convex, goes_north ^ is_convex);
    outline.output_sums(COUNT, containment(Merging::Bitonic, point, corner, outline.sign()));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let (leaders, polygons) = (out.marked(LEADS)?, out.records().label_count());
    Ok(json!({
        "points_in": out.counts(COUNT, leaders.iter().copied().take(polygons))?,
        "polygons_over": out.counts(COUNT, leaders.iter().copied().skip(polygons))?,
    }))
}
