//! `meshwright cosim --random`: random programs on Verilator and the model.

use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::{Map, json};

use crate::cli::flags::RtlFlags;
use crate::cli::output::{self, shell_word};
use crate::cli::progress::Progress;
use crate::geometry::Source;
use crate::isa::{Machine, assemble, disassemble};
use crate::sim::Options;
use crate::testbenches::Effort;
use crate::testbenches::random::{self, Campaign, Report, junit_error};
use crate::views::text::thousands;
use crate::{Error, Result, Settings};

/// Below this many programs times PEs, an optimised build costs more time than it saves.
const WORTH_OPTIMISING: u64 = 10_000;

const NEED_A_PROBLEM: [&str; 5] = ["trace", "format", "profile", "svg", "replay"];

const MISSED_SHOWN: usize = 10;

/// Which random programs are run.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Random programs")]
pub struct RandomFlags {
    /// Check the host port, then compare N random programs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), group = "subject", conflicts_with_all = NEED_A_PROBLEM)]
    random: Option<u64>,
    /// The same seed and machine give the same programs
    #[arg(long, value_name = "S", default_value_t = 1, conflicts_with_all = ["problem", "rerun"])]
    seed: u64,
    /// Run only share I of N, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard, conflicts_with_all = ["problem", "rerun"])]
    shard: Option<(u64, u64)>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE", conflicts_with_all = ["problem", "rerun"])]
    junit: Option<PathBuf>,
    /// Save a failing program as it is, which is quicker
    #[arg(long, conflicts_with_all = ["problem", "rerun"])]
    no_shrink: bool,
    /// Compare one program that --random saved
    #[arg(long, value_name = "FILE.s", group = "subject", conflicts_with_all = NEED_A_PROBLEM)]
    rerun: Option<PathBuf>,
}

fn shard(text: &str) -> std::result::Result<(u64, u64), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(shard, shards)| shard.parse().ok().zip(shards.parse().ok()));
    numbers.filter(|(shard, shards)| (1..=*shards).contains(shard)).ok_or("give I from 1 to N, as in 3/8")
}

impl RandomFlags {
    /// Runs the programs of `--random`, or the one of `--rerun`.
    pub fn run(&self, settings: &Settings, rtl: &RtlFlags, json: bool) -> Result<()> {
        if let Some(path) = &self.rerun {
            return rerun(path, settings, rtl, json);
        }
        let (shard, shards) = self.shard.unwrap_or((1, 1));
        let share = format!("seed {}, shard {shard}/{shards}", self.seed);
        let record =
            |junit: String| self.junit.as_ref().map_or(Ok(()), |path| output::write_file(path, junit));
        // So that a run which is killed leaves no earlier verdict to be taken for its own.
        if self.junit.as_ref().is_some_and(|path| !output::is_stream(path)) {
            record(junit_error(&share, "the run did not finish"))?;
        }
        let (machine, mut report, seconds) = match self.campaign(settings, rtl) {
            Ok(found) => found,
            // Failing to record it must not hide it.
            Err(error) => {
                record(junit_error(&share, &error.to_string())).unwrap_or_else(output::warn);
                return Err(error);
            }
        };
        let suite = format!("{machine}, {share}");
        let recorded = record(report.junit(&suite));
        if let Some(failure) = report.failure.take() {
            return Err(self.explain(failure, rtl));
        }
        recorded?;
        if json { self.print_json(&machine, &report, seconds) } else { output::print(text(&suite, &report)) }
    }

    /// The machine, what was found, and the seconds that the comparing took.
    fn campaign(&self, settings: &Settings, verilog: &RtlFlags) -> Result<(Machine, Report, f64)> {
        let spec = settings.machine_spec()?;
        // The programs need little memory, and every word of it that there is must be loaded.
        let machine = spec.over(Machine { registers: 32, program_words: 1024, ..Machine::default() })?;
        let (shard, shards) = self.shard.unwrap_or((1, 1));
        let campaign = Campaign {
            count: self.random.unwrap_or(0),
            seed: self.seed,
            shard: shard - 1,
            shards,
            shrink: !self.no_shrink,
        };
        let programs = campaign.count.saturating_sub(campaign.shard).div_ceil(shards);
        let brief = programs.saturating_mul(machine.pes() as u64) < WORTH_OPTIMISING;
        settings.limits.admit(&random::program(&machine, self.seed, 0))?;
        let rtl =
            verilog.build(&machine, if brief { Effort::Quick } else { Effort::Full }, &settings.monitor)?;

        let (started, progress) = (Instant::now(), Progress::new("comparing", Some(programs)));
        let report = campaign.run(&rtl, |passed| progress.reach(passed))?;
        Ok((machine, report, started.elapsed().as_secs_f64()))
    }

    fn explain(&self, failure: random::Failure, verilog: &RtlFlags) -> Error {
        let Some((number, image)) = failure.program else { return failure.error.into() };
        let name = format!("random-{}-{number}", self.seed);
        let saved = verilog.keep(&format!("{name}.s"), |path| output::write_file(path, disassemble(&image)));
        let rtl = verilog
            .rtl
            .as_deref()
            .map(|directory| format!(" --rtl={}", shell_word(directory)))
            .unwrap_or_default();
        let rerun = saved.map(|path| {
            format!(
                "run its {} instructions again: meshwright cosim --rerun={}{rtl}",
                image.program.len(),
                shell_word(&path)
            )
        });
        rerun
            .into_iter()
            .fold(verilog.with_waveform(failure.error.into(), &name), Error::with_help)
            .at(format!("program {number}"))
    }

    fn print_json(&self, machine: &Machine, report: &Report, seconds: f64) -> Result<()> {
        let group =
            |(name, reached, cases): (&str, _, _)| (name.into(), json!({"reached": reached, "cases": cases}));
        output::print_json(&json!({
            "machine": machine,
            "seed": self.seed,
            "programs": report.passed.len(),
            "cycles": report.cycles,
            "seconds": seconds,
            "coverage": report.coverage.groups().into_iter().map(group).collect::<Map<_, _>>(),
            "not_reached": report.coverage.missed(),
        }))
    }
}

fn text(suite: &str, report: &Report) -> String {
    let group = |(name, reached, cases)| format!("{name:<28}{reached:>4} of {cases}\n");
    let mut text: String = report.coverage.groups().into_iter().map(group).collect();
    let missed = report.coverage.missed();
    text.extend(missed.iter().take(MISSED_SHOWN).map(|case| format!("not reached: {case}\n")));
    if missed.len() > MISSED_SHOWN {
        text += &format!("and {} more; --json lists them all\n", missed.len() - MISSED_SHOWN);
    }
    let (programs, cycles) = (thousands(report.passed.len() as u64), thousands(report.cycles));
    text + &format!(
        "\n{programs} programs on {suite}: {cycles} cycles\nVerilator and the model agree in every cycle.\n"
    )
}

fn rerun(path: &Path, settings: &Settings, verilog: &RtlFlags, json: bool) -> Result<()> {
    let (spec, source) = (settings.machine_spec()?, Source::open(path)?);
    let image = assemble(source.name(), &source.text()?, |stated| spec.over(stated.unwrap_or_default()))?;
    settings.limits.admit(&image)?;
    let rtl = verilog.build(&image.machine, Effort::Quick, &settings.monitor)?;
    let options = Options { max_cycles: settings.limits.max_cycles, ..random::options(&image) };
    let cycles = random::replay(&rtl, &image, &options)
        .map_err(|error| verilog.with_waveform(error.into(), "mismatch"))?
        .cycles;
    if json {
        return output::print_json(&json!({"machine": image.machine, "programs": 1, "cycles": cycles}));
    }
    output::print(format!("Verilator and the model agree in all {} cycles.\n", thousands(cycles)))
}
