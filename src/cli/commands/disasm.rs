//! `meshwright disasm`: an image as assembly text.

use std::path::PathBuf;

use crate::cli::output;
use crate::isa::disassemble;
use crate::{Result, read_image};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  meshwright disasm hull.img | less")]
pub struct Args {
    /// The program image; `-` is standard input
    image: PathBuf,
    /// Where to write the text
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<()> {
        output::write_file(&self.output, disassemble(&read_image(&self.image)?))
    }
}
