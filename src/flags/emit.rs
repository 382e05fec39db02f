//! The flags that say in which form a program is written.

use meshwright::algorithms::{Arrangement, Problem};
use meshwright::hdl::program_header;
use meshwright::isa::{Image, disassemble, hex_listing};

use crate::failure::{Failure, Result};

/// The form of a program's file.
#[derive(Clone, Debug, clap::Args)]
pub struct EmitFlags {
    /// An image for `exec`, assembly text, instruction words for $readmemh, or a header for the C driver
    #[arg(long, default_value = "image")]
    emit: Emit,
    /// What the names in a C header start with [default: the problem, or `program`]
    #[arg(long)]
    name: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Emit {
    Image,
    Asm,
    Hex,
    C,
}

impl EmitFlags {
    /// The file's contents.
    pub fn bytes(&self, image: &Image) -> Result<Vec<u8>> {
        if self.name.is_some() && self.emit != Emit::C {
            return Err(Failure::bad_input("--name is only for a C header", "add --emit c"));
        }
        Ok(match self.emit {
            Emit::Image => image.to_bytes(),
            Emit::Asm => disassemble(image).into(),
            Emit::Hex => hex_listing(image).into(),
            Emit::C => {
                let problem = Problem::of_image(image)?;
                let usual = problem.map_or("program", |problem| problem.name).replace('-', "_");
                program_header(image, self.name.as_ref().unwrap_or(&usual), max_records(image, problem))?
                    .into()
            }
        })
    }
}

fn max_records(image: &Image, problem: Option<&Problem>) -> usize {
    let Some(problem) = problem else { return image.machine.virtual_pes() };
    match problem.method_of(image) {
        Some(method) if method.arrangement == Arrangement::Row => image.machine.cols as usize,
        Some(method) => image.machine.virtual_pes() / problem.pes_per_record_in(method),
        None => image.machine.virtual_pes() / problem.pes_per_record,
    }
}
