//! The issue stage: holds an instruction for its stall and its cycles, and sends a micro-operation on in each.

use meshwright_isa::{Machine, timing};
use rust_hdl::prelude::*;

use super::{Fixed, Flop, Input, Output, Register, Wire};

#[derive(LogicBlock, Default)]
pub(crate) struct Issue {
    clk: Input<Clock>,
    running: Input,
    issuing: Input,
    field_d: Input<Register>,
    field_a: Input<Register>,
    field_b: Input<Register>,
    b_is_pe_register: Input,
    uniform: Input<Register>,
    scalar_condition: Input,
    any_flag: Input,
    exchange_hops: Input<Bits<10>>,
    exchange_vertical: Input,
    reads_a: Input,
    writes_d: Input,
    writes_scalar: Input,
    is_peek: Input,
    is_link: Input,
    is_exchange: Input,
    is_vertical: Input,
    is_bus: Input,
    is_stop: Input,
    is_bank: Input,
    is_next: Input,
    on_any: Input,
    on_none: Input,
    advance: Output,
    taken: Output,
    stopping: Output,
    scalar_write: Output,
    issue_move: Output,
    issue_hop: Output,
    issue_vertical: Output,
    issue_last: Output,
    issue_a: Output<Register>,
    issue_b: Output<Register>,
    issue_d: Output<Register>,
    register_mask: Fixed<12>,
    bus_wait: Fixed<10>,
    any_wait: Fixed<10>,
    stop_wait: Fixed<10>,
    a: Wire<Register>,
    b: Wire<Register>,
    d: Wire<Register>,
    /// The instruction waits a cycle for the result of the one before.
    hazard: Wire,
    proceeds: Wire,
    /// It takes more than one cycle.
    is_long: Wire,
    /// The last cycle of an instruction that takes only one, or of one that takes more.
    short_ends: Wire,
    long_ends: Wire,
    last_bank: Wire,
    /// Operand rN is register N xor this.
    bank: Flop<Register>,
    /// The cycle before this one ended an instruction that writes `previous_d`.
    previous_writes: Flop,
    previous_d: Flop<Register>,
    /// The instruction is past its first cycle, with `remaining` to go.
    started: Flop,
    remaining: Flop<Bits<10>>,
}

impl Issue {
    pub fn new(machine: &Machine) -> Self {
        Issue {
            register_mask: Fixed::new(machine.registers - 1),
            bus_wait: Fixed::new(timing::BUS_CYCLES - 1),
            any_wait: Fixed::new(timing::ANY_CYCLES - 1),
            stop_wait: Fixed::new(timing::STOP_CYCLES - 1),
            ..Default::default()
        }
    }
}

impl Logic for Issue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, bank, previous_writes, previous_d, started, remaining);
        self.a.next = self.field_a.val() & self.register_mask.val();
        self.b.next = self.field_b.val() & self.register_mask.val();
        self.d.next = self.field_d.val() & self.register_mask.val();

        self.hazard.next = self.previous_writes.q.val()
            && (self.is_peek.val()
                || self.reads_a.val() && self.a.val() == self.previous_d.q.val()
                || self.b_is_pe_register.val() && self.b.val() == self.previous_d.q.val());
        self.proceeds.next = self.issuing.val() && !self.hazard.val();
        self.is_long.next = self.is_link.val()
            || self.is_bus.val()
            || self.on_any.val()
            || self.on_none.val()
            || self.is_stop.val();
        self.short_ends.next = self.proceeds.val() && !self.is_long.val();
        self.long_ends.next =
            self.issuing.val() && self.started.q.val() && self.remaining.q.val().get_bits::<9>(1) == 0;
        self.issue_last.next = self.short_ends.val() || self.long_ends.val();
        self.advance.next = !self.issuing.val() || self.issue_last.val();
        self.previous_writes.d.next = self.issue_last.val() && self.writes_d.val();
        self.previous_d.d.next = self.d.val();

        self.started.d.next = self.proceeds.val() && self.is_long.val() && !self.long_ends.val();
        if self.started.q.val() {
            self.remaining.d.next = self.remaining.q.val() - 1;
        } else if self.is_exchange.val() {
            self.remaining.d.next = self.exchange_hops.val();
        } else if self.is_link.val() {
            self.remaining.d.next = self.uniform.val().get_bits::<10>(0);
        } else if self.is_bus.val() {
            self.remaining.d.next = self.bus_wait.val();
        } else if self.is_stop.val() {
            self.remaining.d.next = self.stop_wait.val();
        } else {
            self.remaining.d.next = self.any_wait.val();
        }

        // The sequencer's own instructions read no PE register, so none of these waits for the hazard check.
        self.last_bank.next = self.bank.q.val() == self.d.val();
        self.scalar_write.next = self.issuing.val() && self.writes_scalar.val();
        self.stopping.next = self.long_ends.val() && self.is_stop.val();
        self.taken.next = self.issuing.val()
            && (self.scalar_condition.val() || self.is_next.val() && !self.last_bank.val())
            || self.long_ends.val()
                && (self.on_any.val() && self.any_flag.val() || self.on_none.val() && !self.any_flag.val());
        if !self.running.val() || self.issuing.val() && self.is_next.val() && self.last_bank.val() {
            self.bank.d.next = 0.into();
        } else if self.issuing.val() && self.is_next.val() {
            self.bank.d.next = (self.bank.q.val() + 1) & self.register_mask.val();
        } else if self.issuing.val() && self.is_bank.val() {
            self.bank.d.next = self.uniform.val() & self.register_mask.val();
        }

        self.issue_move.next = self.issuing.val();
        self.issue_hop.next = self.is_link.val() && self.started.q.val() && self.remaining.q.val().any();
        self.issue_vertical.next =
            self.is_vertical.val() || self.is_exchange.val() && self.exchange_vertical.val();
        self.issue_d.next = self.d.val() ^ self.bank.q.val();
        if self.is_peek.val() {
            self.issue_a.next =
                self.a.val() ^ self.bank.q.val() ^ (self.uniform.val() & self.register_mask.val());
        } else {
            self.issue_a.next = self.a.val() ^ self.bank.q.val();
        }
        // A link instruction loads its word into both A and B.
        if self.is_link.val() {
            self.issue_b.next = self.a.val() ^ self.bank.q.val();
        } else {
            self.issue_b.next = self.b.val() ^ self.bank.q.val();
        }
    }
}
