//! What a run may take.

use std::num::NonZeroUsize;

use meshwright_isa::Image;
use meshwright_sim::{Model, Options};

use crate::error::Result;
use crate::memory;
use crate::monitor::Monitor;

/// The limits and checks of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// A run that has not halted after this many cycles fails.
    pub max_cycles: u64,
    /// The most threads that the model uses. If none, one on each core.
    pub threads: Option<NonZeroUsize>,
    /// The most memory for the model's registers. What the system allows this process limits it too.
    pub memory_bytes: u64,
    /// Whether writers that clash on a bus fail the run. If not, the bus carries their OR, as in hardware.
    pub check_buses: bool,
}

impl Default for Limits {
    fn default() -> Self {
        let Options { max_cycles, memory_limit, check_buses, .. } = Options::default();
        Self { max_cycles, threads: None, memory_bytes: memory_limit, check_buses }
    }
}

impl Limits {
    /// As the model takes them.
    pub(crate) fn options(&self) -> Options {
        Options {
            max_cycles: self.max_cycles,
            threads: self.threads.map_or(0, NonZeroUsize::get),
            check_buses: self.check_buses,
            memory_limit: self.memory_bytes.min(memory::for_the_model()),
            ..Options::default()
        }
    }

    /// The same, for a run during one of the stages of `monitor`.
    pub(crate) fn monitored(&self, monitor: &Monitor) -> Options {
        Options { progress: Some(monitor.cycle_counter()), ..self.options() }
    }

    /// Refuses a program whose registers would not fit, before any time goes into a build.
    pub(crate) fn admit(&self, image: &Image) -> Result<()> {
        Ok(Model::new(image, &[], &self.options()).map(drop)?)
    }
}
