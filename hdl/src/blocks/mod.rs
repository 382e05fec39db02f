//! The machine's logic, in rust-hdl. A block's only sub-blocks are registers; `verilog/` wires the blocks up.
//!
//! Signals between blocks are joined by name. Those of the PE pipeline start with their stage: `issue_`,
//! `read_`, `operand_` or `execute_`. `verilog/signals.txt` says what each carries. A block's opening comment, and
//! those of its wires and registers, go into its Verilog.

// rust-hdl's macros take no `let`, no `&=` and no merged conditions, and repeat every path that they are given.
#![allow(clippy::collapsible_if, clippy::vec_init_then_push)]

pub(crate) mod alu;
pub(crate) mod coordinate;
pub(crate) mod fetch;
pub(crate) mod issue;
pub(crate) mod operands;
pub(crate) mod pipeline;
pub(crate) mod run;
pub(crate) mod scalar_alu;
pub(crate) mod transfer;

use rust_hdl::{core::probe::Probe, prelude::*};

type Input<T = Bit> = Signal<In, T>;
type Output<T = Bit> = Signal<Out, T>;
type Wire<T = Bit> = Signal<Local, T>;
type Flop<T = Bit> = DFF<T>;

/// The number of a PE register.
type Register = Bits<12>;
/// An address in the program.
type Address = Bits<20>;
type Opcode = Bits<7>;
type Scalar = Bits<32>;

/// A constant that, unlike rust-hdl's, lets its block derive `Default`.
struct Fixed<const N: usize>(Constant<Bits<N>>);

impl<const N: usize> Fixed<N> {
    fn new(value: u32) -> Self {
        Fixed(Constant::new(u64::from(value).into()))
    }

    fn val(&self) -> Bits<N> {
        self.0.val()
    }
}

impl<const N: usize> Default for Fixed<N> {
    fn default() -> Self {
        Fixed::new(0)
    }
}

impl<const N: usize> Logic for Fixed<N> {
    fn update(&mut self) {}
}

impl<const N: usize> Block for Fixed<N> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
