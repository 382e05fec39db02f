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
mod header;
mod prefix;
pub mod registers;

pub use header::program_header;
pub use prefix::Prefix;

use meshwright_isa::{Feature, Machine, MachineError};

/// The most PEs that a crossbar is generated for. It has a gate for each bit of each pair of them.
pub const MAX_CROSSBAR_PES: usize = 256;

/// A file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Its name, with no folder.
    pub name: String,
    /// What it holds.
    pub text: String,
}

impl File {
    /// The file with `prefix` in its name and its text.
    pub fn renamed(&self, prefix: &Prefix) -> File {
        File { name: prefix.apply(&self.name), text: prefix.apply(&self.text) }
    }
}

/// Refuses a machine that has no Verilog: one that fails [`Machine::check`], or too large a `pram`.
pub fn check(machine: &Machine) -> Result<(), MachineError> {
    machine.check()?;
    if machine.network.has(Feature::Crossbar) && machine.pes() > MAX_CROSSBAR_PES {
        return Err(MachineError::new(
            format!(
                "a crossbar grows as n², so its Verilog has at most {MAX_CROSSBAR_PES} PEs, not {}",
                machine.pes()
            ),
            "use --mesh 16x16 or --network hypercube; the model runs a pram of any size",
        ));
    }
    Ok(())
}

/// How many PEs keep their registers side by side in one memory: as many as fill a block RAM of 18 Kbit, which is
/// 512 words of 36 bits or 1,024 of 18.
pub fn pes_per_ram(machine: &Machine) -> u32 {
    let bits = 16384 / machine.registers.max(512);
    (bits / machine.word_bits).max(1)
}

/// The choices that leave a machine's behaviour as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What the names start with.
    pub prefix: Prefix,
    /// Whether to add `meshwright_mapped`: the top, with its streams at addresses of its AXI4-Lite port.
    pub mapped_streams: bool,
}

impl Options {
    /// The outermost module.
    pub fn top(&self) -> String {
        self.prefix.apply(if self.mapped_streams { "meshwright_mapped" } else { "meshwright_top" })
    }
}

/// The Verilog of a machine that has passed [`check`], a module to a `.v` file, and after it
/// `machine.toml`, a file list, a clock constraint, a C header, a FuseSoC core and a C driver.
pub fn generate(machine: &Machine) -> Vec<File> {
    generate_with(machine, &Options::default())
}

/// As [`generate`], with `options`.
pub fn generate_with(machine: &Machine, options: &Options) -> Vec<File> {
    let modules = design::modules(machine, options.mapped_streams);
    let verilog: Vec<File> = modules.into_iter().map(emit::Module::into_file).collect();
    let usual = Options { prefix: Prefix::default(), ..options.clone() };
    let companions = companions::files(machine, &verilog, &usual.top());
    let description =
        File { name: "machine.toml".into(), text: machine.to_toml() + &options.prefix.to_toml() };
    let renamed = |file: File| file.renamed(&options.prefix);
    verilog.into_iter().map(renamed).chain([description]).chain(companions.map(renamed)).collect()
}
