//! Carries micro-operations, from the sequencer or from a transfer, through the read, operand and execute
//! stages. An opcode travels only with an instruction's last micro-operation; the others carry `nop`.

use meshwright_isa::{Feature, Machine, Op};
use rust_hdl::prelude::*;

use super::{Fixed, Flop, Input, Opcode, Output, Register, Wire};

/// `SHIFT` is the width of a shift's amount: log2 of `W`.
#[derive(LogicBlock, Default)]
pub(crate) struct Pipeline<const W: usize, const SHIFT: usize> {
    clk: Input<Clock>,
    cancel: Input,
    clearing: Input,
    opcode: Input<Opcode>,
    uniform: Input<Bits<W>>,
    b_is_pe_register: Input,
    is_link: Input,
    issue_move: Input,
    issue_hop: Input,
    issue_vertical: Input,
    issue_last: Input,
    issue_a: Input<Register>,
    issue_b: Input<Register>,
    issue_d: Input<Register>,
    transferring: Input,
    transfer_move: Input,
    transfer_hop: Input,
    transfer_write: Input,
    transfer_emit: Input,
    transfer_register: Input<Register>,
    s_axis_tdata: Input<Bits<W>>,
    read_shifts_left: Input,
    read_shifts_right: Input,
    read_side: Input,
    read_no_word: Input,
    read_mask: Input,
    read_bus: Input,
    read_opcode: Output<Opcode>,
    read_a: Output<Register>,
    read_b: Output<Register>,
    read_word: Output<Bits<W>>,
    read_offset: Output<Bits<7>>,
    read_move: Output,
    read_hop: Output,
    read_vertical: Output,
    read_uniform: Output,
    read_register_a: Output,
    read_register_b: Output,
    read_forward_a: Output,
    read_forward_b: Output,
    operand_opcode: Output<Opcode>,
    operand_chain: Output,
    execute_d: Output<Register>,
    execute_emit: Output,
    execute_clear: Output,
    nop: Fixed<7>,
    write_b: Fixed<7>,
    multiply: Fixed<7>,
    one: Fixed<W>,
    log_word_bits: Fixed<3>,
    amount: Wire<Bits<SHIFT>>,
    complement: Wire<Bits<SHIFT>>,
    /// A register's suffix is its stage: 1 reads, 2 takes the operands, 3 executes.
    opcode_1: Flop<Opcode>,
    a_1: Flop<Register>,
    b_1: Flop<Register>,
    d_1: Flop<Register>,
    word_1: Flop<Bits<W>>,
    move_1: Flop,
    hop_1: Flop,
    vertical_1: Flop,
    chain_1: Flop,
    uniform_1: Flop,
    emit_1: Flop,
    opcode_2: Flop<Opcode>,
    d_2: Flop<Register>,
    chain_2: Flop,
    emit_2: Flop,
    d_3: Flop<Register>,
    emit_3: Flop,
    clear_3: Flop,
}

impl<const W: usize, const SHIFT: usize> Pipeline<W, SHIFT> {
    pub fn new(machine: &Machine) -> Self {
        let write_b = if machine.network.has(Feature::Links) { Op::GetE } else { Op::Mov };
        Pipeline {
            nop: Fixed::new(Op::Nop as u32),
            write_b: Fixed::new(write_b as u32),
            multiply: Fixed::new(Op::Mul as u32),
            one: Fixed::new(1),
            log_word_bits: Fixed::new(SHIFT as u32),
            ..Default::default()
        }
    }
}

impl<const W: usize, const SHIFT: usize> Logic for Pipeline<W, SHIFT> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, opcode_1, a_1, b_1, d_1, word_1, move_1, hop_1, vertical_1, chain_1, uniform_1);
        dff_setup!(self, clk, emit_1, opcode_2, d_2, chain_2, emit_2, d_3, emit_3, clear_3);

        self.move_1.d.next = self.issue_move.val() || self.transfer_move.val();
        self.chain_1.d.next = self.transferring.val();
        self.emit_1.d.next = self.transfer_emit.val() && !self.cancel.val();
        self.a_1.d.next = self.issue_a.val();
        if self.transferring.val() {
            self.b_1.d.next = self.transfer_register.val();
            self.d_1.d.next = self.transfer_register.val();
            self.word_1.d.next = self.s_axis_tdata.val();
            self.hop_1.d.next = self.transfer_hop.val();
            self.vertical_1.d.next = false;
            self.uniform_1.d.next = false;
        } else {
            self.b_1.d.next = self.issue_b.val();
            self.d_1.d.next = self.issue_d.val();
            self.word_1.d.next = self.uniform.val();
            self.hop_1.d.next = self.issue_hop.val();
            self.vertical_1.d.next = self.issue_vertical.val();
            self.uniform_1.d.next = !self.b_is_pe_register.val() && !self.is_link.val();
        }
        if self.cancel.val() {
            self.opcode_1.d.next = self.nop.val();
        } else if self.issue_last.val() {
            self.opcode_1.d.next = self.opcode.val();
        } else if self.transfer_write.val() {
            self.opcode_1.d.next = self.write_b.val();
        } else {
            self.opcode_1.d.next = self.nop.val();
        }

        // A shift left by k is the low word of a product with 2^k; right, the high word of one with 2^(W - k).
        self.amount.next = self.word_1.q.val().get_bits::<SHIFT>(0);
        self.complement.next = !self.amount.val() + 1;
        if self.read_shifts_left.val() {
            self.read_word.next = self.one.val() << self.amount.val();
        } else if self.read_shifts_right.val() {
            self.read_word.next = self.one.val() << self.complement.val();
        } else if self.read_no_word.val() {
            self.read_word.next = 0.into();
        } else {
            self.read_word.next = self.word_1.q.val();
        }
        if self.read_side.val() {
            self.read_offset.next = bit_cast::<7, 5>(self.word_1.q.val().get_bits::<5>(0));
        } else {
            self.read_offset.next =
                bit_cast::<7, 2>(self.word_1.q.val().get_bits::<2>(0)) << self.log_word_bits.val();
        }
        if self.cancel.val() {
            self.opcode_2.d.next = self.nop.val();
        } else if self.read_shifts_right.val() && !self.amount.val().any() {
            self.opcode_2.d.next = self.multiply.val();
        } else {
            self.opcode_2.d.next = self.opcode_1.q.val();
        }
        self.d_2.d.next = self.d_1.q.val();
        self.chain_2.d.next = self.chain_1.q.val();
        self.emit_2.d.next = self.emit_1.q.val() && !self.cancel.val();

        self.d_3.d.next = self.d_2.q.val();
        self.emit_3.d.next = self.emit_2.q.val() && !self.cancel.val();
        self.clear_3.d.next = self.clearing.val() || self.transferring.val();

        self.read_opcode.next = self.opcode_1.q.val();
        self.read_a.next = self.a_1.q.val();
        self.read_b.next = self.b_1.q.val();
        self.read_move.next = self.move_1.q.val();
        self.read_hop.next = self.hop_1.q.val();
        self.read_vertical.next = self.vertical_1.q.val();
        // `mask` tests `a or 0`.
        self.read_uniform.next = self.uniform_1.q.val() || self.read_mask.val();
        self.read_register_a.next = !self.hop_1.q.val() && !self.read_bus.val();
        self.read_register_b.next = !self.hop_1.q.val() && !self.read_uniform.val();
        // The RAMs are read on the same edge as they are written.
        self.read_forward_a.next = self.a_1.q.val() == self.d_3.q.val() && !self.read_bus.val();
        self.read_forward_b.next = self.b_1.q.val() == self.d_3.q.val();
        self.operand_opcode.next = self.opcode_2.q.val();
        self.operand_chain.next = self.chain_2.q.val();
        self.execute_d.next = self.d_3.q.val();
        self.execute_emit.next = self.emit_3.q.val();
        self.execute_clear.next = self.clear_3.q.val();
    }
}
