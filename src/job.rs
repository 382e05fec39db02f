//! A program with its data, ready for any backend, and the way from its outputs to an answer.

use std::path::{Path, PathBuf};

use meshwright::algorithms::{CompileOptions, Problem, Request};
use meshwright::geometry::{self, Grid, Input, Source};
use meshwright::isa::{Column, Image, Outcome, Plane, Stop};
use meshwright::sim::Options;
use serde_json::Value;

use crate::failure::{Failure, Result, Status};
use crate::flags::{InputFlags, ProgramFlags, RunFlags};
use crate::progress::Progress;
use crate::report::Report;
use crate::views::Answer;
use crate::{fastest, memory, output};

/// A program and what is loaded for it.
pub struct Job {
    /// The program.
    pub image: Image,
    /// The registers to load.
    pub inputs: Vec<Plane>,
    question: Question,
}

/// What the outputs answer.
enum Question {
    Problem(&'static Problem, Input),
    /// Nothing known: this many rows of them are shown as they are.
    Table(usize),
}

/// Reads and checks an image file.
pub fn read_image(path: &Path) -> Result<Image> {
    let source = Source::open(path)?;
    Ok(Image::from_bytes(source.name(), source.bytes())?)
}

/// Compiles a problem, and tells the user if the method is not the one that was asked for.
pub fn compile(
    problem: &Problem,
    request: &Request,
    options: &CompileOptions,
    input: Option<&Input>,
    limits: &Options,
) -> Result<Image> {
    let progress = Progress::start("compiling");
    let compiled = fastest::compile(problem, request, options, input, limits)?;
    drop(progress);
    compiled.note.iter().for_each(output::warn);
    Ok(compiled.image)
}

impl Job {
    /// Reads a problem's files, and compiles it for them.
    pub fn of_problem(
        name: &str,
        files: &[PathBuf],
        flags: &InputFlags,
        program: &ProgramFlags,
        run: &RunFlags,
    ) -> Result<Self> {
        let (problem, request) = (Problem::named(name)?, program.request()?);
        let input = read_input(problem, files, flags)?;
        let image = compile(problem, &request, &program.method.options(), Some(&input), &run.limits())?;
        Self::solving(problem, image, input)
    }

    /// Reads the files of an image: those of its problem, or else a table with a column for each input.
    pub fn of_image(image: Image, files: &[PathBuf], flags: &InputFlags) -> Result<Self> {
        match Problem::of_image(&image)? {
            Some(problem) => Self::solving(problem, image, read_input(problem, files, flags)?),
            None => Self::of_table(image, files, flags),
        }
    }

    /// Whether `program` is the path of an image, and no problem's name.
    pub fn names_image(program: &Path) -> bool {
        let name = program.to_string_lossy();
        let is_path = name == "-" || name.contains(['.', '/']) || program.is_file();
        is_path && Problem::named(&name).is_err()
    }

    /// As [`Self::of_problem`] or [`Self::of_image`], whichever `program` names.
    pub fn of_either(
        program: &Path,
        files: &[PathBuf],
        input: &InputFlags,
        flags: &ProgramFlags,
        run: &RunFlags,
    ) -> Result<Self> {
        let name = program.to_string_lossy();
        if !Self::names_image(program) {
            return Self::of_problem(&name, files, input, flags, run);
        }
        let image = read_image(program)?;
        if *flags != ProgramFlags::default() {
            let message = format!("{name} is already compiled, for its own machine: {}", image.machine);
            return Err(Failure::bad_input(message, "leave out the flags for the machine and the program"));
        }
        Self::of_image(image, files, input)
    }

    /// `image`, which was compiled for `problem`, with `input`.
    pub fn solving(problem: &'static Problem, image: Image, input: Input) -> Result<Self> {
        memory::admit_ports(&image)?;
        Ok(Self { inputs: problem.load(&image, &input)?, image, question: Question::Problem(problem, input) })
    }

    fn of_table(image: Image, files: &[PathBuf], flags: &InputFlags) -> Result<Self> {
        flags.parameter.text_for(None)?;
        memory::admit_ports(&image)?;
        let names: Vec<_> = image.inputs.iter().map(|port| port.name.as_str()).collect();
        let pes = image.machine.virtual_pes();
        let file = match (files, names.is_empty()) {
            ([], true) => return Ok(Self { image, inputs: Vec::new(), question: Question::Table(pes) }),
            ([file], false) => file,
            (_, true) => return Err(Failure::bad_input("this image has no inputs", "give no file")),
            _ => {
                let help = format!("give one table with the columns {}", names.join(", "));
                return Err(Failure::bad_input(
                    format!("this image takes 1 file, not {}", files.len()),
                    help,
                ));
            }
        };
        let source = [Source::open(file)?];
        memory::admit_sources(&source)?;
        let input = geometry::read_columns_with(&source[0], &names, &flags.reading())?;
        input.warnings.iter().for_each(output::warn);
        let table = &input.files[0];
        if table.len() > pes {
            let message = format!("has {} rows, and the image's machine holds {pes}", table.len());
            return Err(table.refuse(message, "make the image for a larger --mesh").into());
        }
        let mut columns: Vec<_> = image.inputs.iter().map(|port| Column::new(port, &image.machine)).collect();
        for (id, row) in table.rows().enumerate() {
            for (column, &value) in columns.iter_mut().zip(row) {
                let place = || format!("{}, {}", table.name(), table.describe(id));
                column.set(id, value).map_err(|error| Failure::from(error).at(place()))?;
            }
        }
        Ok(Self { inputs: image.planes(&columns), image, question: Question::Table(table.len()) })
    }

    /// The built-in problem that it solves, if any.
    pub fn problem(&self) -> Option<&'static Problem> {
        if let Question::Problem(problem, _) = self.question { Some(problem) } else { None }
    }

    /// `result` beside the input, if it answers a built-in problem.
    pub fn answer<'a>(&'a self, result: &'a Value) -> Option<Answer<'a>> {
        let Question::Problem(problem, input) = &self.question else { return None };
        Some(Answer { problem, input, result })
    }

    /// What a run of this job found.
    pub fn report(&self, outcome: Outcome) -> Result<Report> {
        let Outcome { cycles, seconds, .. } = outcome;
        let (problem, result) = match &self.question {
            Question::Problem(problem, input) => {
                (Some(problem.name), problem.answer(&self.image, input, outcome)?)
            }
            Question::Table(rows) => (None, self.outputs(outcome, *rows)?),
        };
        let (machine, instructions) = (self.image.machine, self.image.program.len());
        let method =
            self.problem().and_then(|problem| problem.method_of(&self.image)).map(|method| method.name);
        let transfer_cycles = self.image.transfer_cycles();
        Ok(Report {
            registers_used: meshwright::compiler::registers_used(&self.image),
            problem,
            method,
            machine,
            instructions,
            cycles,
            transfer_cycles,
            seconds,
            result,
            checked: false,
        })
    }

    fn outputs(&self, outcome: Outcome, rows: usize) -> Result<Value> {
        if let Stop::Trap(code) = outcome.stop {
            let mut message = format!("the program trapped with code {code} after {} cycles", outcome.cycles);
            if let Some(place) = meshwright::compiler::range_check(&self.image, code) {
                message += &format!(": a number left the range that {place} claims");
            }
            return Err(Failure::new(
                Status::Failed,
                message,
                "`meshwright disasm` shows its `trap` instructions",
            ));
        }
        let (unit, columns) = (Grid::default(), self.image.columns(outcome.planes));
        let values =
            |column: &Column| (0..rows).map(|row| unit.exact(&column.get(row), 1)).collect::<Value>();
        Ok(columns.iter().map(|column| (column.port().name.clone(), values(column))).collect())
    }
}

/// Reads a problem's files, and checks its premise.
pub fn read_input(problem: &Problem, files: &[PathBuf], flags: &InputFlags) -> Result<Input> {
    let parameter = flags.parameter.text_for(Some(problem))?;
    if files.iter().filter(|file| *file == Path::new("-")).count() > 1 {
        return Err(Failure::bad_input("standard input is given twice", "give one of the files by its path"));
    }
    let sources: Vec<_> = files.iter().map(Source::open).collect::<std::result::Result<_, _>>()?;
    memory::admit_sources(&sources)?;
    let progress = Progress::start("reading");
    let input = problem.read_with(sources, parameter, &flags.reading())?;
    drop(progress);
    input.warnings.iter().for_each(output::warn);
    Ok(input)
}
