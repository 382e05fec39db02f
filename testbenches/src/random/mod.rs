//! Random programs in lockstep, with a measure of what they reach.

mod coverage;
mod generate;
mod junit;
mod shrink;
mod survey;

use std::time::{Duration, Instant};

use meshwright_isa::{Image, Outcome};
use meshwright_sim::Options;

use crate::design::check_same;
use crate::harness::Pace;
use crate::host::{Host, every_register};
use crate::lockstep::Lockstep;
use crate::{Rtl, RtlError, View};
pub use coverage::Coverage;
pub use generate::program;
pub use junit::junit_error;

/// The note in which a random program keeps the seed of its registers' first values and of the host's stalls.
const NOISE_NOTE: &str = "noise";

/// Up to this many words, every register is loaded and compared; past it, those that the program uses.
const FEW_WORDS: usize = 4096;

/// Which programs to run: those numbered from 0 to `count - 1` that fall in the shard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Campaign {
    /// How many programs there are in all shards together.
    pub count: u64,
    /// With a program's number, it fixes the program.
    pub seed: u64,
    /// This shard's number, from 0.
    pub shard: u64,
    /// How many shards there are.
    pub shards: u64,
    /// Whether a failing program is made as short as it can be.
    pub shrink: bool,
}

/// What a campaign found.
#[derive(Debug)]
pub struct Report {
    /// The number of each program that passed, and the time that it took.
    pub passed: Vec<(u64, Duration)>,
    /// Their cycles.
    pub cycles: u64,
    /// What they reached.
    pub coverage: Coverage,
    /// What ended the campaign early.
    pub failure: Option<Failure>,
}

/// A fault in the RTL.
#[derive(Debug)]
pub struct Failure {
    /// The number of the program that found it, and that program shrunk. None if the port's own checks did.
    pub program: Option<(u64, Image)>,
    /// How it shows.
    pub error: RtlError,
}

/// The options under which a program from [`program`] is run, or replayed from its assembly.
pub fn options(image: &Image) -> Options {
    let noise = image.notes.get(NOISE_NOTE).and_then(|seed| seed.parse().ok());
    Options { noise, check_buses: false, threads: 1, ..Options::default() }
}

impl Campaign {
    /// The numbers of this shard's programs.
    pub fn numbers(&self) -> impl Iterator<Item = u64> + use<> {
        (self.shard..self.count).step_by(self.shards.max(1) as usize)
    }

    /// Checks the host port, then runs the programs until one fails. `progress` is told how many have passed.
    ///
    /// The machine is not reset between programs, so each must also undo what the last one left.
    pub fn run(&self, rtl: &Rtl, mut progress: impl FnMut(u64)) -> Result<Report, RtlError> {
        let mut report =
            Report { passed: Vec::new(), cycles: 0, coverage: Coverage::new(rtl.machine()), failure: None };
        if let Err(error) = rtl.check_port(self.seed) {
            return report.failed(None, error);
        }
        let mut host = rtl.power_up(View::Probe, Some(self.seed), None)?;
        for number in self.numbers() {
            let (started, image) = (Instant::now(), program(rtl.machine(), self.seed, number));
            match compare(&mut host, &image, &options(&image), &mut report.coverage) {
                Ok(outcome) => report.cycles += outcome.cycles,
                Err(error) if error.exit_status() != 1 => return Err(error),
                Err(error) => {
                    let (image, error) =
                        if self.shrink { shrink::shrink(rtl, image, error) } else { (image, error) };
                    return report.failed(Some((number, image)), error);
                }
            }
            report.passed.push((number, started.elapsed()));
            progress(report.passed.len() as u64);
        }
        match host.harness.close() {
            Ok(()) => Ok(report),
            Err(error) => report.failed(None, error),
        }
    }
}

impl Report {
    fn failed(self, program: Option<(u64, Image)>, error: RtlError) -> Result<Report, RtlError> {
        if error.exit_status() == 1 {
            Ok(Report { failure: Some(Failure { program, error }), ..self })
        } else {
            Err(error)
        }
    }
}

/// Runs one program as a campaign does, on a machine that has just been powered up.
pub fn replay(rtl: &Rtl, image: &Image, options: &Options) -> Result<Outcome, RtlError> {
    check_same(&image.machine, rtl.machine())?;
    let mut host = rtl.power_up(View::Probe, options.noise, None)?;
    let outcome = compare(&mut host, image, options, &mut Coverage::new(&image.machine))?;
    host.harness.close().map(|()| outcome)
}

fn compare(
    host: &mut Host,
    image: &Image,
    options: &Options,
    coverage: &mut Coverage,
) -> Result<Outcome, RtlError> {
    let (machine, used) = (image.machine, survey::survey(image, options, coverage)?);
    let few = machine.pes() * machine.registers as usize <= FEW_WORDS;
    let registers = if few { every_register(&machine) } else { used };
    // Half the programs have a host that stalls.
    let seed = options.noise.filter(|seed| seed % 2 == 1);
    host.harness.pace(seed.map_or(Pace::Eager, |seed| Pace::Erratic(seed as u32)))?;
    Lockstep::load(host, image, &[], &registers, options)?.run(&registers, None)
}
