//! The flags that say in which form a program is written.

use crate::algorithms::Problem;
use crate::hdl::program_header;
use crate::isa::{Image, disassemble, hex_listing};
use crate::{Error, Result};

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
            return Err(Error::bad_input("--name is only for a C header", "add --emit c"));
        }
        Ok(match self.emit {
            Emit::Image => image.to_bytes(),
            Emit::Asm => disassemble(image).into(),
            Emit::Hex => hex_listing(image).into(),
            Emit::C => {
                let problem = Problem::of_image(image)?;
                let usual = problem.map_or("program", |problem| problem.name).replace('-', "_");
                let records = problem.map_or(image.machine.virtual_pes(), |problem| problem.capacity(image));
                program_header(image, self.name.as_ref().unwrap_or(&usual), records)?.into()
            }
        })
    }
}
