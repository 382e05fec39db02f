//! `meshwright compile`: a problem's image, made without any data.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::cli::flags::{EmitFlags, ProblemName, ProgramFlags};
use crate::cli::{output, progress};
use crate::views::text::thousands;
use crate::{Error, Limits, Result, Settings};

const EXAMPLES: &str = "\
Examples:
  meshwright compile hull --coord-bits 15 --word-bits 16 -o hull.img
  meshwright compile sort --coord-bits 20 --mesh 4x4 --emit asm -o -
  meshwright compile hull --coord-bits 15 --machine rtl/machine.toml --emit c -o hull.h";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("coord_bits", |arg| arg.required(true).help("Compile for integers of B bits, sign included")))]
pub struct Args {
    /// A problem from `meshwright list`
    #[arg(value_parser = ProblemName, hide_possible_values = true)]
    problem: String,
    /// Where to write it; `-` is standard output
    #[arg(short, long, value_name = "IMAGE")]
    output: PathBuf,
    #[command(flatten)]
    emit: EmitFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    program: ProgramFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let piped = self.output == Path::new("-");
        if piped && self.json {
            return Err(Error::bad_input("--json and `-o -` both want standard output", "give -o a file"));
        }
        let limits = Limits { memory_bytes: u64::MAX, ..Limits::default() };
        let settings =
            self.program.apply(Settings { limits, monitor: progress::monitor(), ..Settings::default() });
        let compiled = crate::compile(&self.problem, &settings)?;
        let (image, method) = (compiled.image, compiled.method.name);
        output::write_file(&self.output, self.emit.bytes(&image)?)?;

        let (name, machine, length) = (&self.problem, image.machine, image.program.len());
        match (piped, self.json) {
            (true, _) => Ok(()),
            (_, true) => output::print_json(
                &json!({"problem": name, "method": method, "machine": machine, "instructions": length}),
            ),
            _ => output::print(format!(
                "{name} for {machine}, {} registers: {} instructions in {}\n",
                machine.registers,
                thousands(length as u64),
                self.output.display()
            )),
        }
    }
}
