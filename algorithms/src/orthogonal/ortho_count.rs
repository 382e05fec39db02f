//! The points in each polygon with axis-parallel edges, and the polygons over each point (Miller and Stout 1989,
//! 8.8). Each polygon grows by half a step of the grid, so that it holds the points on its boundary.

use meshwright_gen::{Maybe, index};
use serde_json::json;

use super::outline::{self, ENDS, Outline, Pinch, Turn};
use super::{ORTHOGONAL, counting::containment, rectangle::nudged};
use crate::merging::Merging;
use crate::readout::{Readout, Spelled};
use crate::shapes::{POINTS, POLYGONS};
use crate::{Method, Problem, setup::Setup, sweep::slits};

pub const PROBLEM: Problem = Problem {
    name: "ortho-count",
    summary: "the points in each axis-parallel polygon, and the polygons over each point",
    files: &[POLYGONS, POINTS],
    methods: &slits::methods(
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.8").in_hops("O(log² n)"),
        slits::rings_touch,
    ),
    pes_per_record: ENDS,
    premise: outline::check,
    spell,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    let outline = Outline::loaded(setup, setup.is_second(), Pinch::Joined);
    let Turn { goes_east, goes_north, is_convex } = outline.turn.value;
    let point = Maybe::new(outline.is_point & !index().bit(0), outline.point);
    let corner = nudged(outline.point, goes_east ^ is_convex, goes_north ^ is_convex);
    outline.output_sums("count", containment(Merging::Bitonic, point, corner, outline.sign()));
}

fn spell(out: &Readout<'_>) -> Spelled {
    let (leaders, polygons) = (out.marked("leads")?, out.records().label_count());
    Ok(json!({
        "points_in": out.counts("count", leaders.iter().copied().take(polygons))?,
        "polygons_over": out.counts("count", leaders.iter().copied().skip(polygons))?,
    }))
}
