//! A smallest enclosing rectangle of each set, in Θ(√n) (Miller and Stout 1989, Theorem 4.1 and Corollary 4.2).
//! One has a side along an edge of the hull.
//!
//! 1. Find the hulls.
//! 2. Each edge finds, by grouping on slope, the three corners that the other sides of its box touch.
//! 3. The least area of each set wins. Areas are compared as exact fractions.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,2\n2,0\n5,3\n3,5");
//! let report = Job::for_problem("min-box", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["boxes"][0]["area"], 12);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::scan_runs;
use meshwright_gen::{Int, Maybe, dimensions, phase, record, select};
use meshwright_samples::Sampler;
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::polygons::Polygons;
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{AREA, LABEL, Output};
use crate::plane::{Fraction, Point, Spot};
use crate::problem::Definition;
use crate::schemas::POINT_SETS;
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "min-box",
    family: CONVEX,
    summary: "each set's smallest enclosing rectangle",
    files: &[POINT_SETS],
    methods: &[Method::general("calipers", kernel, "Θ(√n)", "Miller and Stout 1989, 4.1 and 4.2")
        .in_hops("O(log² n)")],
    answer: Answer {
        about: "`boxes`: for each label, `label`, `area`, `corners` (four `[x, y]`, counterclockwise)",
        fields: &[Field::plain("boxes")],
        decode,
    },
    view: View::Boxes,
    sample: Sampler::points,
});

const CORNERS: [Output; 4] =
    [Output::named("corner0"), Output::named("corner1"), Output::named("corner2"), Output::named("corner3")];

record! {
    /// A box on the line through `base`. The three reaches are multiplied by the length of `along`.
    struct Rectangle {
        base: Point,
        along: Point,
        back: Int,
        ahead: Int,
        height: Int,
    }
}

impl Rectangle {
    fn area(&self) -> Fraction {
        Fraction { n: (self.ahead - self.back) * self.height, d: self.along.length_squared() }
    }
}

const STARTS_SET: Output = Output::named("first");

fn kernel(setup: &Setup) {
    let hulls = Polygons::hulls(members(setup, setup.label()));
    let (base, edge) = (hulls.vertex.point, hulls.vertex.incoming);
    let along = select(edge.is_zero(), &Point::new(1, 0), &edge);
    let [front, top, rear] =
        [along.turned(), -along, -along.turned()].map(|side| hulls.touch_own(side).point - base);

    phase("least area", || {
        let own = Rectangle {
            base,
            along,
            back: along.dot(rear),
            ahead: along.dot(front),
            height: along.cross(top),
        };
        let own = Maybe::new(hulls.present, (own.area(), own));
        let smaller = |one: &Maybe<(Fraction, Rectangle)>, other: &Maybe<(Fraction, Rectangle)>| {
            select(other.precedes_by(one, |other, one| other.0.lt(one.0)), other, one)
        };
        let rest = scan_runs(dimensions(), hulls.starts, &own, &own.filter(false.into()), smaller).after;
        let (area, Rectangle { base, along, back, ahead, height }) = smaller(&own, &rest).value;

        STARTS_SET.write(hulls.present & hulls.starts);
        LABEL.write(hulls.label);
        area.output(AREA);
        let (floor, rise) = (base * area.d, along.turned() * height);
        let (start, end) = (floor + along * back, floor + along * ahead);
        for (corner, scaled) in CORNERS.into_iter().zip([start, end, end + rise, start + rise]) {
            Spot { scaled, w: area.d }.output(corner);
        }
    });
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let rectangle = |pe| {
        Ok(json!({
            "label": out.label(LABEL, pe)?,
            "area": out.fraction(AREA, pe, 2)?,
            "corners": list(CORNERS, |corner| out.spot(corner, pe))?,
        }))
    };
    Ok(json!({ "boxes": list(out.marked(STARTS_SET)?, rectangle)? }))
}
