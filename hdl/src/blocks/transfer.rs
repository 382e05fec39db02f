//! Streams registers in and out, by micro-operations that shift every PE's B one place along a chain.
//!
//! A load shifts once a beat and writes B after a plane's last. An unload reads a plane into B and shifts it
//! out into a queue, asking for no more words than the queue can hold, so the pipeline never has to wait.

use meshwright_isa::Machine;
use rust_hdl::prelude::*;

use super::{Fixed, Flop, Input, Output, Register, Wire};

#[derive(LogicBlock, Default)]
pub(crate) struct Transfer {
    clk: Input<Clock>,
    rst: Input,
    cancel: Input,
    load: Input,
    unload: Input,
    first_register: Input<Register>,
    register_count: Input<Bits<13>>,
    s_axis_tvalid: Input,
    s_axis_tlast: Input,
    m_axis_tvalid: Input,
    m_axis_tready: Input,
    s_axis_tready: Output,
    m_axis_tlast: Output,
    transferring: Output,
    framing: Output,
    transfer_move: Output,
    transfer_hop: Output,
    transfer_write: Output,
    transfer_emit: Output,
    transfer_register: Output<Register>,
    last_pe: Fixed<20>,
    pe_mask: Fixed<20>,
    register_mask: Fixed<12>,
    takes: Wire,
    gives: Wire,
    plane_ends: Wire,
    range_ends: Wire,
    loading: Flop,
    unloading: Flop,
    misframed: Flop,
    /// The PE whose word moves next, and its register.
    pe: Flop<Bits<20>>,
    register: Flop<Register>,
    /// The registers left to move. A plane is one register of every PE.
    planes: Flop<Bits<13>>,
    /// Words asked for and not yet given: at most the queue's 8.
    owed: Flop<Bits<4>>,
}

impl Transfer {
    pub fn new(machine: &Machine) -> Self {
        let pes = machine.rows * machine.cols;
        Transfer {
            last_pe: Fixed::new(pes - 1),
            pe_mask: Fixed::new(pes.next_power_of_two() - 1),
            register_mask: Fixed::new(machine.registers - 1),
            ..Default::default()
        }
    }
}

impl Logic for Transfer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, loading, unloading, misframed, pe, register, planes, owed);
        self.takes.next = self.loading.q.val() && self.s_axis_tvalid.val();
        self.gives.next = self.m_axis_tvalid.val() && self.m_axis_tready.val();
        self.plane_ends.next = self.pe.q.val() == self.last_pe.val();
        self.range_ends.next = self.plane_ends.val() && self.planes.q.val() == 1;
        self.s_axis_tready.next = self.loading.q.val();
        self.m_axis_tlast.next = !self.unloading.q.val() && self.owed.q.val() == 1;
        self.transferring.next = self.loading.q.val() || self.unloading.q.val() || self.owed.q.val().any();
        self.framing.next = self.misframed.q.val();
        self.transfer_emit.next = self.unloading.q.val() && !self.owed.q.val().get_bit(3);
        self.transfer_move.next = self.takes.val() || self.transfer_emit.val();
        self.transfer_hop.next = self.loading.q.val() || self.pe.q.val().any();
        self.transfer_write.next = self.takes.val() && self.plane_ends.val();
        self.transfer_register.next = self.register.q.val();

        if self.load.val() || self.unload.val() {
            self.pe.d.next = 0.into();
            self.register.d.next = self.first_register.val() & self.register_mask.val();
            self.planes.d.next = self.register_count.val();
        } else if self.transfer_move.val() && self.plane_ends.val() {
            self.pe.d.next = 0.into();
            self.register.d.next = (self.register.q.val() + 1) & self.register_mask.val();
            self.planes.d.next = self.planes.q.val() - 1;
        } else if self.transfer_move.val() {
            self.pe.d.next = (self.pe.q.val() + 1) & self.pe_mask.val();
        }
        if self.cancel.val() || self.transfer_move.val() && self.range_ends.val() {
            self.loading.d.next = false;
            self.unloading.d.next = false;
        } else if self.load.val() {
            self.loading.d.next = true;
        } else if self.unload.val() {
            self.unloading.d.next = true;
        }
        if self.cancel.val() {
            self.owed.d.next = 0.into();
        } else if self.transfer_emit.val() && !self.gives.val() {
            self.owed.d.next = self.owed.q.val() + 1;
        } else if self.gives.val() && !self.transfer_emit.val() {
            self.owed.d.next = self.owed.q.val() - 1;
        }
        if self.rst.val() || self.load.val() {
            self.misframed.d.next = false;
        } else if self.takes.val() && self.s_axis_tlast.val() != self.range_ends.val() {
            self.misframed.d.next = true;
        }
    }
}
