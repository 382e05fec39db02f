//! `meshwright gen`: a machine's Verilog.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::flags::{MachineFlags, PrefixFlag};
use crate::cli::{generated, output};
use crate::isa::Machine;
use crate::{Result, hdl};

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
        let spec = self.machine.spec();
        let machine = spec.resolve(Machine::default())?;
        hdl::check(&machine)?;
        let mut options = hdl::Options::default();
        options.prefix = self.prefix.or_from(spec.file.as_deref())?;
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
