//! Variables: how a value gets into the next turn of a loop, or out of a branch.

use super::blocks::{Open, depth, next_place};
use super::record::{refill, settled};
use super::{Bool, Record, cells::Cells, origin::Origin};
use crate::ir::Role;

/// A record in every PE that can be changed. Its ranges grow to hold all that the kernel puts in it; a
/// count or a sum, which would grow for ever, must be bounded with [`Int::within`](super::Int::within).
pub struct Var<R> {
    pub(super) cells: Cells,
    like: R,
}

impl<R: Record> Var<R> {
    /// A variable that holds `initial`.
    #[track_caller]
    pub fn new(initial: R) -> Var<R> {
        Var::with_role(initial, Role::Variable)
    }

    #[track_caller]
    pub(super) fn with_role(initial: R, role: Role) -> Var<R> {
        Var::made(initial, Some(next_place()), depth(), role)
    }

    /// One whose ranges are those of `initial`. A packed record needs that, since its fields are others in each run.
    #[track_caller]
    pub(crate) fn exact(initial: R) -> Var<R> {
        Var::carrying_out(initial, depth())
    }

    /// One that is seen from the scope at `depth` on, and is read only after all writes that widen it.
    #[track_caller]
    pub(super) fn carrying_out(initial: R, depth: usize) -> Var<R> {
        Var::made(initial, None, depth, Role::Variable)
    }

    #[track_caller]
    fn made(initial: R, place: Option<u64>, depth: usize, role: Role) -> Var<R> {
        let like = settled(&initial);
        Var { cells: Cells::new(&like.fields(), place, depth, role, Origin::of_caller()), like }
    }

    /// What it holds now. Later changes leave the returned record as it is.
    pub fn get(&self) -> R {
        refill(&self.like, self.cells.load())
    }

    /// Puts `record` in it, in the PEs that the [`when`]s around this call leave active.
    pub fn set(&self, record: R) {
        self.cells.set(record.fields());
    }

    /// Puts in it what `change` makes of what it holds.
    pub fn update(&self, change: impl FnOnce(R) -> R) {
        self.set(change(self.get()));
    }
}

/// Runs `body` with only the PEs where `condition` holds active: only they change the variables that were
/// made outside it. Every PE still computes, and takes part in data movements.
pub fn when(condition: Bool, body: impl FnOnce()) {
    Open::when(condition).around(body);
}
