//! A machine of which parts are left open.

use std::path::PathBuf;

use meshwright_geometry::Source;
use meshwright_isa::{Machine, MachineError, Network};

use crate::error::Result;

/// A machine, as far as it is chosen. A job fills in the rest from its data and its program.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MachineSpec {
    /// Rows and columns of PEs. If none, the smallest mesh that fits the data, or 8x8.
    pub mesh: Option<(u32, u32)>,
    /// If none, `reconfigurable`.
    pub network: Option<Network>,
    /// Bits in a register: 8, 16 or 32. If none, 32.
    pub word_bits: Option<u32>,
    /// Registers in each PE. If none, what the program needs.
    pub registers: Option<u32>,
    /// The size of the program memory. If none, what the program needs.
    pub program_words: Option<u32>,
    /// How many PEs each stands in for. If none, what fits the data onto `mesh`.
    pub fold: Option<u32>,
    /// On `pram`, whether two PEs may not read from one together.
    pub erew: bool,
    /// A `machine.toml`, for what the other fields leave open.
    pub file: Option<PathBuf>,
}

impl MachineSpec {
    /// The machine, with `base` for all that is left open.
    pub fn resolve(&self, base: Machine) -> Result<Machine> {
        Ok(self.with_file()?.over(base)?)
    }

    /// The same, with what is left open filled in from its file.
    pub fn with_file(&self) -> Result<Self> {
        let Some(path) = &self.file else { return Ok(self.clone()) };
        let source = Source::open(path)?;
        Ok(self.filled_from(Machine::from_toml(source.name(), &source.text()?)?))
    }

    /// The same, with what is left open filled in from `machine`.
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
            file: None,
        }
    }

    /// As [`Self::resolve`], once [`Self::with_file`] has read its file.
    pub(crate) fn over(&self, base: Machine) -> std::result::Result<Machine, MachineError> {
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
