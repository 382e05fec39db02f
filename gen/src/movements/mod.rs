//! Data movements (Miller and Stout 1989, II-D), the same on every network.
//!
//! Each works in all blocks of a `level` at once: in each aligned run of 2^level PEs by
//! [`index`](crate::index). [`dimensions`](crate::dimensions) is the level of the whole mesh, and a level may
//! be a loop's counter. "Before" and "after" go by index.
//!
//! All are sweeps of [`exchange`](crate::exchange), so on a mesh a block of n PEs takes Θ(√n) cycles. Scans,
//! reductions and broadcasts use the buses where that is quicker: on `reconfigurable` they take O(log n), and
//! [`broadcast`] and [`any`] O(1). Through PEs above the base those two take O(log n), and a scan of the whole
//! base O(log² n); a `tree` has no other movements. On `hypercube` and `pram` a sweep takes O(log n), and on `pram`
//! a move to a known place O(1). Results that a kernel does not use cost nothing.
//!
//! Under a fold, a scan or broadcast passes along each PE's banks, and uses the network once for them all.

pub mod first_row;
pub mod valiant;

mod access;
mod folded;
mod group;
mod halves;
mod order;
mod places;
mod route;
mod runs;
mod scan;
mod sort;
mod spread;
mod sub_bus;
mod swaps;
mod trees;

pub use access::{read, read_in_order, route, write, write_in_order};
pub use group::{Neighbours, group, group_sorted};
pub use halves::can_read_together;
pub use order::{Order, sort_into};
pub use places::offset;
pub use route::{Routed, compress, concentrate, distribute, partition, reverse, rotate, tour};
pub use runs::{scan_runs, sums_in_runs};
pub use scan::{Scan, greatest, reduce, scan, sums};
#[allow(deprecated)]
pub use sort::merge_mingled_by;
pub use sort::{Merged, merge, merge_by, merge_by_key, merge_interleaved_by, sort, sort_by, sort_by_key};
pub use spread::{
    any, broadcast, copy_across, first, last, latest, minimum_by, next, previous, run_starts, union,
};
pub use sub_bus::SubBus;
pub use trees::stream;
