//! The answer of a run and its cost, in each form that is asked for.

use std::time::Duration;

use indicatif::HumanCount;
use meshwright::isa::Machine;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::flags::{ReportFlags, RunFlags};
use crate::job::Job;
use crate::profile::Profile;
use crate::progress::Progress;
use crate::render::Renderer;
use crate::views::{Format, csv};
use crate::{output, replay};

/// A finished run.
pub struct Report {
    /// `None` for an image that solves no built-in problem; `result` then has a column for each output.
    pub problem: Option<&'static str>,
    /// `None` where the image does not name one.
    pub method: Option<&'static str>,
    pub machine: Machine,
    pub instructions: usize,
    pub registers_used: u32,
    pub cycles: u64,
    /// Those of loading the inputs and reading the outputs back.
    pub transfer_cycles: u64,
    pub seconds: f64,
    pub result: Value,
    /// Whether the model and the RTL were compared in every cycle.
    pub checked: bool,
}

impl Report {
    /// Prints the report of `job`, and writes its picture and its page. A profile or a page takes further runs,
    /// on the model.
    pub fn show(self, job: &Job, flags: &ReportFlags, run: &RunFlags) -> Result<()> {
        let progress = Progress::start("looking at the run");
        let (answer, options) = (job.answer(&self.result), run.options(&progress));
        let cost = format!("{} cycles on {}", HumanCount(self.cycles), self.machine);
        let picture =
            answer.filter(|_| flags.svg.is_some() || flags.replay.is_some()).map(|it| it.picture(&cost));
        let picture = if flags.svg.is_some() { picture.transpose()? } else { picture.and_then(Result::ok) };
        let profile =
            (flags.profile || flags.replay.is_some()).then(|| Profile::of(job, &options)).transpose()?;
        if let Some((path, profile)) = flags.replay.as_ref().zip(profile.as_ref()) {
            output::write_file(path, replay::page(job, &options, profile, self.cycles, picture.as_deref())?)?;
        }
        if let Some((path, picture)) = flags.svg.as_ref().zip(picture) {
            output::write_file(path, picture)?;
        }
        drop(progress);

        let profile = profile.filter(|_| flags.profile);
        if flags.json {
            return output::print_json(&self.into_json(profile));
        }
        let rest = self.cost() + &profile.map(|profile| format!("\n{}", profile.text())).unwrap_or_default();
        let Some(format) = flags.format else { return output::print(self.text(flags.full) + &rest) };
        output::print(answer.map_or_else(|| self.csv(), |answer| answer.export(format)))?;
        output::remark(&rest);
        Ok(())
    }

    fn into_json(self, profile: Option<Profile>) -> Value {
        let mut report = json!({
            "problem": self.problem,
            "method": self.method,
            "machine": self.machine,
            "instructions": self.instructions,
            "registers_used": self.registers_used,
            "cycles": self.cycles,
            "transfer_cycles": self.transfer_cycles,
            "seconds": self.seconds,
        });
        if self.checked {
            report["cycles_compared"] = self.cycles.into();
        }
        if let Some(profile) = profile {
            report["profile"] = profile.json();
        }
        // Moved, not copied: it may hold a million numbers.
        report["result"] = self.result;
        report
    }

    /// The answer, with a blank line after it.
    pub fn text(&self, full: bool) -> String {
        let mut renderer = Renderer::new(full);
        match self.problem {
            Some(_) => renderer.value(&self.result),
            None => renderer.columns(&self.result),
        }
        let answer = renderer.finish();
        if answer.is_empty() { answer } else { answer + "\n" }
    }

    /// The outputs of a program that is no built-in problem.
    fn csv(&self) -> String {
        let columns: Vec<_> = self.result.as_object().into_iter().flatten().collect();
        let names: Vec<_> = columns.iter().map(|(name, _)| json!(name)).collect();
        let count = columns.first().and_then(|(_, column)| column.as_array()).map_or(0, Vec::len);
        let rows = (0..count).map(|row| csv(columns.iter().map(|(_, column)| &column[row])));
        [csv(&names)].into_iter().chain(rows).collect()
    }

    fn cost(&self) -> String {
        let (instructions, cycles) = (HumanCount(self.instructions as u64), HumanCount(self.cycles));
        let method = self.method.map(|method| format!("The method is `{method}`. ")).unwrap_or_default();
        format!(
            "{} on {}: {cycles} cycles, {instructions} instructions, {:.1?}\n{method}{} more cycles move the data in and out.\n{}",
            self.problem.unwrap_or("ran"),
            self.machine,
            Duration::try_from_secs_f64(self.seconds).unwrap_or_default(),
            HumanCount(self.transfer_cycles),
            if self.checked { "Verilator and the model agree in every cycle.\n" } else { "" },
        )
    }
}

/// Refuses flags that need geometry, if `job` has none.
pub fn check_shown(job: &Job, flags: &ReportFlags) -> Result<()> {
    if job.problem().is_none()
        && (flags.svg.is_some() || flags.format.is_some_and(|format| format != Format::Csv))
    {
        let message = "this image solves no built-in problem, so its outputs are a table with no geometry";
        return Err(Failure::bad_input(message, "use --format csv, --profile or --replay"));
    }
    Ok(())
}
