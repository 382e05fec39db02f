//! A PE's operand stage: the registers A and B, which are its link registers too.

use rust_hdl::prelude::*;

use super::{Flop, Input, Output};

#[derive(LogicBlock, Default)]
pub(crate) struct Operands<const W: usize> {
    clk: Input<Clock>,
    operand_move: Input,
    operand_hop: Input,
    operand_uniform: Input,
    operand_forward_a: Input,
    operand_forward_b: Input,
    stored_a: Input<Bits<W>>,
    stored_b: Input<Bits<W>>,
    word: Input<Bits<W>>,
    /// What the network brings on a hop.
    link_a: Input<Bits<W>>,
    link_b: Input<Bits<W>>,
    write: Input,
    result: Input<Bits<W>>,
    a: Output<Bits<W>>,
    b: Output<Bits<W>>,
    /// The bit of the PE's index that `side` or `xchg` asked for.
    side: Output,
    held_a: Flop<Bits<W>>,
    held_b: Flop<Bits<W>>,
    held_side: Flop,
    wrote: Flop,
    written: Flop<Bits<W>>,
}

impl<const W: usize> Logic for Operands<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held_a, held_b, held_side, wrote, written);
        self.a.next = self.held_a.q.val();
        self.b.next = self.held_b.q.val();
        self.side.next = self.held_side.q.val();
        self.held_side.d.next = self.word.val().get_bit(0);
        self.wrote.d.next = self.write.val();
        self.written.d.next = self.result.val();
        if self.operand_hop.val() {
            self.held_a.d.next = self.link_a.val();
        } else if self.operand_forward_a.val() && self.wrote.q.val() {
            self.held_a.d.next = self.written.q.val();
        } else {
            self.held_a.d.next = self.stored_a.val();
        }
        // B stands still while a transfer waits for the host.
        if self.operand_move.val() {
            if self.operand_hop.val() {
                self.held_b.d.next = self.link_b.val();
            } else if self.operand_uniform.val() {
                self.held_b.d.next = self.word.val();
            } else if self.operand_forward_b.val() && self.wrote.q.val() {
                self.held_b.d.next = self.written.q.val();
            } else {
                self.held_b.d.next = self.stored_b.val();
            }
        }
    }
}
