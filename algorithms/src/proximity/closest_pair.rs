//! The two points nearest to each other, in Θ(√n) (Miller and Stout 1989, Corollary 5.3).
//!
//! 1. Each point finds the nearest in each of its [`eighths`](super::eighths). The two of a closest pair find
//!    each other.
//! 2. One reduction takes the least distance.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n3,4\n3,6");
//! let report = Job::for_problem("closest-pair", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["distance"], 2);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::reduce;
use meshwright_gen::{dimensions, lesser, phase};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::PROXIMITY;
use super::eighths::{Site, WAYS, look_around};
use crate::convex::pair::{PAIR, output_pair};
use crate::copies::copied_id;
use crate::outputs::ReadOnce;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, row, schemas::POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "closest-pair",
    family: PROXIMITY,
    summary: "the two points nearest to each other",
    files: &[POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.3").in_hops("O(log² n)"),
        row::method(row::nearest::closest_pair, "Olariu and Stojmenović 1996, section 5"),
        direct::all_pairs(direct::neighbours::closest_pair),
        direct::window(direct::neighbours::closest_pair),
    ],
    answer: PAIR,
    view: View::ClosestPair,
    sample: Sampler::points,
})
.with_pes_per_record(WAYS)
.with_premise(|input| premise::at_least(&input.files[0], 2))
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let (site, found) = look_around(Site::loaded(setup, copied_id(WAYS)));
    phase("minimum", || {
        let near = found.iter().fold(found[0], |one, other| lesser(&one, other));
        let (near, id) = reduce(dimensions(), &(near, site.tag), lesser);
        output_pair(near.distance_squared, [near.tag, id]);
    });
}
