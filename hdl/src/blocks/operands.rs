//! A PE's operand stage: the registers A and B, which are its link registers too.
//!
//! Each has four words to choose from, and a LUT4 has no room for two words and two select lines twice over. So
//! the first LUT either gives a link's bit, or passes its select line on to the last, which then chooses by it.

use rust_hdl::prelude::*;

use super::{Flop, Input, Output, Wire};

#[derive(LogicBlock, Default)]
pub(crate) struct Operands<const W: usize> {
    clk: Input<Clock>,
    read_hop: Input,
    read_vertical: Input,
    read_forward_a: Input,
    read_forward_b: Input,
    operand_move: Input,
    operand_hop: Input,
    operand_uniform: Input,
    operand_register_a: Input,
    operand_register_b: Input,
    stored_a: Input<Bits<W>>,
    stored_b: Input<Bits<W>>,
    word: Input<Bits<W>>,
    north: Input<Bits<W>>,
    south: Input<Bits<W>>,
    link_a: Input<Bits<W>>,
    link_b: Input<Bits<W>>,
    row_heard: Input<Bits<W>>,
    col_heard: Input<Bits<W>>,
    write: Input,
    result: Input<Bits<W>>,
    a: Output<Bits<W>>,
    b: Output<Bits<W>>,
    side: Output,
    zeros: Wire<Bits<W>>,
    /// A link's word, or else the select line in every bit.
    early_a: Wire<Bits<W>>,
    early_b: Wire<Bits<W>>,
    chosen_a: Wire<Bits<W>>,
    held_a: Flop<Bits<W>>,
    held_b: Flop<Bits<W>>,
    held_side: Flop,
    /// On a hop, that it is vertical; else that the last result stands in for the RAM's word.
    select_a: Flop,
    select_b: Flop,
    /// The result of the cycle before.
    written: Flop<Bits<W>>,
}

impl<const W: usize> Logic for Operands<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held_a, held_b, held_side, select_a, select_b, written);
        self.a.next = self.held_a.q.val();
        self.b.next = self.held_b.q.val();
        self.side.next = self.held_side.q.val();
        self.held_side.d.next = self.word.val().get_bit(0);
        self.written.d.next = self.result.val();
        if self.read_hop.val() {
            self.select_a.d.next = self.read_vertical.val();
            self.select_b.d.next = self.read_vertical.val();
        } else {
            self.select_a.d.next = self.read_forward_a.val() && self.write.val();
            self.select_b.d.next = self.read_forward_b.val() && self.write.val();
        }
        self.zeros.next = 0.into();

        if self.operand_hop.val() {
            if self.select_a.q.val() {
                self.early_a.next = self.north.val();
            } else {
                self.early_a.next = self.link_a.val();
            }
        } else if self.select_a.q.val() {
            self.early_a.next = !self.zeros.val();
        } else {
            self.early_a.next = self.zeros.val();
        }
        if self.operand_register_a.val() {
            self.chosen_a.next =
                (self.early_a.val() & self.written.q.val()) | (!self.early_a.val() & self.stored_a.val());
        } else {
            self.chosen_a.next = self.early_a.val();
        }
        // In this order each OR fits into the last LUT of its bus.
        self.held_a.d.next = (self.chosen_a.val() | self.col_heard.val()) | self.row_heard.val();

        if self.operand_uniform.val() {
            self.early_b.next = self.word.val();
        } else if self.operand_hop.val() {
            if self.select_b.q.val() {
                self.early_b.next = self.south.val();
            } else {
                self.early_b.next = self.link_b.val();
            }
        } else if self.select_b.q.val() {
            self.early_b.next = !self.zeros.val();
        } else {
            self.early_b.next = self.zeros.val();
        }
        // B stands still while a transfer waits for the host.
        if self.operand_move.val() {
            if self.operand_register_b.val() {
                self.held_b.d.next =
                    (self.early_b.val() & self.written.q.val()) | (!self.early_b.val() & self.stored_b.val());
            } else {
                self.held_b.d.next = self.early_b.val();
            }
        }
    }
}
