//! `meshwright gen`: a machine's Verilog.

use std::fs;
use std::path::{Path, PathBuf};

use meshwright::hdl::{self, File};
use meshwright::isa::Machine;
use serde_json::json;

use crate::failure::Result;
use crate::flags::MachineFlags;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  meshwright gen -o rtl
  meshwright gen --mesh 4x16 --network broadcast --word-bits 16 -o rtl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The directory for the Verilog, machine.toml and the files that go with them
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    machine: MachineFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let machine = self.machine.resolve(Machine::default())?;
        hdl::check(&machine)?;
        let files = hdl::generate(&machine);
        output::write_files(&self.output, files.iter().map(|file| (&file.name, &file.text)))?;
        warn_of_leftovers(&self.output, &files);
        if self.json {
            let names: Vec<_> = files.iter().map(|file| &file.name).collect();
            return output::print_json(&json!({"machine": machine, "top": "meshwright_top", "files": names}));
        }
        let (count, directory) = (files.len(), self.output.display());
        output::print(format!("{machine}: {count} files in {directory}; the top module is meshwright_top\n"))
    }
}

/// A module of another machine would be swept up by `*.v`. It may hold a user's edits, so it stays.
pub(super) fn warn_of_leftovers(directory: &Path, files: &[File]) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("meshwright_")
            && name.ends_with(".v")
            && files.iter().all(|file| file.name != name)
        {
            output::warn(format!("{} is no part of this machine; remove it", entry.path().display()));
        }
    }
}
