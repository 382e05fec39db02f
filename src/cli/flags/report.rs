//! The flags that say how an answer is shown.

use std::path::PathBuf;

use crate::cli::output;
use crate::report::no_geometry;
use crate::views::Format;
use crate::{Job, Report, Result};

/// What is printed and written of a run.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportFlags {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print long lists whole
    #[arg(long)]
    full: bool,
    /// Print the answer alone, for a spreadsheet or a GIS; the rest goes to standard error
    #[arg(long, conflicts_with = "json")]
    format: Option<FormatName>,
    /// Print the cycles of each phase, split into compute, links, buses and control
    #[arg(long)]
    profile: bool,
    /// Draw the input with the answer over it
    #[arg(long, value_name = "FILE.svg")]
    svg: Option<PathBuf>,
    /// Write a page that plays the run on the mesh
    #[arg(long, value_name = "FILE.html")]
    replay: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum FormatName {
    /// A table, with the geometry in the columns x and y, or wkt
    Csv,
    /// The geometry alone, a line for each row
    Wkt,
    /// A feature for each row
    Geojson,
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

    /// Refuses flags that need geometry, if `job` has none.
    pub fn check_suits(&self, job: &Job) -> Result<()> {
        let needs_geometry =
            self.svg.is_some() || self.format.is_some_and(|format| format != FormatName::Csv);
        if needs_geometry && job.problem().is_none() { Err(no_geometry()) } else { Ok(()) }
    }

    /// Prints `report`, and writes its picture and its page.
    pub fn show(&self, report: Report) -> Result<()> {
        let picture = self.svg.as_ref().map(|path| report.picture().map(|svg| (path, svg))).transpose()?;
        let page = self.replay.as_ref().map(|path| report.replay().map(|html| (path, html))).transpose()?;
        let profile = self.profile.then(|| report.profile()).transpose()?;
        page.into_iter().chain(picture).try_for_each(|(path, text)| output::write_file(path, text))?;
        if self.json {
            let mut json = report.json_of_cost();
            profile.into_iter().for_each(|profile| json["profile"] = profile.json());
            json["result"] = report.result;
            return output::print_json(&json);
        }
        let rest =
            report.summary() + &profile.map(|profile| format!("\n{}", profile.text())).unwrap_or_default();
        let format = match self.format {
            None => return output::print(report.text(self.full) + &rest),
            Some(FormatName::Csv) => Format::Csv,
            Some(FormatName::Wkt) => Format::Wkt,
            Some(FormatName::Geojson) => Format::Geojson,
        };
        output::print(report.export(format)?)?;
        output::remark(&rest);
        Ok(())
    }
}
