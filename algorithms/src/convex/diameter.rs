//! The two points farthest apart, in Θ(√n), by the grouping of Miller and Stout 1989, section IV. They are
//! corners of the hull, on parallel lines that touch it.
//!
//! 1. Find the hull.
//! 2. Each edge finds the corner opposite, by grouping on slope.
//! 3. The longest of these pairs wins.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n1,1\n3,4\n2,0");
//! let report = Job::for_problem("diameter", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["distance"], 5);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::minimum_by;
use meshwright_gen::{Int, Maybe, dimensions, phase};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::CONVEX;
use super::corners::members;
use super::pair::{PAIR, output_farthest};
use super::polygons::Polygons;
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::schemas::POINTS;
use crate::view::View;
use crate::{Method, Problem, direct, row, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "diameter",
    family: CONVEX,
    summary: "the two points farthest apart",
    files: &[POINTS],
    methods: &[
        Method::general("calipers", kernel, "Θ(√n)", "Miller and Stout 1989, section IV")
            .in_hops("O(log² n)"),
        row::method(row::hull::diameter, row::OWN_METHOD),
        direct::hull::DIAMETER,
    ],
    answer: PAIR,
    view: View::FarthestPair,
    sample: Sampler::points,
})
.with_premise(|input| premise::at_least(&input.files[0], 2))
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let hull = Polygons::hulls(members(setup, Int::from(0)));
    let (own, opposite) = (hull.vertex, hull.touch_own(-hull.vertex.incoming));
    phase("farthest pair", || {
        let pair =
            Maybe::new(hull.present, ((own.point - opposite.point).length_squared(), [own.id, opposite.id]));
        let (length_squared, ids) = minimum_by(dimensions(), &pair, |one, other| one.0.gt(other.0)).value;
        output_farthest(length_squared, ids);
    });
}
