//! The answer of a run and its cost, as text or as JSON.

use std::time::Duration;

use indicatif::HumanCount;
use meshwright::isa::Machine;
use serde_json::{Value, json};

use crate::failure::Result;
use crate::output;
use crate::render::Renderer;

/// How an answer is printed.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportFlags {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print long lists whole
    #[arg(long)]
    full: bool,
}

/// A finished run.
pub struct Report {
    /// `None` for an image that solves no built-in problem; `result` then has a column for each output.
    pub problem: Option<&'static str>,
    pub machine: Machine,
    pub instructions: usize,
    pub cycles: u64,
    pub seconds: f64,
    pub result: Value,
    /// Whether the model and the RTL were compared in every cycle.
    pub checked: bool,
}

impl Report {
    /// Prints the report to standard output.
    pub fn print(self, flags: &ReportFlags) -> Result<()> {
        if flags.json { output::print_json(&self.into_json()) } else { output::print(self.text(flags.full)) }
    }

    fn into_json(self) -> Value {
        let mut report = json!({
            "problem": self.problem,
            "machine": self.machine,
            "instructions": self.instructions,
            "cycles": self.cycles,
            "seconds": self.seconds,
        });
        if self.checked {
            report["cycles_compared"] = self.cycles.into();
        }
        // Moved, not copied: it may hold a million numbers.
        report["result"] = self.result;
        report
    }

    fn text(&self, full: bool) -> String {
        let mut renderer = Renderer::new(full);
        match self.problem {
            Some(_) => renderer.value(&self.result),
            None => renderer.columns(&self.result),
        }
        let (instructions, cycles) = (HumanCount(self.instructions as u64), HumanCount(self.cycles));
        let answer = renderer.finish();
        format!(
            "{answer}{}{} on {}: {cycles} cycles, {instructions} instructions, {:.1?}\n{}",
            if answer.is_empty() { "" } else { "\n" },
            self.problem.unwrap_or("ran"),
            self.machine,
            Duration::try_from_secs_f64(self.seconds).unwrap_or_default(),
            if self.checked { "Verilator and the model agree in every cycle.\n" } else { "" },
        )
    }
}
