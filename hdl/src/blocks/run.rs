//! The course of a run: clears the scalar registers, counts the cycles, and keeps how it ended.

use rust_hdl::prelude::*;

use super::{Address, Fixed, Flop, Input, Output};
use crate::registers::ILLEGAL_TRAP_CODE;

#[derive(LogicBlock, Default)]
pub(crate) struct Run {
    clk: Input<Clock>,
    rst: Input,
    start: Input,
    cancel: Input,
    stopping: Input,
    is_halt: Input,
    is_known: Input,
    address: Input<Address>,
    uniform: Input<Bits<16>>,
    clearing: Output,
    cleared_scalar: Output<Bits<5>>,
    running: Output,
    halted: Output,
    trapped: Output,
    illegal: Output,
    aborted: Output,
    trap_code: Output<Bits<16>>,
    stop_address: Output<Address>,
    cycles: Output<Bits<64>>,
    illegal_code: Fixed<16>,
    clears: Flop,
    /// The scalar register that is cleared next.
    scalar: Flop<Bits<5>>,
    runs: Flop,
    /// How the last run ended, with what code, and where.
    by_halt: Flop,
    by_trap: Flop,
    by_opcode: Flop,
    by_abort: Flop,
    code: Flop<Bits<16>>,
    place: Flop<Address>,
    count: Flop<Bits<64>>,
}

impl Run {
    pub fn new() -> Self {
        Run { illegal_code: Fixed::new(ILLEGAL_TRAP_CODE.into()), ..Default::default() }
    }
}

impl Logic for Run {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clk, clears, scalar, runs, by_halt, by_trap, by_opcode, by_abort, code, place, count
        );
        self.clearing.next = self.clears.q.val();
        self.cleared_scalar.next = self.scalar.q.val();
        self.running.next = self.runs.q.val();
        self.halted.next = self.by_halt.q.val();
        self.trapped.next = self.by_trap.q.val();
        self.illegal.next = self.by_opcode.q.val();
        self.aborted.next = self.by_abort.q.val();
        self.trap_code.next = self.code.q.val();
        self.stop_address.next = self.place.q.val();
        self.cycles.next = self.count.q.val();

        if self.clears.q.val() {
            self.scalar.d.next = self.scalar.q.val() + 1;
        } else {
            self.scalar.d.next = 0.into();
        }
        if self.cancel.val() || self.stopping.val() {
            self.clears.d.next = false;
            self.runs.d.next = false;
        } else if self.start.val() {
            self.clears.d.next = true;
        } else if self.clears.q.val() && self.scalar.q.val().all() {
            self.clears.d.next = false;
            self.runs.d.next = true;
        }

        if self.runs.q.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.stopping.val() {
            self.by_halt.d.next = self.is_halt.val();
            self.by_trap.d.next = !self.is_halt.val();
            self.by_opcode.d.next = !self.is_known.val();
            self.place.d.next = self.address.val();
            if !self.is_known.val() {
                self.code.d.next = self.illegal_code.val();
            } else if !self.is_halt.val() {
                self.code.d.next = self.uniform.val();
            }
        } else if self.cancel.val() && (self.clears.q.val() || self.runs.q.val()) {
            self.by_abort.d.next = true;
        }
        if self.rst.val() || self.start.val() {
            self.by_halt.d.next = false;
            self.by_trap.d.next = false;
            self.by_opcode.d.next = false;
            self.by_abort.d.next = false;
            self.code.d.next = 0.into();
            self.place.d.next = 0.into();
            self.count.d.next = 0.into();
        }
    }
}
