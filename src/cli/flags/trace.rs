//! The flags that ask for a waveform.

use std::ops::Range;
use std::path::PathBuf;

use crate::Result;
use crate::cli::output;
use crate::testbenches::Trace;

/// A waveform, if one is wanted.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Waveform")]
pub struct TraceFlags {
    /// Write a waveform of the run
    #[arg(long, value_name = "FILE.vcd")]
    trace: Option<PathBuf>,
    /// Only from cycle A up to, and without, cycle B; either may be left out
    #[arg(long, value_name = "A..B", requires = "trace", value_parser = cycles)]
    trace_cycles: Option<Range<u64>>,
}

impl TraceFlags {
    /// The flags as the backends take them.
    pub fn trace(&self) -> Result<Option<Trace>> {
        let Some(path) = self.trace.clone() else { return Ok(None) };
        output::check_target("--trace", &path, "vcd")?;
        Ok(Some(Trace { path, cycles: self.trace_cycles.clone().unwrap_or(0..u64::MAX) }))
    }
}

fn cycles(text: &str) -> std::result::Result<Range<u64>, &'static str> {
    let end = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
    let range = text.split_once("..").and_then(|(from, until)| Some(end(from, 0)?..end(until, u64::MAX)?));
    range.filter(|range| !range.is_empty()).ok_or("give two cycles, the lesser first, as in 100..200")
}
