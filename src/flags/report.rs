//! The flags that say how an answer is shown.

use std::path::PathBuf;

use crate::failure::Result;
use crate::output;
use crate::views::Format;

/// What is printed and written of a run.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportFlags {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print long lists whole
    #[arg(long)]
    pub full: bool,
    /// Print the answer alone, for a spreadsheet or a GIS; the rest goes to standard error
    #[arg(long, conflicts_with = "json")]
    pub format: Option<Format>,
    /// Print the cycles of each phase, split into compute, links, buses and control
    #[arg(long)]
    pub profile: bool,
    /// Draw the input with the answer over it
    #[arg(long, value_name = "FILE.svg")]
    pub svg: Option<PathBuf>,
    /// Write a page that plays the run on the mesh
    #[arg(long, value_name = "FILE.html")]
    pub replay: Option<PathBuf>,
}

impl ReportFlags {
    /// Refuses a path that is wrong, before any time goes into a run.
    pub fn check(&self) -> Result<()> {
        let files = [("--svg", &self.svg, "svg"), ("--replay", &self.replay, "html")];
        files.into_iter().try_for_each(|(flag, path, extension)| match path {
            Some(path) => output::check_target(flag, path, extension),
            None => Ok(()),
        })
    }
}
