//! `meshwright gen`: a machine's Verilog.

use std::path::PathBuf;

use meshwright::hdl;
use meshwright::isa::Machine;
use serde_json::json;

use crate::failure::Result;
use crate::flags::MachineFlags;
use crate::{generated, output};

const EXAMPLES: &str = "\
A file in DIR that you have edited is kept beside the new one, as NAME.edited.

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
        generated::write(&self.output, &files)?;
        generated::warn_of_leftovers(&self.output, &files);
        if self.json {
            let names: Vec<_> = files.iter().map(|file| &file.name).collect();
            return output::print_json(&json!({"machine": machine, "top": "meshwright_top", "files": names}));
        }
        let (count, directory) = (files.len(), self.output.display());
        output::print(format!("{machine}: {count} files in {directory}; the top module is meshwright_top\n"))
    }
}
