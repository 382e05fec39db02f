//! The flags that limit a run.

use std::num::NonZeroUsize;

use meshwright::isa::Image;
use meshwright::sim::{Model, Options};

use crate::failure::Result;
use crate::memory;
use crate::progress::Progress;

const MIB: u64 = 1 << 20;

/// The limits and checks of a run.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Run")]
pub struct RunFlags {
    /// Fail if the program has not halted after this many cycles
    #[arg(long, value_name = "N", default_value_t = Options::default().max_cycles)]
    pub max_cycles: u64,
    /// The most threads that the model uses [default: one on each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The most memory for the model's registers, in MiB
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_limit / MIB)]
    memory_limit: u64,
    /// Let writers clash on a bus, which then carries their OR as in hardware
    #[arg(long)]
    no_bus_check: bool,
}

impl RunFlags {
    /// Refuses a program whose registers would pass the memory limit, before any time goes into a build.
    pub fn admit(&self, image: &Image) -> Result<()> {
        Ok(Model::new(image, &[], &self.limits()).map(drop)?)
    }

    /// [`Self::limits`], with the model's cycles shown on `progress`.
    pub fn options(&self, progress: &Progress) -> Options {
        Options { progress: Some(progress.cycle_counter()), ..self.limits() }
    }

    /// The flags as the model takes them.
    pub fn limits(&self) -> Options {
        Options {
            max_cycles: self.max_cycles,
            threads: self.threads.map_or(0, NonZeroUsize::get),
            check_buses: !self.no_bus_check,
            memory_limit: self.memory_limit.saturating_mul(MIB).min(memory::for_the_model()),
            ..Options::default()
        }
    }
}
