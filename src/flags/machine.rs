//! The flags that describe a machine.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use meshwright::geometry::Source;
use meshwright::isa::{Machine, MachineError, Network};

use crate::failure::Result;

/// A machine as far as the user has described it.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Machine")]
pub struct MachineFlags {
    /// Rows and columns of PEs, 1 to 1024 a side [default: the smallest that fits the input, or 8x8]
    #[arg(long, value_name = "RxC", value_parser = mesh)]
    pub mesh: Option<(u32, u32)>,
    /// How the PEs are joined [default: reconfigurable]
    #[arg(long, value_parser = network())]
    pub network: Option<Network>,
    /// Bits in a register: 8, 16 or 32 [default: 32]
    #[arg(long, value_name = "BITS")]
    pub word_bits: Option<u32>,
    /// Registers in each PE, a power of two [default: what the program needs]
    #[arg(long, value_name = "N")]
    pub registers: Option<u32>,
    /// Size of the program memory, a power of two [default: what the program needs]
    #[arg(long, value_name = "N")]
    pub program_words: Option<u32>,
    /// Each PE stands in for K, a power of two [default: 1, or what fits the input onto --mesh]
    #[arg(long, value_name = "K")]
    pub fold: Option<u32>,
    /// On pram, refuse two readers of one PE, as well as two writers
    #[arg(long)]
    pub erew: bool,
    /// A machine.toml; the other flags override it
    #[arg(long, value_name = "FILE")]
    pub machine: Option<PathBuf>,
}

impl MachineFlags {
    /// The machine of the flags and of `--machine`, with `base` for all that they leave open.
    pub fn resolve(&self, base: Machine) -> Result<Machine> {
        Ok(self.with_file()?.over(base)?)
    }

    /// The same flags, with those left out filled in from `--machine`.
    pub fn with_file(&self) -> Result<Self> {
        let Some(path) = &self.machine else { return Ok(self.clone()) };
        let source = Source::open(path)?;
        Ok(self.filled_from(Machine::from_toml(source.name(), &source.text()?)?))
    }

    /// The same flags, with those left out filled in from `machine`.
    pub fn filled_from(&self, machine: Machine) -> Self {
        Self {
            mesh: self.mesh.or(Some((machine.rows, machine.cols))),
            network: self.network.or(Some(machine.network)),
            word_bits: self.word_bits.or(Some(machine.word_bits)),
            registers: self.registers.or(Some(machine.registers)),
            program_words: self.program_words.or(Some(machine.program_words)),
            // The hardware is the same for any fold, so a machine that has none leaves it open.
            fold: self.fold.or(Some(machine.fold).filter(|&fold| fold > 1)),
            erew: self.erew || machine.erew && self.network.is_none_or(|network| network == machine.network),
            machine: None,
        }
    }

    /// As [`Self::resolve`], once [`Self::with_file`] has read `--machine`.
    pub fn over(&self, base: Machine) -> std::result::Result<Machine, MachineError> {
        let (rows, cols) = self.mesh.unwrap_or((base.rows, base.cols));
        let machine = Machine {
            network: self.network.unwrap_or(base.network),
            rows,
            cols,
            word_bits: self.word_bits.unwrap_or(base.word_bits),
            registers: self.registers.unwrap_or(base.registers),
            program_words: self.program_words.unwrap_or(base.program_words),
            fold: self.fold.unwrap_or(base.fold),
            erew: self.erew || base.erew,
        };
        machine.check().map(|()| machine)
    }
}

/// Reads `RxC`.
pub fn mesh(text: &str) -> std::result::Result<(u32, u32), String> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=Machine::MAX_SIDE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(rows, cols)| side(rows).zip(side(cols)));
    sides.ok_or_else(|| format!("give rows and columns from 1 to {}, as in 8x8", Machine::MAX_SIDE))
}

/// Reads a network's name.
pub fn network() -> impl TypedValueParser<Value = Network> {
    PossibleValuesParser::new(Network::ALL.iter().map(|network| network.name()))
        .try_map(|name| name.parse::<Network>())
}
