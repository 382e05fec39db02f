//! The three kinds of value that a kernel computes with. Each names a value of the IR.

use crate::ir::Value;

/// An exact integer in every PE. It knows its [`Range`](crate::Range), and never overflows.
///
/// It has `+`, `-`, `*`, `&`, `|` and `^`, also with a Rust integer or a [`Scalar`] on the right, and `<<`
/// and `>>` by a fixed count; `>>` rounds down.
#[derive(Clone, Copy, Debug)]
pub struct Int(pub(crate) Value);

/// A truth value in every PE, with `!`, `&`, `|` and `^`. As an [`Int`] it is 0 or 1.
#[derive(Clone, Copy, Debug)]
pub struct Bool {
    pub(crate) bit: Int,
    /// Negation is only noted, since what uses the value can nearly always absorb it.
    pub(crate) negated: bool,
}

/// A number in the sequencer, such as a loop's counter: it can steer the program, and serve as an [`Int`].
///
/// It has `+`, `-`, `&`, `<<` and `>>`; the last three take no negative numbers. It must fit 32 bits with
/// its sign.
#[derive(Clone, Copy, Debug)]
pub struct Scalar(pub(crate) Value);
