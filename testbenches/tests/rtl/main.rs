//! The model against the RTL. The tests share a few small machines, since each costs a build.

mod bench;
mod faults;
mod handshakes;
mod random;
mod runs;

use meshwright_isa::{Image, Machine, Network, assemble};
use meshwright_testbenches::{Design, Effort, Rtl, View};

fn machine(network: Network, rows: u32, cols: u32, word_bits: u32) -> Machine {
    Machine { network, rows, cols, word_bits, registers: 16, program_words: 256, fold: 1, erew: false }
}

fn small() -> Machine {
    machine(Network::Reconfigurable, 3, 5, 8)
}

fn built(machine: &Machine) -> Rtl {
    Rtl::build(&Design::generated(machine).unwrap(), View::Probe, Effort::Quick).unwrap()
}

fn image(text: &str) -> Image {
    assemble("test.s", text, |_| Ok(small())).unwrap()
}
