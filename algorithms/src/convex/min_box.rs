//! A smallest enclosing rectangle of each set (Miller and Stout 1989, 4.1 and 4.2). One has a side along an
//! edge of the hull, so each edge finds the three corners that the other sides touch, and the least area wins.

use meshwright_gen::movements::scan_runs;
use meshwright_gen::{Int, Maybe, dimensions, output, phase, record, select};
use serde_json::json;

use super::CONVEX;
use super::corners::members;
use super::polygons::Polygons;
use crate::plane::{Fraction, Point, Spot};
use crate::readout::{Readout, Spelled, list};
use crate::shapes::POINT_SETS;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "min-box",
    summary: "each set's smallest enclosing rectangle",
    files: &[POINT_SETS],
    methods: &[Method::general("calipers", kernel, "Θ(√n)", "Miller and Stout 1989, 4.1 and 4.2")
        .in_hops("O(log² n)")],
    spell,
    ..CONVEX
};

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
            select(other.present & (!one.present | other.value.0.lt(one.value.0)), other, one)
        };
        let rest = scan_runs(dimensions(), hulls.starts, &own, &own.filter(false.into()), smaller).after;
        let (area, Rectangle { base, along, back, ahead, height }) = smaller(&own, &rest).value;

        output("first", hulls.present & hulls.starts);
        output("label", hulls.label);
        area.output("area");
        let (floor, rise) = (base * area.d, along.turned() * height);
        let (start, end) = (floor + along * back, floor + along * ahead);
        for (k, scaled) in [start, end, end + rise, start + rise].into_iter().enumerate() {
            Spot { scaled, w: area.d }.output(&format!("corner{k}"));
        }
    });
}

fn spell(out: &Readout<'_>) -> Spelled {
    let rectangle = |pe| {
        Ok(json!({
            "label": out.label("label", pe)?,
            "area": out.fraction("area.n", "area.d", pe, 2)?,
            "corners": list(0..4, |k| out.spot(&format!("corner{k}"), pe))?,
        }))
    };
    Ok(json!({ "boxes": list(out.marked("first")?, rectangle)? }))
}
