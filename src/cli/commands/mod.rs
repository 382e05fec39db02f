//! The commands, a file for each.

mod asm;
mod compile;
mod completions;
mod cosim;
mod debug;
mod disasm;
mod doctor;
mod estimate;
mod exec;
pub mod explore;
mod generate;
mod list;
mod random;
mod run;
mod sample;
mod synth;
mod testbench;

use crate::Result;

/// A command with its arguments.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Show the problems, with their input, bound and source
    List(list::Args),
    /// Compile a problem, run it, and print the answer and the cycle count
    Run(run::Args),
    /// Run on Verilator and the model, and compare them in every cycle
    Cosim(cosim::Args),
    /// Tabulate and plot a problem's cycles over sizes, networks and word sizes
    Explore(explore::Args),
    /// Make up an input for a problem
    Sample(sample::Args),
    /// Write the Verilog of a machine
    Gen(generate::Args),
    /// Write the Verilog with a bench that checks one run, for any simulator
    Testbench(testbench::Args),
    /// Make the program image of a problem or a Python kernel, without seeing any data
    Compile(compile::Args),
    /// Run a program image on the machine that it was made for
    Exec(exec::Args),
    /// Step a program on the model, with breakpoints, and look at its registers
    Debug(debug::Args),
    /// Assemble text to a program image
    Asm(asm::Args),
    /// Print a program image as text that assembles to the same program
    Disasm(disasm::Args),
    /// Make a bitstream for an FPGA board, with Yosys and nextpnr
    Synth(synth::Args),
    /// Show the outside tools, their versions, and the cache
    Doctor(doctor::Args),
    /// Print the script that completes these commands in a shell
    Completions(completions::Args),
}

impl Command {
    /// Does what the command says. `grammar` gives the whole command line's.
    pub fn run(self, grammar: fn() -> clap::Command) -> Result<()> {
        match self {
            Self::List(args) => args.run(),
            Self::Run(args) => args.run(),
            Self::Cosim(args) => args.run(),
            Self::Explore(args) => args.run(),
            Self::Sample(args) => args.run(),
            Self::Gen(args) => args.run(),
            Self::Testbench(args) => args.run(),
            Self::Compile(args) => args.run(),
            Self::Exec(args) => args.run(),
            Self::Debug(args) => args.run(),
            Self::Asm(args) => args.run(),
            Self::Disasm(args) => args.run(),
            Self::Synth(args) => args.run(),
            Self::Doctor(args) => args.run(),
            Self::Completions(args) => args.run(grammar()),
        }
    }
}
