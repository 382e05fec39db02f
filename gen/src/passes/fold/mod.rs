//! Folding. With a fold of K, a PE plays K virtual PEs, one in each bank, and operand `rN` is register `N xor bank`.
//!
//! - A value that is the same in all banks is computed once, in bank 0 (`banked`).
//! - The others are computed in loops over the banks (`form`).
//! - Only those that outlive a turn of such a loop take K registers, as an array (`arrays`, `stow`).
//! - A turn serves as many banks as is worth the program words (`expand`).

pub mod arrays;
pub mod banked;
pub mod expand;
pub mod form;
mod stow;
mod turn;
