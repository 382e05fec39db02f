//! From a problem and the settings to a program.

use meshwright_algorithms::{CompileOptions, Compiled, Problem, Request};
use meshwright_geometry::Input;

use crate::error::Result;
use crate::fastest::{self, FASTEST};
use crate::monitor::{Event, Stage};
use crate::settings::{PAPERS, Settings};

/// Compiles the problem with this name without seeing any data, so [`Settings::coord_bits`] is needed.
pub fn compile(problem: &str, settings: &Settings) -> Result<Compiled> {
    compile_for(Problem::named(problem)?, &settings.request()?, None, settings)
}

/// Warns if the method is not the one that was asked for.
pub(crate) fn compile_for(
    problem: &Problem,
    request: &Request,
    input: Option<&Input>,
    Settings { compile: options, limits, monitor, .. }: &Settings,
) -> Result<Compiled> {
    let compiled = monitor.during(Stage::Compiling, || match options.method.as_deref() {
        Some(FASTEST) => fastest::compile(problem, request, options, input, &limits.monitored(monitor)),
        Some(PAPERS) => {
            let mut unnamed = CompileOptions::clone(options);
            unnamed.method = None;
            Ok(problem.compile_with(request, &unnamed, input)?)
        }
        _ => Ok(problem.compile_with(request, options, input)?),
    })?;
    compiled.note.iter().for_each(|note| monitor.tell(Event::Warning(note)));
    Ok(compiled)
}
