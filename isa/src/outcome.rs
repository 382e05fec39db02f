//! What a run gives back, on any backend.

use crate::Plane;

/// How a program stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// By `halt`.
    Halt,
    /// By `trap`, with its code.
    Trap(u16),
}

/// A finished run.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// How it stopped.
    pub stop: Stop,
    /// Clock cycles from start to stop, without loading and reading back.
    pub cycles: u64,
    /// The wall time that the backend took for those cycles.
    pub seconds: f64,
    /// The registers that were asked for, in that order.
    pub planes: Vec<Plane>,
}
