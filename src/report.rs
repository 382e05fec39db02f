//! Runs a job, and gives its answer and its cost in each form.

use std::sync::OnceLock;
use std::time::Duration;

use meshwright_geometry::Grid;
use meshwright_isa::{Column, Image, Machine, Outcome, Stop};
use meshwright_views::text::{self, thousands};
use meshwright_views::{Answer, Format, Profile, Run, csv};
use num_bigint::BigInt;
use serde_json::{Value, json};

use crate::backend::Backend;
use crate::error::{Error, ErrorKind, Result};
use crate::job::{Job, Question};
use crate::monitor::{Monitor, Stage};
use crate::settings::Settings;

/// A finished run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The built-in problem that was solved, if any.
    pub problem: Option<&'static str>,
    /// Its method, if the image names one.
    pub method: Option<&'static str>,
    /// The machine.
    pub machine: Machine,
    /// The length of the program.
    pub instructions: usize,
    /// How many of each PE's registers it needs.
    pub registers_used: u32,
    /// The cycles from the start to the halt.
    pub cycles: u64,
    /// Those of loading the inputs and reading the outputs back.
    pub transfer_cycles: u64,
    /// The time that the backend took for the cycles.
    pub seconds: f64,
    /// Whether the model and the RTL were compared in every cycle.
    pub in_lockstep: bool,
    /// The job's warnings, and then the run's.
    pub warnings: Vec<String>,
    /// The problem's answer; without a problem, a list for each output. Its numbers keep all their digits.
    pub result: Value,
    job: Job,
    /// Empty for a problem.
    outputs: Vec<Column>,
    picture: OnceLock<String>,
    profile: OnceLock<Profile>,
}

impl Job {
    /// Runs the program on the backend of its settings. One that traps is an error.
    pub fn run(&self) -> Result<Report> {
        let (Settings { backend, limits, trace, monitor, .. }, image) = (&self.settings, self.image());
        let mut warnings = self.warnings().to_vec();
        let outcome = backend.run((image, self.inputs()), limits, trace.as_ref(), monitor, &mut warnings)?;
        Ok(Report {
            warnings,
            in_lockstep: matches!(backend, Backend::Lockstep { .. }),
            ..self.report(outcome)?
        })
    }

    /// What the `outcome` of a run of this job means.
    pub(crate) fn report(&self, outcome: Outcome) -> Result<Report> {
        let (image, cycles, seconds) = (self.image(), outcome.cycles, outcome.seconds);
        let (result, outputs) = match &self.question {
            Question::Problem(problem, input) => (problem.answer(image, input, outcome)?, Vec::new()),
            Question::Table(rows) => {
                let (unit, outputs) = (Grid::default(), outputs(image, outcome)?);
                let list = |column: &Column| {
                    (0..*rows).map(|row| unit.exact(&column.get(row), 1)).collect::<Value>()
                };
                (outputs.iter().map(|column| (column.port().name.clone(), list(column))).collect(), outputs)
            }
        };
        Ok(Report {
            problem: self.problem().map(|problem| problem.name),
            method: self.problem().and_then(|problem| problem.method_of(image)).map(|method| method.name),
            machine: image.machine,
            instructions: image.program.len(),
            registers_used: meshwright_gen::registers_used(image),
            cycles,
            transfer_cycles: image.transfer_cycles(),
            seconds,
            in_lockstep: false,
            warnings: self.warnings().to_vec(),
            result,
            job: self.clone(),
            outputs,
            picture: OnceLock::new(),
            profile: OnceLock::new(),
        })
    }
}

fn outputs(image: &Image, outcome: Outcome) -> Result<Vec<Column>> {
    let Stop::Trap(code) = outcome.stop else { return Ok(image.columns(outcome.planes)) };
    let mut message = format!("the program trapped with code {code} after {} cycles", outcome.cycles);
    if let Some(place) = meshwright_gen::range_check(image, code) {
        message += &format!(": a number left the range that {place} claims");
    }
    Err(Error::new(ErrorKind::Failed, message, "`meshwright disasm` shows its `trap` instructions"))
}

/// For what can be done only with the answer to a problem.
pub(crate) fn no_geometry() -> Error {
    let message = "this image solves no built-in problem, so its outputs are a table with no geometry";
    Error::bad_input(message, "use --format csv, --profile or --replay")
}

impl Report {
    /// The job that was run.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// Each output by name, with a value for each row that was given. A problem has its [`result`](Self::result) instead.
    pub fn outputs(&self) -> Vec<(String, Vec<BigInt>)> {
        let Question::Table(rows) = self.job.question else { return Vec::new() };
        let named =
            |column: &Column| (column.port().name.clone(), (0..rows).map(|row| column.get(row)).collect());
        self.outputs.iter().map(named).collect()
    }

    /// The report as one JSON object.
    pub fn json(&self) -> Value {
        let mut json = self.json_of_cost();
        json["result"] = self.result.clone();
        json
    }

    /// The same, without copying the result, which may hold a million numbers.
    pub fn into_json(self) -> Value {
        let mut json = self.json_of_cost();
        json["result"] = self.result;
        json
    }

    pub(crate) fn json_of_cost(&self) -> Value {
        let mut json = json!({
            "problem": self.problem,
            "method": self.method,
            "machine": self.machine,
            "instructions": self.instructions,
            "registers_used": self.registers_used,
            "cycles": self.cycles,
            "transfer_cycles": self.transfer_cycles,
            "seconds": self.seconds,
        });
        if self.in_lockstep {
            json["cycles_compared"] = self.cycles.into();
        }
        json
    }

    /// The answer for a terminal, with a blank line after it. Long lists are cut, unless they are wanted in `full`.
    pub fn text(&self, full: bool) -> String {
        let render = if self.problem.is_some() { text::result } else { text::columns };
        let answer = render(&self.result, full);
        if answer.is_empty() { answer } else { answer + "\n" }
    }

    /// A few lines on what the run took.
    pub fn summary(&self) -> String {
        let (instructions, cycles) = (thousands(self.instructions as u64), thousands(self.cycles));
        let method = self.method.map(|method| format!("The method is `{method}`. ")).unwrap_or_default();
        format!(
            "{} on {}: {cycles} cycles, {instructions} instructions, {:.1?}\n{method}{} more cycles move the data in and out.\n{}",
            self.problem.unwrap_or("ran"),
            self.machine,
            Duration::try_from_secs_f64(self.seconds).unwrap_or_default(),
            thousands(self.transfer_cycles),
            if self.in_lockstep { "Verilator and the model agree in every cycle.\n" } else { "" },
        )
    }

    fn answer(&self) -> Result<Answer<'_>> {
        let Question::Problem(problem, input) = &self.job.question else { return Err(no_geometry()) };
        Ok(Answer::new(problem, input, &self.result))
    }

    /// The answer for a spreadsheet or a GIS. Outputs that answer no problem can only be CSV.
    pub fn export(&self, format: Format) -> Result<String> {
        let (Question::Table(rows), Format::Csv) = (&self.job.question, format) else {
            return Ok(self.answer()?.export(format));
        };
        let columns: Vec<_> = self.result.as_object().into_iter().flatten().collect();
        let names: Vec<_> = columns.iter().map(|(name, _)| json!(name)).collect();
        let rows = 0..if columns.is_empty() { 0 } else { *rows };
        let lines = rows.map(|row| csv(columns.iter().map(|(_, column)| &column[row])));
        Ok([csv(&names)].into_iter().chain(lines).collect())
    }

    /// The problem's input with the answer drawn over it, as SVG.
    pub fn picture(&self) -> Result<String> {
        let cost = format!("{} cycles on {}", thousands(self.cycles), self.machine);
        self.once(&self.picture, || Ok(self.answer()?.picture(&cost)?)).cloned()
    }

    /// The cycles of each phase. The first call runs the job again, on the model.
    pub fn profile(&self) -> Result<&Profile> {
        self.once(&self.profile, || self.on_the_model(|run| Ok(Profile::of(run)?)))
    }

    /// An HTML page that plays the run on the mesh. It runs the job again, on the model.
    pub fn replay(&self) -> Result<String> {
        let (picture, profile) = (self.picture().ok(), self.profile()?);
        let record =
            || self.on_the_model(|run| Ok(meshwright_views::replay(run, profile, picture.as_deref())?));
        self.job.settings.monitor.during(Stage::Viewing, record)
    }

    /// Puts the further runs for a profile or a replay under another monitor than the job's.
    pub fn set_monitor(&mut self, monitor: Monitor) {
        self.job.settings.monitor = monitor;
    }

    fn once<'a, T>(&self, kept: &'a OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&'a T> {
        match kept.get() {
            Some(made) => Ok(made),
            None => {
                self.job.settings.monitor.during(Stage::Viewing, make).map(|made| kept.get_or_init(|| made))
            }
        }
    }

    fn on_the_model<T>(&self, view: impl FnOnce(Run) -> Result<T>) -> Result<T> {
        let Settings { limits, monitor, .. } = &self.job.settings;
        view(Run::new(self.job.image(), self.job.inputs(), &limits.monitored(monitor)))
    }
}
