//! A PE's execute stage, with its carry, flag and activity.
//!
//! A bit takes five LUT4: the addend, the sum, the bitwise operation, a choice between those two, and one between
//! that and the product's words. The product comes last, and has only the last to pass.

use rust_hdl::prelude::*;

use super::{Flop, Input, Output, Wire};

/// `SUM` is `W + 1`.
#[derive(LogicBlock, Default)]
pub(crate) struct Alu<const W: usize, const SUM: usize> {
    clk: Input<Clock>,
    execute_clear: Input,
    execute_write: Input,
    execute_add: Input,
    execute_subtract: Input,
    execute_with_carry: Input,
    execute_signed: Input,
    execute_and: Input,
    execute_or: Input,
    execute_pick_sum: Input,
    execute_pick_by_flag: Input,
    execute_pick_by_side: Input,
    execute_fill: Input,
    execute_product: Input,
    execute_carry: Input,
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
    write: Output,
    result: Output<Bits<W>>,
    carry: Output,
    flag: Output,
    active: Output,
    addend: Wire<Bits<W>>,
    carry_in: Wire,
    sum: Wire<Bits<SUM>>,
    picks_sum: Wire,
    bitwise: Wire<Bits<W>>,
    /// What a comparison, `test` or `side` finds.
    truth: Wire,
    zeros: Wire<Bits<W>>,
    /// The sum or the bitwise word. Under `execute_fill`, `picks_sum` in every bit: 1 chooses a product's high word.
    plain: Wire<Bits<W>>,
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
        } else if self.execute_add.val() {
            self.addend.next = self.b.val();
        } else {
            self.addend.next = 0.into();
        }
        self.carry_in.next =
            (self.execute_with_carry.val() && self.held_carry.q.val()) ^ self.execute_subtract.val();
        self.sum.next = bit_cast::<SUM, W>(self.a.val())
            + bit_cast::<SUM, W>(self.addend.val())
            + bit_cast::<SUM, 1>(self.carry_in.val().into());

        if self.execute_and.val() && self.execute_or.val() {
            self.bitwise.next = self.a.val() ^ self.b.val();
        } else if self.execute_and.val() {
            self.bitwise.next = self.a.val() & self.b.val();
        } else if self.execute_or.val() {
            self.bitwise.next = self.a.val() | self.b.val();
        } else {
            self.bitwise.next = self.b.val();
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

        self.picks_sum.next = self.execute_pick_sum.val()
            || self.execute_pick_by_flag.val() && self.held_flag.q.val()
            || self.execute_pick_by_side.val() && self.side.val();
        self.zeros.next = 0.into();
        if self.execute_fill.val() {
            if self.picks_sum.val() {
                self.plain.next = !self.zeros.val();
            } else {
                self.plain.next = self.zeros.val();
            }
        } else if self.picks_sum.val() {
            self.plain.next = self.sum.val().get_bits::<W>(0);
        } else {
            self.plain.next = self.bitwise.val();
        }
        self.of_truth.next = self.execute_flag.val() && self.truth.val();
        if self.execute_product.val() {
            self.result.next =
                (self.plain.val() & self.product_high.val()) | (!self.plain.val() & self.product_low.val());
        } else {
            self.result.next = self.plain.val() | bit_cast::<W, 1>(self.of_truth.val().into());
        }

        if self.execute_clear.val() {
            self.held_carry.d.next = false;
        } else if self.execute_carry.val() && self.held_active.q.val() {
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
