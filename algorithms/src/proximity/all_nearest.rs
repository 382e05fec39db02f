//! A nearest other point for each, in Θ(√n) (Miller and Stout 1989, Theorem 5.2). If `b` is nearest to `a`,
//! nothing is nearer, so `a` is what `b` finds in that one of its [`eighths`](super::eighths).
//!
//! 1. Each point finds the nearest in each eighth of the plane about it.
//! 2. It offers itself to those eight.
//! 3. Each takes its best offer.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n0,0\n3,4\n3,6");
//! let report = Job::for_problem("all-nearest", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["nearest"].to_string(), "[1,2,1]");
//! assert_eq!(report.result["distance"].to_string(), "[5,2,2]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::write;
use meshwright_gen::{Maybe, Var, dimensions, exchange, lesser, phase, repeat};
use meshwright_samples::Sampler;

use super::PROXIMITY;
use super::eighths::{FRAMES, Near, Site, WAYS, look_around};
use super::neighbours::{NEAREST_RECORDS, output_near};
use crate::copies::{copied_id, part_level};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, row, schemas::POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "all-nearest",
    family: PROXIMITY,
    summary: "a nearest other point for each",
    files: &[POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.2").in_hops("O(log² n)"),
        row::method(row::nearest::all_nearest, "Olariu and Stojmenović 1996, section 5"),
        direct::neighbours::with_decoder(direct::all_pairs(direct::neighbours::points)),
        direct::neighbours::with_decoder(direct::window(direct::neighbours::points)),
    ],
    answer: NEAREST_RECORDS,
    view: View::NearestRecords,
    sample: Sampler::points,
})
.with_pes_per_record(WAYS);

pub(super) fn kernel(setup: &Setup) {
    let (site, found) = look_around(Site::loaded(setup, copied_id(WAYS)));
    let (nearest, found) = (Var::new(Near::none(site.point)), Var::new(found));
    phase("offer", || {
        repeat(FRAMES as u32, || {
            let [near, second, third, fourth] = found.get();
            let offer = Maybe::new(near.is_found(site.point), Near { tag: site.tag, ..near });
            // The last of equal points gets no offer from the others, so each also keeps what it found.
            let offered = write(part_level(WAYS), &offer, near.tag, lesser).unwrap_or(&near);
            nearest.update(|nearest| lesser(&nearest, &lesser(&near, &offered)));
            found.set([second, third, fourth, near]);
        });
        output_near(lesser(&nearest.get(), &exchange(dimensions() - 1, &nearest.get())), site.point);
    });
}
