//! The area of the union of polygons with axis-parallel edges, and what each alone covers, in Θ(√n) (Miller and
//! Stout 1989, Theorem 8.8).
//!
//! 1. Find the sign of each corner of the [`outline`]s, by one dominance count.
//! 2. Those corners serve as a rectangle's do in [`rect_area`](super::rect_area) and
//!    [`rect_unique_area`](super::rect_unique_area), so no polygon is cut into rectangles.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygons = Data::text("polygons", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((2 2, 6 2, 6 3, 2 3, 2 2))");
//! let report = Job::for_problem("ortho-area", vec![polygons], Settings::default())?.run()?;
//! assert_eq!(report.result["area"], 18);
//! # Ok::<(), meshwright::Error>(())
//! ```

use serde_json::json;

use super::ORTHOGONAL;
use super::cover::{union_area, unique_area_shares};
use super::outline::{self, ENDS, Outline, Pinch};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{AREA, LABEL, LEADS, Output, ReadOnce};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, schemas::POLYGONS, setup::Setup, sweep::slits};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "ortho-area",
    family: ORTHOGONAL,
    summary: "the area that axis-parallel polygons cover, together and each alone",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.8").in_hops("O(log³ n)"),
        slits::rings_touch,
    ),
    answer: Answer {
        about: "`area` of the union; `polygons`: for each label, `label`, `unique_area`",
        fields: &[Field::plain("area"), Field::plain("polygons")],
        decode,
    },
    view: View::PolygonAreas,
    sample: |sampler, n| sampler.orthogonal_polygons(n, 1.9),
})
.with_pes_per_record(ENDS)
.with_premise(outline::check)
.with_read_once(ReadOnce::Only(&[AREA]));

const UNIQUE_AREA: Output = Output::named("unique_area");

fn kernel(setup: &Setup) {
    let outline = Outline::loaded(setup, false.into(), Pinch::Parted);
    AREA.write(union_area(outline.point, outline.sign()));
    LABEL.write(outline.owner);
    outline.output_sums(UNIQUE_AREA, unique_area_shares(outline.point, outline.sign()));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let polygon = |pe| {
        Ok(json!({ "label": out.label(LABEL, pe)?, "unique_area": out.fixed_point(UNIQUE_AREA, 0, pe, 2)? }))
    };
    Ok(json!({ "area": out.fixed_point(AREA, 0, 0, 2)?, "polygons": list(out.marked(LEADS)?, polygon)? }))
}
