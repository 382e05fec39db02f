//! The commands, a file for each.

mod asm;
mod completions;
mod disasm;
mod exec;
mod generate;

use crate::failure::Result;

/// A command with its arguments.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the Verilog of a machine
    Gen(generate::Args),
    /// Run a program image on the machine that it was made for
    Exec(exec::Args),
    /// Assemble text to a program image
    Asm(asm::Args),
    /// Print a program image as text that assembles to the same program
    Disasm(disasm::Args),
    /// Print the script that completes these commands in a shell
    Completions(completions::Args),
}

impl Command {
    /// Does what the command says.
    pub fn run(self) -> Result<()> {
        match self {
            Self::Gen(args) => args.run(),
            Self::Exec(args) => args.run(),
            Self::Asm(args) => args.run(),
            Self::Disasm(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
