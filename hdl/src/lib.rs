//! Synthesizable Verilog for a Meshwright machine.
//!
//! The logic is written in rust-hdl and each block is printed once; thin Verilog templates hold the memories
//! and place the PEs with `generate`, so the text is the same length for any mesh.
//!
//! ```
//! let files = meshwright_hdl::generate(&meshwright_isa::Machine::default());
//! assert!(files.iter().any(|file| file.name == "meshwright_top.v"));
//! ```

mod blocks;
mod companions;
mod decode;
mod design;
mod emit;
pub mod registers;

use meshwright_isa::Machine;

/// A file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Its name, with no folder.
    pub name: String,
    /// What it holds.
    pub text: String,
}

/// The Verilog of a machine that has passed [`Machine::check`], a module to a `.v` file, and after it
/// `machine.toml`, a file list, a clock constraint, a C header and a FuseSoC core.
pub fn generate(machine: &Machine) -> Vec<File> {
    let mut files: Vec<File> = design::modules(machine).into_iter().map(emit::Module::into_file).collect();
    files.extend(companions::files(machine, &files));
    files
}
