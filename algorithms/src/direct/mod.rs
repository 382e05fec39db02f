//! Methods with worse bounds than the papers', which win on the machines that can be built. Each takes one PE for a
//! record, and may stop early on what the data shows.

pub mod bit_by_bit;
pub mod counts;
pub mod crossings;
pub mod hull;
pub mod neighbours;
pub mod prim;
pub mod skyline;

pub mod meetings;
mod pairs;
mod quickhull;
mod wrap;

use crate::{Method, setup::Setup};

const ALL_PAIRS: &str = "all-pairs";

pub const fn method(
    name: &'static str,
    kernel: fn(&Setup),
    bound: &'static str,
    source: &'static str,
) -> Method {
    Method { is_direct: true, pes_per_record: Some(1), ..Method::general(name, kernel, bound, source) }
}

/// The method in which every record meets every other.
pub const fn all_pairs(kernel: fn(&Setup)) -> Method {
    method(ALL_PAIRS, kernel, "Θ(n)", "every pair is tried")
}

/// The method in which a record meets only those that are near it in order of x. It shares its kernel with
/// [`all_pairs`].
pub const fn window(kernel: fn(&Setup)) -> Method {
    method(
        "window",
        kernel,
        "O(√n + w), w ≤ n records within reach in x",
        "sort by x, then try the pairs in reach",
    )
    .in_hops("O(log² n + w)")
}
