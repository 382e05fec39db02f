//! A program with all that is needed to run it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::message::shown;
use crate::{Instruction, Machine, Reg};

/// Which PE holds which row of an input or output. With a fold of K, each PE holds K rows in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    /// Along the first row of PEs, then the second.
    RowMajor,
    /// By the PEs' index. Both sides of the mesh must be powers of two.
    Shuffled,
}

/// A named input or output: one integer in each virtual PE.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Port {
    /// Its name: letters, digits, `_` and `.`, not starting with a digit.
    pub name: String,
    /// The register of its lowest word in bank 0. With a fold of K, each further word is K registers on.
    pub register: u16,
    /// The bits of its values. They fill whole words, extended by their sign.
    pub bits: u32,
    /// Whether its values are in two's complement.
    pub signed: bool,
}

impl Port {
    /// How many words a value takes.
    pub fn words(&self, machine: &Machine) -> usize {
        self.bits.div_ceil(machine.word_bits) as usize
    }

    /// Every register that holds a part of it, by word and then by bank.
    pub fn registers(&self, machine: &Machine) -> impl Iterator<Item = Reg> + use<> {
        let first = usize::from(self.register);
        (first..first + self.words(machine) * machine.fold as usize).map(|number| Reg(number as u16))
    }
}

/// A named stretch of the program. It lasts until the next begins.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Phase {
    /// Its name. A phase within another is `outer/inner`; code in no phase has the empty name.
    pub name: String,
    /// The address of its first instruction.
    pub start: u32,
}

/// A program, the machine that it was made for, and the way in and out for its data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// The machine that it was made for.
    pub machine: Machine,
    /// The instructions, from address 0.
    pub program: Vec<Instruction>,
    /// Which PE holds which row of data.
    pub layout: Layout,
    /// What is loaded before the run.
    pub inputs: Vec<Port>,
    /// What is read back after it.
    pub outputs: Vec<Port>,
    /// Its phases, by address.
    pub phases: Vec<Phase>,
    /// Facts for the host, such as the problem that it solves.
    pub notes: BTreeMap<String, String>,
}

/// An image that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[error("{message}")]
pub struct ImageError {
    /// What is wrong.
    pub message: String,
    /// How to fix it.
    #[help]
    pub help: String,
}

impl ImageError {
    pub(crate) fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        ImageError { message: message.into(), help: help.into() }
    }
}

/// Whether `text` can name a port, a label or a note.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.chars().all(|letter| letter.is_ascii_alphanumeric() || "_.".contains(letter))
}

impl Image {
    /// An image with no inputs, outputs, phases or notes.
    pub fn new(machine: Machine, program: Vec<Instruction>) -> Image {
        let (inputs, outputs, phases, notes) = Default::default();
        Image { machine, program, layout: Layout::RowMajor, inputs, outputs, phases, notes }
    }

    /// The name of the phase that holds `address`.
    pub fn phase_at(&self, address: u32) -> Option<&str> {
        let after = self.phases.partition_point(|phase| phase.start <= address);
        Some(self.phases[..after].last()?.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The registers to read back for the outputs, in the order that [`Image::columns`] takes them.
    pub fn output_registers(&self) -> Vec<Reg> {
        self.outputs.iter().flat_map(|port| self.unloaded(port)).map(|(register, ..)| register).collect()
    }

    /// Refuses an image that its machine cannot run.
    pub fn check(&self) -> Result<(), ImageError> {
        let machine = &self.machine;
        machine.check().map_err(|error| ImageError::new(error.message, error.help))?;
        self.check_program()?;
        if self.layout == Layout::Shuffled && !machine.shape().is_full() {
            let message = format!("a {}x{} mesh has no shuffled layout", machine.rows, machine.cols);
            return Err(ImageError::new(message, "give --mesh sides that are powers of two"));
        }
        check_ports("input", &self.inputs, machine)?;
        check_ports("output", &self.outputs, machine)?;
        let mut loaded = BTreeSet::new();
        if let Some(shared) =
            self.inputs.iter().flat_map(|port| port.registers(machine)).find(|&r| !loaded.insert(r))
        {
            return Err(ImageError::new(
                format!("two inputs share {shared}"),
                "give each input its own registers",
            ));
        }
        let starts = self.phases.iter().map(|phase| phase.start as usize);
        if !starts.chain([self.program.len()]).is_sorted_by(|earlier, later| earlier < later) {
            return Err(ImageError::new(
                "a phase holds no instruction",
                "put each phase before its instructions",
            ));
        }
        match self.notes.keys().find(|key| !is_name(key)) {
            Some(key) => Err(ImageError::new(format!("{} cannot name a note", shown(key)), NAME_RULE)),
            None => Ok(()),
        }
    }

    fn check_program(&self) -> Result<(), ImageError> {
        let length = self.program.len();
        if length > self.machine.program_words as usize {
            return Err(ImageError::new(
                format!("{length} instructions do not fit {} program words", self.machine.program_words),
                format!("use --program-words {}", length.next_power_of_two()),
            ));
        }
        for (address, instruction) in self.program.iter().enumerate() {
            let fault = |why: String, help| ImageError::new(format!("instruction {address}: {why}"), help);
            instruction
                .check(&self.machine)
                .map_err(|why| fault(why, "make it for a machine that has this"))?;
            if let Some(target) = instruction.target().filter(|&target| target as usize >= length) {
                return Err(fault(format!("address {target} is past the end"), "branch to an instruction"));
            }
        }
        match self.program.last() {
            Some(last) if !last.op.falls_through() => Ok(()),
            _ => Err(ImageError::new("the program runs past its end", "end it with `halt`")),
        }
    }
}

pub(crate) const NAME_RULE: &str = "a name has letters, digits, `_` and `.`, and starts with a letter or `_`";

pub(crate) fn check_ports(role: &str, ports: &[Port], machine: &Machine) -> Result<(), ImageError> {
    let mut names = BTreeSet::new();
    for port in ports {
        let fault =
            |why: &str, help: &str| Err(ImageError::new(format!("{role} {} {why}", shown(&port.name)), help));
        let end = u64::from(port.register) + port.words(machine) as u64 * u64::from(machine.fold);
        if !is_name(&port.name) {
            return fault("has no usable name", NAME_RULE);
        } else if !names.insert(&port.name) {
            return fault("is named twice", "give each its own name");
        } else if port.bits == 0 {
            return fault("has no bits", "give it at least one, as in u1");
        } else if end > u64::from(machine.registers) {
            return fault(&format!("needs {end} registers, of {}", machine.registers), "raise --registers");
        } else if !u32::from(port.register).is_multiple_of(machine.fold) {
            return fault("does not start in bank 0", "give it a register whose number the fold divides");
        }
    }
    Ok(())
}
