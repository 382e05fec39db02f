//! A PE's execute stage, with its carry, flag and activity.

use rust_hdl::prelude::*;

use super::{Flop, Input, Output, Wire};

/// `SUM` is `W + 1`.
#[derive(LogicBlock, Default)]
pub(crate) struct Alu<const W: usize, const SUM: usize> {
    clk: Input<Clock>,
    execute_clear: Input,
    execute_write: Input,
    execute_subtract: Input,
    execute_with_carry: Input,
    execute_signed: Input,
    /// These two choose the bitwise operation: with neither it is `a`, with both it is xor.
    execute_and: Input,
    execute_or: Input,
    execute_pick_b: Input,
    execute_pick_by_flag: Input,
    execute_pick_by_side: Input,
    execute_sum: Input,
    execute_logic: Input,
    execute_low: Input,
    execute_high: Input,
    execute_other: Input,
    execute_less: Input,
    execute_side: Input,
    execute_negate: Input,
    execute_flag: Input,
    execute_mask: Input,
    execute_unmask: Input,
    a: Input<Bits<W>>,
    b: Input<Bits<W>>,
    side: Input,
    product_low: Input<Bits<W>>,
    product_high: Input<Bits<W>>,
    /// The bus value, on a network that has one.
    other: Input<Bits<W>>,
    write: Output,
    result: Output<Bits<W>>,
    carry: Output,
    flag: Output,
    active: Output,
    addend: Wire<Bits<W>>,
    carry_in: Wire,
    sum: Wire<Bits<SUM>>,
    picks_b: Wire,
    bitwise: Wire<Bits<W>>,
    truth: Wire,
    of_sum: Wire<Bits<W>>,
    of_low: Wire<Bits<W>>,
    of_high: Wire<Bits<W>>,
    of_other: Wire<Bits<W>>,
    of_bitwise: Wire<Bits<W>>,
    of_b: Wire<Bits<W>>,
    of_truth: Wire,
    held_carry: Flop,
    held_flag: Flop,
    held_active: Flop,
}

impl<const W: usize, const SUM: usize> Logic for Alu<W, SUM> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held_carry, held_flag, held_active);
        self.carry.next = self.held_carry.q.val();
        self.flag.next = self.held_flag.q.val();
        self.active.next = self.held_active.q.val();
        self.write.next = self.execute_write.val() && self.held_active.q.val();

        // a - b - borrow is a + !b + !borrow, and its carry is the opposite of the borrow.
        if self.execute_subtract.val() {
            self.addend.next = !self.b.val();
        } else {
            self.addend.next = self.b.val();
        }
        self.carry_in.next =
            (self.execute_with_carry.val() && self.held_carry.q.val()) ^ self.execute_subtract.val();
        self.sum.next = bit_cast::<SUM, W>(self.a.val())
            + bit_cast::<SUM, W>(self.addend.val())
            + bit_cast::<SUM, 1>(self.carry_in.val().into());

        self.picks_b.next = self.execute_pick_b.val()
            || self.execute_pick_by_flag.val() && !self.held_flag.q.val()
            || self.execute_pick_by_side.val() && !self.side.val();
        if self.execute_and.val() && self.execute_or.val() {
            self.bitwise.next = self.a.val() ^ self.b.val();
        } else if self.execute_and.val() {
            self.bitwise.next = self.a.val() & self.b.val();
        } else if self.execute_or.val() {
            self.bitwise.next = self.a.val() | self.b.val();
        } else {
            self.bitwise.next = self.a.val();
        }

        if self.execute_less.val() {
            self.truth.next = !self.sum.val().get_bit(W)
                ^ (self.execute_signed.val() && self.a.val().get_bit(W - 1) != self.b.val().get_bit(W - 1))
                ^ self.execute_negate.val();
        } else if self.execute_side.val() {
            self.truth.next = self.side.val();
        } else {
            self.truth.next = self.bitwise.val().any() ^ self.execute_negate.val();
        }

        // At most one source is let through. A pair of them fills a LUT4, so each is two LUTs from the result.
        self.of_sum.next = 0.into();
        if self.execute_sum.val() {
            self.of_sum.next = self.sum.val().get_bits::<W>(0);
        }
        self.of_low.next = 0.into();
        if self.execute_low.val() {
            self.of_low.next = self.product_low.val();
        }
        self.of_high.next = 0.into();
        if self.execute_high.val() {
            self.of_high.next = self.product_high.val();
        }
        self.of_other.next = 0.into();
        if self.execute_other.val() {
            self.of_other.next = self.other.val();
        }
        self.of_bitwise.next = 0.into();
        if self.execute_logic.val() && !self.picks_b.val() {
            self.of_bitwise.next = self.bitwise.val();
        }
        self.of_b.next = 0.into();
        if self.picks_b.val() {
            self.of_b.next = self.b.val();
        }
        self.of_truth.next = self.execute_flag.val() && self.truth.val();
        self.result.next = ((self.of_sum.val() | self.of_other.val())
            | (self.of_low.val() | self.of_high.val()))
            | ((self.of_bitwise.val() | self.of_b.val()) | bit_cast::<W, 1>(self.of_truth.val().into()));

        if self.execute_clear.val() {
            self.held_carry.d.next = false;
        } else if self.execute_sum.val() && self.held_active.q.val() {
            self.held_carry.d.next = self.sum.val().get_bit(W) ^ self.execute_subtract.val();
        }
        if self.execute_clear.val() {
            self.held_flag.d.next = false;
        } else if self.execute_flag.val() && self.held_active.q.val() {
            self.held_flag.d.next = self.truth.val();
        }
        if self.execute_clear.val() || self.execute_unmask.val() {
            self.held_active.d.next = true;
        } else if self.execute_mask.val() {
            self.held_active.d.next = self.bitwise.val().any();
        }
    }
}
