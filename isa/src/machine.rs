//! The machine description, and `machine.toml`.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::message::relayed;
use crate::{MachineError, Network, Shape};

/// One machine: its network, its size, and how programs fold onto it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Machine {
    /// How the PEs are joined.
    pub network: Network,
    /// Rows of PEs, 1 to 1,024.
    pub rows: u32,
    /// Columns of PEs, 1 to 1,024.
    pub cols: u32,
    /// Bits in a register: 8, 16 or 32.
    pub word_bits: u32,
    /// Registers in each PE, a power of two.
    pub registers: u32,
    /// Instructions that the program memory holds, a power of two.
    pub program_words: u32,
    /// How many virtual PEs each PE stands in for, a power of two. The hardware is the same for any fold.
    pub fold: u32,
    /// On `pram`, whether two PEs may not read from one together. The hardware is the same either way.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub erew: bool,
}

impl Default for Machine {
    fn default() -> Self {
        Machine {
            network: Network::Reconfigurable,
            rows: 8,
            cols: 8,
            word_bits: 32,
            registers: 1024,
            program_words: 16384,
            fold: 1,
            erew: false,
        }
    }
}

/// `machine.toml` as stored. Only the size is required.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MachineFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    /// It names the Verilog, and is no part of the machine.
    #[serde(rename = "prefix")]
    _prefix: Option<String>,
    network: Option<Network>,
    rows: u32,
    cols: u32,
    word_bits: Option<u32>,
    registers: Option<u32>,
    program_words: Option<u32>,
    fold: Option<u32>,
    erew: Option<bool>,
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<u32>,
}

const FILE_VERSION: u32 = 1;

impl Machine {
    /// The most rows, and the most columns.
    pub const MAX_SIDE: u32 = 1024;
    /// The fewest registers, and the fewest program words.
    pub const MIN_WORDS: u32 = 16;
    /// The most registers that the encoding reaches.
    pub const MAX_REGISTERS: u32 = 4096;
    /// The most program words that the encoding reaches.
    pub const MAX_PROGRAM_WORDS: u32 = 1 << 20;
    /// The greatest fold.
    pub const MAX_FOLD: u32 = 1024;
    /// Scalar registers in the sequencer, each of 32 bits.
    pub const SCALARS: u32 = 32;

    /// The grid of PEs.
    pub fn shape(&self) -> Shape {
        Shape::new(self.rows, self.cols)
    }

    /// How many PEs the base has.
    pub fn pes(&self) -> usize {
        self.rows as usize * self.cols as usize
    }

    /// How many PEs a program sees, counting the fold.
    pub fn virtual_pes(&self) -> usize {
        self.pes() * self.fold as usize
    }

    /// A word with every bit set.
    pub fn word_mask(&self) -> u32 {
        u32::MAX >> (32 - self.word_bits)
    }

    /// The same hardware, with no fold and no rule on readers.
    pub fn hardware(&self) -> Machine {
        Machine { fold: 1, erew: false, ..*self }
    }

    /// A checksum of all that shapes the hardware, so of everything but `fold` and `erew`.
    pub fn hardware_hash(&self) -> u32 {
        let Machine { network, rows, cols, word_bits, registers, program_words, fold: _, erew: _ } = self;
        crc32fast::hash(format!("{network} {rows} {cols} {word_bits} {registers} {program_words}").as_bytes())
    }

    /// Refuses a description that cannot be built.
    pub fn check(&self) -> Result<(), MachineError> {
        if ![self.rows, self.cols].iter().all(|side| (1..=Self::MAX_SIDE).contains(side)) {
            return Err(MachineError::new(
                format!("a mesh cannot be {}x{}", self.rows, self.cols),
                format!("give 1 to {} rows and columns, as in --mesh 8x8", Self::MAX_SIDE),
            ));
        }
        let (rows, cols) = self.network.base_around(self.rows, self.cols);
        if (rows, cols) != (self.rows, self.cols) {
            let equal = if self.network.base_around(1, 2) == (2, 2) { "equal " } else { "" };
            return Err(MachineError::new(
                format!("the {} network cannot be {}x{}", self.network, self.rows, self.cols),
                format!("its sides are {equal}powers of two: use --mesh {rows}x{cols}"),
            ));
        }
        if self.erew && self.network != Network::Pram {
            let message = format!("the {} network has no rule on readers", self.network);
            return Err(MachineError::new(message, "leave out --erew, or use --network pram"));
        }
        if ![8, 16, 32].contains(&self.word_bits) {
            let message = format!("a word cannot have {} bits", self.word_bits);
            return Err(MachineError::new(message, "--word-bits is 8, 16 or 32"));
        }
        power_of_two("registers", self.registers, Self::MIN_WORDS, Self::MAX_REGISTERS)?;
        power_of_two("program-words", self.program_words, Self::MIN_WORDS, Self::MAX_PROGRAM_WORDS)?;
        power_of_two("fold", self.fold, 1, Self::MAX_FOLD.min(self.registers))
    }

    /// Reads and checks the text of a `machine.toml`. `name` stands for the file in messages.
    pub fn from_toml(name: &str, text: &str) -> Result<Machine, MachineError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let unreadable = |error: toml::de::Error| {
            let start = error.span().map_or(0, |span| span.start.min(text.len()));
            let line = 1 + text.as_bytes()[..start].iter().filter(|&&byte| byte == b'\n').count();
            let why = relayed(error.message());
            MachineError::new(
                format!("{name}, line {line}: {why}"),
                "write `rows = 8` and `cols = 8`, and if wanted network, word_bits, registers, program_words, fold and erew",
            )
        };
        let version = toml::from_str::<Versioned>(text).map_err(unreadable)?.version.unwrap_or(FILE_VERSION);
        if version != FILE_VERSION {
            return Err(MachineError::new(
                format!("{name} has version {version}, and this release reads version {FILE_VERSION}"),
                "use the release of Meshwright that wrote it, or a later one",
            ));
        }
        let file: MachineFile = toml::from_str(text).map_err(unreadable)?;
        let usual = Machine::default();
        let machine = Machine {
            network: file.network.unwrap_or(usual.network),
            rows: file.rows,
            cols: file.cols,
            word_bits: file.word_bits.unwrap_or(usual.word_bits),
            registers: file.registers.unwrap_or(usual.registers),
            program_words: file.program_words.unwrap_or(usual.program_words),
            fold: file.fold.unwrap_or(usual.fold),
            erew: file.erew.unwrap_or(usual.erew),
        };
        machine.check().map_err(|error| MachineError { message: format!("{name}: {error}"), ..error })?;
        Ok(machine)
    }

    /// The text of a `machine.toml`.
    pub fn to_toml(&self) -> String {
        let fields = toml::to_string(self).expect("a flat record of numbers and a name is valid TOML");
        format!("version = {FILE_VERSION}\n{fields}")
    }
}

fn power_of_two(flag: &str, value: u32, least: u32, most: u32) -> Result<(), MachineError> {
    if value.is_power_of_two() && (least..=most).contains(&value) {
        return Ok(());
    }
    Err(MachineError::new(
        format!("{} cannot be {value}", flag.replace('-', " ")),
        format!("--{flag} is a power of two from {least} to {most}"),
    ))
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{} {}, {}-bit words", self.rows, self.cols, self.network, self.word_bits)?;
        if self.fold > 1 {
            write!(f, ", fold {}", self.fold)?;
        }
        if self.erew {
            f.write_str(", EREW")?;
        }
        Ok(())
    }
}
