//! The sequencer's arithmetic and comparisons.

use rust_hdl::prelude::*;

use super::{Address, Fixed, Input, Output, Scalar, Wire};

#[derive(LogicBlock, Default)]
pub(crate) struct ScalarAlu {
    scalar_d: Input<Scalar>,
    scalar_a: Input<Scalar>,
    scalar_b: Input<Scalar>,
    immediate: Input<Scalar>,
    b_is_register: Input,
    next_address: Input<Address>,
    does_add: Input,
    does_subtract: Input,
    does_and: Input,
    does_or: Input,
    does_xor: Input,
    does_left: Input,
    does_right: Input,
    is_jump: Input,
    is_call: Input,
    is_return: Input,
    is_loop: Input,
    on_equal: Input,
    on_unequal: Input,
    on_less: Input,
    on_not_less: Input,
    uniform: Output<Scalar>,
    scalar_result: Output<Scalar>,
    scalar_condition: Output,
    target: Output<Address>,
    sign: Fixed<32>,
    addend: Wire<Scalar>,
    sum: Wire<Scalar>,
    shifted: Wire<Scalar>,
    /// The result of an instruction that needs neither the adder nor the shifter.
    quick: Wire<Scalar>,
    equal: Wire,
    less: Wire,
}

impl ScalarAlu {
    pub fn new() -> Self {
        ScalarAlu { sign: Fixed::new(1 << 31), ..Default::default() }
    }
}

impl Logic for ScalarAlu {
    #[hdl_gen]
    fn update(&mut self) {
        if self.b_is_register.val() {
            self.uniform.next = self.scalar_b.val();
        } else {
            self.uniform.next = self.immediate.val();
        }

        if self.does_subtract.val() {
            self.addend.next = !self.uniform.val();
        } else {
            self.addend.next = self.uniform.val();
        }
        self.sum.next =
            self.scalar_a.val() + self.addend.val() + bit_cast::<32, 1>(self.does_subtract.val().into());
        if self.does_left.val() {
            self.shifted.next = self.scalar_a.val() << self.uniform.val().get_bits::<5>(0);
        } else {
            self.shifted.next = self.scalar_a.val() >> self.uniform.val().get_bits::<5>(0);
        }
        if self.is_loop.val() {
            self.quick.next = self.scalar_d.val() - 1;
        } else if self.is_call.val() {
            self.quick.next = bit_cast::<32, 20>(self.next_address.val());
        } else if self.does_and.val() {
            self.quick.next = self.scalar_a.val() & self.uniform.val();
        } else if self.does_or.val() {
            self.quick.next = self.scalar_a.val() | self.uniform.val();
        } else if self.does_xor.val() {
            self.quick.next = self.scalar_a.val() ^ self.uniform.val();
        } else {
            self.quick.next = self.uniform.val();
        }
        if self.does_add.val() || self.does_subtract.val() {
            self.scalar_result.next = self.sum.val();
        } else if self.does_left.val() || self.does_right.val() {
            self.scalar_result.next = self.shifted.val();
        } else {
            self.scalar_result.next = self.quick.val();
        }

        self.equal.next = self.scalar_d.val() == self.scalar_a.val();
        self.less.next = (self.scalar_d.val() ^ self.sign.val()) < (self.scalar_a.val() ^ self.sign.val());
        self.scalar_condition.next = self.is_jump.val()
            || self.is_loop.val() && self.scalar_d.val() != 1
            || self.on_equal.val() && self.equal.val()
            || self.on_unequal.val() && !self.equal.val()
            || self.on_less.val() && self.less.val()
            || self.on_not_less.val() && !self.less.val();
        if self.is_return.val() {
            self.target.next = self.scalar_a.val().get_bits::<20>(0);
        } else {
            self.target.next = self.immediate.val().get_bits::<20>(0);
        }
    }
}
