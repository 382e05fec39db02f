//! The program counter, and the two stages from it to the instruction register.

use meshwright_isa::Machine;
use rust_hdl::prelude::*;

use super::{Address, Fixed, Flop, Input, Output, Wire};

#[derive(LogicBlock, Default)]
pub(crate) struct Fetch {
    clk: Input<Clock>,
    cancel: Input,
    running: Input,
    stopping: Input,
    advance: Input,
    taken: Input,
    target: Input<Address>,
    fetched_word: Input<Bits<64>>,
    fetch_address: Output<Address>,
    issuing: Output,
    address: Output<Address>,
    next_address: Output<Address>,
    instruction: Output<Bits<64>>,
    address_mask: Fixed<20>,
    next_word: Wire<Bits<64>>,
    counter: Flop<Address>,
    /// The memory is spread over the chip, too far for a stall to reach in time. It reads on, and the word
    /// that it gave is kept here.
    stalled: Flop,
    kept_word: Flop<Bits<64>>,
    /// The memory gives a word of the run, from `fetched_address`.
    fetched: Flop,
    fetched_address: Flop<Address>,
    /// The issue stage holds `held_word`, from `held_address`.
    held: Flop,
    held_address: Flop<Address>,
    held_word: Flop<Bits<64>>,
}

impl Fetch {
    pub fn new(machine: &Machine) -> Self {
        Fetch { address_mask: Fixed::new(machine.program_words - 1), ..Default::default() }
    }
}

impl Logic for Fetch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, counter, stalled, kept_word, fetched, fetched_address);
        dff_setup!(self, clk, held, held_address, held_word);
        self.fetch_address.next = self.counter.q.val();
        self.issuing.next = self.held.q.val();
        self.address.next = self.held_address.q.val();
        self.next_address.next = self.fetched_address.q.val();
        self.instruction.next = self.held_word.q.val();
        if self.stalled.q.val() {
            self.next_word.next = self.kept_word.q.val();
        } else {
            self.next_word.next = self.fetched_word.val();
        }
        self.stalled.d.next = !self.advance.val();
        self.kept_word.d.next = self.next_word.val();
        if self.advance.val() {
            self.counter.d.next = (self.counter.q.val() + 1) & self.address_mask.val();
            self.fetched.d.next = true;
            self.fetched_address.d.next = self.counter.q.val();
            self.held.d.next = self.fetched.q.val();
            self.held_address.d.next = self.fetched_address.q.val();
            self.held_word.d.next = self.next_word.val();
        }
        if !self.running.val() {
            self.counter.d.next = 0.into();
        } else if self.taken.val() {
            self.counter.d.next = self.target.val() & self.address_mask.val();
        }
        if !self.running.val() || self.cancel.val() || self.stopping.val() || self.taken.val() {
            self.fetched.d.next = false;
            self.held.d.next = false;
        }
    }
}
