//! Points in order of x, then y, then id. A mesh sorts n records in Θ(√n) (Miller and Stout 1989, II-D).
//!
//! 1. Each PE's key is its point, and PEs without one go last.
//! 2. One merge sort orders the keys: bitonic, or Valiant's on a PRAM.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n3,1\n0,5\n3,0");
//! let report = Job::for_problem("sort", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["order"].to_string(), "[1,2,0]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::{dimensions, index, phase};
use meshwright_samples::Sampler;
use serde_json::json;

use super::CONVEX;
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::merging::{Merging, VALIANT};
use crate::outputs::ID;
use crate::problem::Definition;
use crate::schemas::POINTS;
use crate::view::View;
use crate::{Method, Problem, direct, row, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "sort",
    family: CONVEX,
    summary: "the points in order of x, then y",
    files: &[POINTS],
    methods: &[
        Method::general("bitonic", kernel, "Θ(√n)", "Miller and Stout 1989, II-D").in_hops("Θ(log² n)"),
        Method::by_valiant(VALIANT, kernel, "Valiant 1975; Borodin and Hopcroft 1982"),
        row::method(row::sort, "Olariu and Stojmenović 1996, section 3"),
        Method { decode: Some(direct::counts::decode_ranks), ..direct::all_pairs(direct::counts::ranks) },
    ],
    answer: Answer {
        about: "`order`: the ids by x, then y, then id",
        fields: &[Field::ids("order")],
        decode,
    },
    view: View::SortedPath,
    sample: Sampler::points,
});

fn kernel(setup: &Setup) {
    let key = (!setup.present(), setup.point());
    let (_, id) = phase("sort", || Merging::of(setup).sort(dimensions(), &key, &index()));
    ID.write(id);
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "order": out.counts(ID, out.pes_of_file(0))? }))
}
