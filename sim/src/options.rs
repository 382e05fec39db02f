//! How a run is set up.

use std::{fmt, sync::Arc};

use meshwright_isa::{Machine, Plane, Reg};

/// Told the cycles so far, several times a second, during a long run.
pub type Progress = Arc<dyn Fn(u64) + Send + Sync>;

/// The limits and checks of a run.
#[derive(Clone)]
pub struct Options {
    /// A run that needs more cycles than this fails.
    pub max_cycles: u64,
    /// The most threads to use; 0 for one on each core. The result is the same for any number.
    pub threads: usize,
    /// Whether a breach of the rules of the buses or the crossbar fails the run. If not, the writers' words
    /// are ORed, as in hardware.
    pub check_buses: bool,
    /// With a seed, registers that are not loaded start as [`noise`]; without, as 0.
    pub noise: Option<u64>,
    /// The most bytes that the register planes may take.
    pub memory_limit: u64,
    /// Who is told how far the run is.
    pub progress: Option<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            max_cycles: 1_000_000_000,
            threads: 0,
            check_buses: true,
            noise: None,
            memory_limit: 8 << 30,
            progress: None,
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("max_cycles", &self.max_cycles)
            .field("threads", &self.threads)
            .field("check_buses", &self.check_buses)
            .field("noise", &self.noise)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}

/// What `register` holds at the start of a run whose [`Options::noise`] is `seed`.
pub fn noise(machine: &Machine, seed: u64, register: Reg) -> Plane {
    let start = mix(mix(seed) ^ u64::from(register.0));
    let word = |pe: u64| mix(start.wrapping_add(pe)) as u32 & machine.word_mask();
    Plane { register, words: (0..machine.pes() as u64).map(word).collect() }
}

/// The SplitMix64 output function (Steele, Lea and Flood 2014).
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}
