//! Why a run fails.

use std::fmt;

use meshwright_isa::{Axis, Image, ImageError};

/// A run that could not start or could not finish.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[non_exhaustive]
pub enum SimError {
    /// The image cannot be run.
    #[error(transparent)]
    #[diagnostic(transparent)]
    Image(#[from] ImageError),

    /// A plane to load or to read does not fit the machine.
    #[error("{0}")]
    #[diagnostic(help("name registers that the machine has, and give one word for each PE"))]
    Plane(String),

    /// The planes would pass [`Options::memory_limit`](crate::Options::memory_limit).
    #[error("the registers need {} MiB, and the limit is {} MiB", needed.div_ceil(1 << 20), limit >> 20)]
    #[diagnostic(help(
        "use a smaller mesh or fold; or raise --memory-limit, if the system allows this process more"
    ))]
    Memory {
        /// Bytes needed.
        needed: u64,
        /// Bytes allowed.
        limit: u64,
    },

    /// The program had not stopped by [`Options::max_cycles`](crate::Options::max_cycles).
    #[error("the program has not halted after {limit} cycles")]
    #[diagnostic(help("if it is meant to run longer, raise --max-cycles"))]
    CycleLimit {
        /// Cycles allowed.
        limit: u64,
    },

    /// A `ret` left the program.
    #[error("instruction {from} goes to address {to}, past the end of the program")]
    #[diagnostic(help("give `ret` the scalar register that `call` wrote, unchanged"))]
    PastEnd {
        /// The address of the `ret`.
        from: u32,
        /// Where it went.
        to: u32,
    },

    /// Writers clashed on a bus.
    #[error("{0}")]
    #[diagnostic(help(
        "set the flag in one PE of each bus or segment; with switches, `or.row` and `or.col` take many"
    ))]
    Bus(Box<Breach>),

    /// Two PEs wrote to one through the crossbar, or under EREW read from one.
    #[error("{0}")]
    #[diagnostic(help(
        "set the flag in one PE of those that aim at the same; without --erew, many may read"
    ))]
    Crossbar(Box<Collision>),
}

/// The first breach of the crossbar's rules in a run. PEs go by index, as programs name them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collision {
    /// The cycle in which the words were latched.
    pub cycle: u64,
    /// The address of the instruction.
    pub address: u32,
    /// The phase that holds it.
    pub phase: Option<String>,
    /// Whether they wrote, or read.
    pub writing: bool,
    /// Two PEs that collide.
    pub pes: [u32; 2],
    /// The PE that both aim at.
    pub target: u32,
}

impl Collision {
    pub(crate) fn in_phase_of(mut self, image: &Image) -> SimError {
        self.phase = image.phase_at(self.address).map(str::to_string);
        SimError::Crossbar(Box::new(self))
    }
}

fn write_moment(f: &mut fmt::Formatter<'_>, cycle: u64, address: u32, phase: Option<&str>) -> fmt::Result {
    write!(f, "cycle {cycle}, instruction {address}")?;
    phase.map_or(Ok(()), |phase| write!(f, " in phase {phase:.80?}"))
}

impl fmt::Display for Collision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Collision { cycle, address, phase, writing, pes: [first, second], target } = self;
        write_moment(f, *cycle, *address, phase.as_deref())?;
        let deed = if *writing { "write to" } else { "read from" };
        write!(f, ": the PEs with index {first} and {second} both {deed} the PE with index {target}")
    }
}

/// A PE that wrote on a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Writer {
    /// Its row.
    pub row: u32,
    /// Its column.
    pub col: u32,
    /// What it wrote.
    pub word: u32,
}

/// The first breach of the bus rules in a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The cycle in which the bus was latched.
    pub cycle: u64,
    /// The address of the bus instruction.
    pub address: u32,
    /// The phase that holds it.
    pub phase: Option<String>,
    /// The way that the bus runs.
    pub axis: Axis,
    /// Two writers that clash.
    pub writers: [Writer; 2],
}

impl Breach {
    pub(crate) fn in_phase_of(mut self, image: &Image) -> SimError {
        self.phase = image.phase_at(self.address).map(str::to_string);
        SimError::Bus(Box::new(self))
    }

    /// Of several, the least by this is the one to report.
    pub(crate) fn order(&self) -> (u64, u32, u32, u32) {
        (self.cycle, self.line(), self.writers[1].row, self.writers[1].col)
    }

    /// The number of the row or column.
    fn line(&self) -> u32 {
        if self.axis == Axis::Row { self.writers[0].row } else { self.writers[0].col }
    }
}

impl fmt::Display for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PE ({}, {}) writes {:#x}", self.row, self.col, self.word)
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Breach { cycle, address, phase, axis, writers: [first, second] } = self;
        let kind = if *axis == Axis::Row { "row" } else { "column" };
        write_moment(f, *cycle, *address, phase.as_deref())?;
        write!(f, ": on the bus of {kind} {}, {first} and {second}", self.line())
    }
}
