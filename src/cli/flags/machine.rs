//! The flags that describe a machine.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::MachineSpec;
use crate::isa::{Machine, Network};

/// A machine as far as the user has described it.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Machine")]
pub struct MachineFlags {
    /// Rows and columns of PEs, 1 to 1024 a side [default: the smallest that fits the input, or 8x8]
    #[arg(long, value_name = "RxC", value_parser = mesh)]
    mesh: Option<(u32, u32)>,
    /// How the PEs are joined [default: reconfigurable]
    #[arg(long, value_parser = network())]
    network: Option<Network>,
    /// Bits in a register: 8, 16 or 32 [default: 32]
    #[arg(long, value_name = "BITS")]
    word_bits: Option<u32>,
    /// Registers in each PE, a power of two [default: what the program needs]
    #[arg(long, value_name = "N")]
    registers: Option<u32>,
    /// Size of the program memory, a power of two [default: what the program needs]
    #[arg(long, value_name = "N")]
    program_words: Option<u32>,
    /// Each PE stands in for K, a power of two [default: 1, or what fits the input onto --mesh]
    #[arg(long, value_name = "K")]
    fold: Option<u32>,
    /// On pram, refuse two readers of one PE, as well as two writers
    #[arg(long)]
    erew: bool,
    /// A machine.toml; the other flags override it
    #[arg(long, value_name = "FILE")]
    machine: Option<PathBuf>,
}

impl MachineFlags {
    /// The flags as the library takes them.
    pub fn spec(&self) -> MachineSpec {
        let Self { mesh, network, word_bits, registers, program_words, fold, erew, machine } = self.clone();
        MachineSpec { mesh, network, word_bits, registers, program_words, fold, erew, file: machine }
    }
}

/// Reads `RxC`.
pub fn mesh(text: &str) -> Result<(u32, u32), String> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=Machine::MAX_SIDE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(rows, cols)| side(rows).zip(side(cols)));
    sides.ok_or_else(|| format!("give rows and columns from 1 to {}, as in 8x8", Machine::MAX_SIDE))
}

/// Reads a network's name.
pub fn network() -> impl TypedValueParser<Value = Network> {
    PossibleValuesParser::new(Network::ALL.iter().map(|network| network.name()))
        .try_map(|name| name.parse::<Network>())
}
