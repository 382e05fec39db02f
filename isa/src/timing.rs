//! When things happen. Programs always behave as if instructions ran one after another: the sequencer stalls
//! where the pipeline needs it. These rules fix the cycle count, and the cycle in which each PE changes.
//!
//! - A run starts with every PE active, carries, flags, aims and bus values 0, all switches closed, and the bank
//!   and every scalar register 0. PE registers keep what they held.
//! - Cycles count from 0. The first [`REFILL`] cycles hold no instruction, and nor do as many after each
//!   branch that is taken.
//! - An instruction then holds the issue stage: for one cycle of stall if it has a hazard, and for its own
//!   cycles. Most take 1.
//! - It has a hazard if, in the cycle just before its first, the issue stage held an instruction that writes
//!   a PE register, and it either names that register as a source or is a `peek`.
//! - A link instruction takes 1 cycle and 1 for each hop, and at least 2. An `xchg` hops as far as its
//!   partners are apart, which on `hypercube` and `pram` is one hop. `parent` and `child` take one hop.
//! - Scalar registers and the bank change at the end of the instruction's last cycle in the issue stage.
//!   PEs change [`EXECUTE_DELAY`] cycles later. A bus value is latched, in every PE, one cycle before that.
//! - The run ends with the last cycle of `halt` or `trap`, and the cycle count is the number of cycles so far.

/// Cycles with no instruction at the start, and after a branch that is taken.
pub const REFILL: u32 = 2;

/// Cycles from an instruction's last cycle in the issue stage to the one at whose end the PEs change.
pub const EXECUTE_DELAY: u32 = 3;

/// Cycles of a bus instruction, and of `fetch` and `store`, which latch their word as a bus value.
pub const BUS_CYCLES: u32 = 2;

/// Cycles of `bany` and `bnone`, which wait for the flags and for the tree that gathers them.
pub const ANY_CYCLES: u32 = 6;

/// Cycles of `halt` and `trap`, which wait for the instructions before them to finish.
pub const STOP_CYCLES: u32 = 3;
