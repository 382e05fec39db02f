//! The intersection of half-planes ax + by ≤ c, with its area, in Θ(√n) (Miller and Stout 1989, Theorem 7.3).
//!
//! 1. Find the [`region`](super::region): a convex chain on the left and one on the right, cut against each
//!    other.
//! 2. Gather its corners at the front of the mesh.
//! 3. Sum the fan of triangles from the first.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let planes = Data::text("planes", "a,b,c\n-1,0,0\n0,-1,0\n1,1,4");
//! let report = Job::for_problem("halfplanes", vec![planes], Settings::default())?.run()?;
//! assert_eq!(report.result["status"], "bounded");
//! assert_eq!(report.result["area"], 8);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{broadcast, compress, next, sums};
use meshwright_gen::{Int, Maybe, dimensions, index, phase};
use meshwright_samples::Sampler;
use serde_json::json;

use super::CONVEX;
use super::region::{HalfPlane, Region, region};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{AREA, Output, ReadOnce};
use crate::plane::Fraction;
use crate::plane::{Point, Spot};
use crate::problem::Definition;
use crate::schemas::HALF_PLANES;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "halfplanes",
    family: CONVEX,
    summary: "the region common to half-planes",
    files: &[HALF_PLANES],
    methods: &[Method::general(
        "merge-slopes",
        |setup| describe(region(given(setup))),
        "Θ(√n)",
        "Miller and Stout 1989, 7.3",
    )
    .in_hops("O(log² n)")],
    answer: REGION,
    view: View::FeasibleRegion,
    sample: Sampler::half_planes,
})
.with_read_once(READ_ONCE);

const EMPTY: Output = Output::named("empty");
const BOUNDED: Output = Output::named("bounded");
const IS_CORNER: Output = Output::named("is_corner");
const CORNER: Output = Output::named("corner");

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

        EMPTY.write(region.is_empty);
        BOUNDED.write(region.is_bounded);
        IS_CORNER.write(corner.present);
        corner.value.output(CORNER);
        let area = Fraction {
            n: sums(all, &rounded.only_if(corner.present & after.present)).total,
            d: Int::from(2) << fraction_bits,
        };
        area.output(AREA);
    });
}

/// Twice a triangle's area, as a numerator and a denominator.
fn triangle(a: Spot, b: Spot, c: Spot) -> (Int, Int) {
    let (p, q, r) = (a.scaled, b.scaled, c.scaled);
    (q.cross(r) * a.w + p.cross(q * c.w - r * b.w), a.w * b.w * c.w)
}

pub(super) const REGION: Answer = Answer {
    about: "`status` (`empty`, `bounded`, `unbounded`), `vertices` (`[x, y]`, counterclockwise), and \
                      `area` if bounded",
    fields: &[Field::plain("status"), Field::plain("vertices"), Field::plain("area")],
    decode,
};

/// All of a region but its corners.
pub(super) const READ_ONCE: ReadOnce = ReadOnce::Only(&[EMPTY, BOUNDED, AREA]);

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let vertices = list(out.marked(IS_CORNER)?, |pe| out.spot(CORNER, pe))?;
    Ok(match (out.holds(EMPTY, 0)?, out.holds(BOUNDED, 0)?) {
        (true, _) => json!({ "status": "empty", "vertices": vertices }),
        (_, false) => json!({ "status": "unbounded", "vertices": vertices }),
        _ => {
            json!({ "status": "bounded", "vertices": vertices, "area": out.fraction(AREA, 0, 2)? })
        }
    })
}
