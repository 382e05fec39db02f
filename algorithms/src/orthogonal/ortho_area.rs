//! The area of the union of polygons with axis-parallel edges, and what each alone covers (Miller and Stout
//! 1989, 8.8). Their corners serve as a rectangle's do, so they are not cut into rectangles.

use meshwright_gen::output;
use serde_json::json;

use super::ORTHOGONAL;
use super::cover::{union_area, unique_area_shares};
use super::outline::{self, ENDS, Outline, Pinch};
use crate::readout::{Readout, Spelled, list};
use crate::{Method, Problem, setup::Setup, shapes::POLYGONS, sweep::slits};

pub const PROBLEM: Problem = Problem {
    name: "ortho-area",
    summary: "the area that axis-parallel polygons cover, together and each alone",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.8").in_hops("O(log³ n)"),
        slits::rings_touch,
    ),
    pes_per_record: ENDS,
    premise: outline::check,
    spell,
    is_read_once: |name| name == "area",
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    let outline = Outline::loaded(setup, false.into(), Pinch::Parted);
    output("area", union_area(outline.point, outline.sign()));
    output("label", outline.owner);
    outline.output_sums("unique_area", unique_area_shares(outline.point, outline.sign()));
}

fn spell(out: &Readout<'_>) -> Spelled {
    let polygon = |pe| {
        Ok(
            json!({ "label": out.label("label", pe)?, "unique_area": out.fixed_point("unique_area", 0, pe, 2)? }),
        )
    };
    Ok(json!({ "area": out.fixed_point("area", 0, 0, 2)?, "polygons": list(out.marked("leads")?, polygon)? }))
}
