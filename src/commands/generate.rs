//! `meshwright gen`: a machine's Verilog.

use std::path::PathBuf;

use meshwright::hdl;
use meshwright::isa::Machine;
use serde_json::json;

use crate::failure::Result;
use crate::flags::{MachineFlags, PrefixFlag};
use crate::{generated, output};

const EXAMPLES: &str = "\
A file in DIR that you have edited is kept beside the new one, as NAME.edited.

Examples:
  meshwright gen -o rtl
  meshwright gen --mesh 4x16 --network broadcast --word-bits 16 -o rtl
  meshwright gen --mesh 4x4 --prefix left --mapped-streams -o left";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The directory for the Verilog, machine.toml and the files that go with them
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    prefix: PrefixFlag,
    /// Add meshwright_mapped: the top with its streams at two addresses, for a processor with no DMA engine
    #[arg(long)]
    mapped_streams: bool,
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
        let mut options = hdl::Options::default();
        options.prefix = self.prefix.or_from(self.machine.machine.as_deref())?;
        options.mapped_streams = self.mapped_streams;
        let (files, top) = (hdl::generate_with(&machine, &options), options.top());
        generated::write(&self.output, &files)?;
        generated::warn_of_leftovers(&self.output, &files);
        if self.json {
            let names: Vec<_> = files.iter().map(|file| &file.name).collect();
            return output::print_json(&json!({"machine": machine, "top": top, "files": names}));
        }
        let (count, directory) = (files.len(), self.output.display());
        output::print(format!("{machine}: {count} files in {directory}; the top module is {top}\n"))
    }
}
