//! One row's or column's share of the word that its PEs get. A PE's index is its row's part OR its column's
//! part, so no PE has to hold its own coordinates.

use rust_hdl::prelude::*;

use super::{Flop, Input, Output, Wire};

#[derive(LogicBlock, Default)]
pub(crate) struct Coordinate<const W: usize> {
    clk: Input<Clock>,
    position: Input<Bits<32>>,
    index_part: Input<Bits<32>>,
    wants_position: Input,
    read_index: Input,
    read_side: Input,
    read_offset: Input<Bits<7>>,
    read_word: Input<Bits<W>>,
    share: Output<Bits<W>>,
    whole: Wire<Bits<32>>,
    part: Wire<Bits<32>>,
    held: Flop<Bits<W>>,
}

impl<const W: usize> Logic for Coordinate<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held);
        if self.wants_position.val() {
            self.whole.next = self.position.val();
        } else if self.read_index.val() || self.read_side.val() {
            self.whole.next = self.index_part.val();
        } else {
            self.whole.next = 0.into();
        }
        self.part.next = self.whole.val() >> self.read_offset.val();
        // Of `side` and `xchg`, a PE heeds only the lowest bit.
        self.held.d.next = self.read_word.val() | self.part.val().get_bits::<W>(0);
        self.share.next = self.held.q.val();
    }
}
