//! `meshwright compile`: the image of a problem or of a Python kernel, made without any data.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::cli::flags::{EmitFlags, ProblemName, ProgramFlags};
use crate::cli::{output, progress, python::PythonKernel};
use crate::views::{escape::printable, text::thousands};
use crate::{Error, Limits, Result, Settings};

const EXAMPLES: &str = "\
Examples:
  meshwright compile hull --coord-bits 15 --word-bits 16 -o hull.img
  meshwright compile sort --coord-bits 20 --mesh 4x4 --emit asm -o -
  meshwright compile hull --coord-bits 15 --machine rtl/machine.toml --emit c -o hull.h
  meshwright compile mine.py:cubes_before --mesh 2x2 -o mine.img";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("coord_bits", |arg| arg.help("Compile for integers of B bits, sign included; a problem needs this")))]
pub struct Args {
    /// A problem from `meshwright list`, or a function marked `@meshwright.kernel` in a Python file
    #[arg(value_name = "PROBLEM|FILE.py:NAME", value_parser = ProblemName, hide_possible_values = true)]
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
        let (image, method) = match PythonKernel::named(&self.problem) {
            Some(kernel) => (kernel.compile(&settings, &self.output)?, None),
            None => {
                crate::compile(&self.problem, &settings).map(|made| (made.image, Some(made.method.name)))?
            }
        };
        output::write_file(&self.output, self.emit.bytes(&image)?)?;

        let (name, machine, length) = (&self.problem, image.machine, image.program.len());
        match (piped, self.json) {
            (true, _) => Ok(()),
            (_, true) => output::print_json(
                &json!({"problem": name, "method": method, "machine": machine, "instructions": length}),
            ),
            _ => output::print(format!(
                "{} for {machine}, {} registers: {} instructions in {}\n",
                printable(name),
                machine.registers,
                thousands(length as u64),
                self.output.display()
            )),
        }
    }
}
