//! The intersection of half-planes, with its area.

use meshwright_gen::movements::{broadcast, compress, next, sums};
use meshwright_gen::{Int, Maybe, dimensions, index, output, phase};
use serde_json::json;

use super::CONVEX;
use super::region::{HalfPlane, Region, region};
use crate::plane::{Point, Spot};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::HALF_PLANES;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "halfplanes",
    summary: "the region common to half-planes",
    files: &[HALF_PLANES],
    methods: &[Method::general(
        "merge-slopes",
        |setup| describe(region(given(setup))),
        "Θ(√n)",
        "Miller and Stout 1989, 7.3",
    )
    .in_hops("O(log² n)")],
    spell,
    is_read_once: |name| !name.contains("corner"),
    ..CONVEX
};

/// The bits that each triangle's area is right to, at the least.
const AREA_PRECISION: u32 = 44;

pub(super) fn given(setup: &Setup) -> Maybe<HalfPlane> {
    let [a, b, reach] = setup.numbers();
    Maybe::new(setup.present(), HalfPlane { normal: Point::new(a, b), reach })
}

/// Outputs a region's kind, corners and area.
pub(super) fn describe(region: Region) {
    phase("measure", || {
        let all = dimensions();
        let corner = compress(all, &region.corner);
        // A fan of triangles has no negative term, so rounding each one loses nothing to cancellation.
        let (apex, after) = (broadcast(all, &corner.filter(index().eq(0))).value, next(all, &corner));
        let (twice_area, denominator) = triangle(apex, corner.value, after.value);
        let fraction_bits = denominator.range().bits() + AREA_PRECISION;
        let rounded = (twice_area.max(0) << fraction_bits).div_rem(denominator).0;

        output("empty", region.is_empty);
        output("bounded", region.is_bounded);
        output("is_corner", corner.present);
        corner.value.output("corner");
        output("area.n", sums(all, &rounded.only_if(corner.present & after.present)).total);
        output("area.d", Int::from(2) << fraction_bits);
    });
}

/// Twice a triangle's area, as a numerator and a denominator.
fn triangle(a: Spot, b: Spot, c: Spot) -> (Int, Int) {
    let (p, q, r) = (a.scaled, b.scaled, c.scaled);
    (q.cross(r) * a.w + p.cross(q * c.w - r * b.w), a.w * b.w * c.w)
}

pub(super) fn spell(out: &Readout<'_>) -> Spelled {
    let vertices = list(out.marked("is_corner")?, |pe| out.spot("corner", pe))?;
    Ok(match (out.holds("empty", 0)?, out.holds("bounded", 0)?) {
        (true, _) => json!({ "status": "empty", "vertices": vertices }),
        (_, false) => json!({ "status": "unbounded", "vertices": vertices }),
        _ => {
            json!({ "status": "bounded", "vertices": vertices, "area": out.fraction("area.n", "area.d", 0, 2)? })
        }
    })
}
