//! Every choice about a job.

use meshwright_algorithms::{Arrangement, CompileOptions, PROBLEMS, Problem, Request};
use meshwright_geometry::Reading;
use meshwright_isa::Image;
use meshwright_testbenches::Trace;

use crate::backend::Backend;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::machine_spec::MachineSpec;
use crate::monitor::Monitor;

/// The name of the default method of any problem.
pub(crate) const PAPERS: &str = "papers";

/// How a job is read, compiled and run. Start from the default: the papers' method, on the model of the smallest
/// machine that fits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The machine.
    pub machine: MachineSpec,
    /// The method, which may also be `papers` or `fastest`, and the parts of the answer that are wanted.
    pub compile: CompileOptions,
    /// The bits of the numbers on the data's grid, sign included. If none, what the data needs.
    pub coord_bits: Option<u32>,
    /// How the records lie on the mesh.
    pub arrangement: Arrangement,
    /// How the data is read.
    pub reading: Reading,
    /// The point, line or direction that a problem takes, as its name and its numbers: `("maximize", "70,50")`.
    pub parameters: Vec<(String, String)>,
    /// What runs the program.
    pub backend: Backend,
    /// What a run may take.
    pub limits: Limits,
    /// A waveform to write.
    pub trace: Option<Trace>,
    /// Who hears of progress, and may cancel.
    pub monitor: Monitor,
}

impl Settings {
    /// The machine, with what is left open taken from its file, and then from the backend if that is one machine.
    pub(crate) fn machine_spec(&self) -> Result<MachineSpec> {
        let spec = self.machine.with_file()?;
        Ok(self.backend.machine()?.map_or(spec.clone(), |machine| spec.filled_from(machine)))
    }

    /// What a problem is compiled for.
    pub(crate) fn request(&self) -> Result<Request> {
        let MachineSpec { mesh, network, word_bits, registers, program_words, fold, erew, file: _ } =
            self.machine_spec()?;
        let Self { coord_bits, arrangement, .. } = *self;
        Ok(Request {
            mesh,
            network,
            word_bits,
            registers,
            program_words,
            fold,
            erew,
            coord_bits,
            arrangement,
        })
    }

    /// Refuses choices that are too late for `image`, which a message calls `name`.
    pub(crate) fn check_suits(&self, image: &Image, name: &str) -> Result<()> {
        let chosen = (&self.machine, &self.compile, self.coord_bits, self.arrangement);
        if chosen == (&MachineSpec::default(), &CompileOptions::default(), None, Arrangement::Any) {
            return Ok(());
        }
        let message = format!("{name} is already compiled, for its own machine: {}", image.machine);
        Err(Error::bad_input(message, "leave out the flags for the machine and the program"))
    }

    /// The numbers of the parameter that `problem` takes. Any other is refused.
    pub(crate) fn parameter_for(&self, problem: Option<&Problem>) -> Result<Option<&str>> {
        let is_foreign = |name: &str| !problem.is_some_and(|problem| takes(problem, name));
        let Some((name, _)) = self.parameters.iter().find(|(name, _)| is_foreign(name)) else {
            return Ok(self.parameters.last().map(|(_, numbers)| numbers.as_str()));
        };
        let message = match problems_taking(name).as_str() {
            "" => format!("no problem takes a parameter {name:.40?}"),
            problems => format!("--{name} is only for {problems}"),
        };
        Err(Error::bad_input(message, "leave it out"))
    }
}

fn takes(problem: &Problem, parameter: &str) -> bool {
    problem.flag.is_some_and(|flag| flag.name.trim_start_matches('-') == parameter)
}

/// Their names, for a message.
pub(crate) fn problems_taking(parameter: &str) -> String {
    let problems = PROBLEMS.iter().filter(|problem| takes(problem, parameter));
    problems.map(|problem| format!("`{}`", problem.name)).collect::<Vec<_>>().join(", ")
}
