//! The flags that limit a run.

use std::num::NonZeroUsize;

use crate::cli::progress;
use crate::{Limits, Settings};

const MIB: u64 = 1 << 20;

/// The limits and checks of a run.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Run")]
pub struct RunFlags {
    /// Fail if the program has not halted after this many cycles
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_cycles)]
    max_cycles: u64,
    /// The most threads that the model uses [default: one on each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The most memory for the model's registers, in MiB
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().memory_bytes / MIB)]
    memory_limit: u64,
    /// Let writers clash on a bus, which then carries their OR as in hardware
    #[arg(long)]
    no_bus_check: bool,
}

impl RunFlags {
    /// These limits, with progress and warnings on standard error.
    pub fn settings(&self) -> Settings {
        let limits = Limits {
            max_cycles: self.max_cycles,
            threads: self.threads,
            memory_bytes: self.memory_limit.saturating_mul(MIB),
            check_buses: !self.no_bus_check,
        };
        Settings { limits, monitor: progress::monitor(), ..Settings::default() }
    }
}
