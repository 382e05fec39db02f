//! The Verilog under test.

use std::{collections::BTreeMap, fs, path::Path};

use meshwright_isa::Machine;

use crate::{RtlError, error::at};

/// The Verilog of one machine.
#[derive(Clone, Debug)]
pub struct Design {
    /// The machine that it should be.
    pub machine: Machine,
    /// The text of each file, by name. Those that end in `.v` or `.sv` are compiled; the rest can be included.
    pub files: BTreeMap<String, Vec<u8>>,
}

fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension))
}

fn is_verilog(name: &str) -> bool {
    has_extension(name, &["v", "sv", "vh", "svh"])
}

impl Design {
    /// What `meshwright gen` writes for `machine`.
    pub fn generated(machine: &Machine) -> Result<Design, RtlError> {
        meshwright_hdl::check(machine).map_err(|error| RtlError::design(error.message, error.help))?;
        let machine = machine.hardware();
        let files = meshwright_hdl::generate(&machine).into_iter().filter(|file| is_verilog(&file.name));
        Ok(Design { machine, files: files.map(|file| (file.name, file.text.into_bytes())).collect() })
    }

    /// The Verilog and the `machine.toml` in `directory`.
    pub fn read(directory: &Path) -> Result<Design, RtlError> {
        const REMAKE: &str = "give a directory that `meshwright gen -o DIR` wrote";
        let description = directory.join("machine.toml");
        let name = description.display().to_string();
        let text = fs::read_to_string(&description)
            .map_err(|why| RtlError::design(format!("{name}: {why}"), REMAKE))?;
        let machine =
            Machine::from_toml(&name, &text).map_err(|error| RtlError::design(error.message, error.help))?;
        let mut design = Design { machine, files: BTreeMap::new() };
        for entry in fs::read_dir(directory).map_err(at(directory))? {
            let path = entry.map_err(at(directory))?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if is_verilog(&name) && name != crate::bench::BENCH_FILE {
                design.files.insert(name, fs::read(&path).map_err(at(&path))?);
            }
        }
        if design.sources().next().is_none() {
            return Err(RtlError::design(format!("{} holds no Verilog", directory.display()), REMAKE));
        }
        Ok(design)
    }

    /// Refuses programs for a `machine` whose hardware this is not.
    pub fn check_runs(&self, machine: &Machine) -> Result<(), RtlError> {
        check_same(machine, &self.machine)
    }

    /// The names of the files to compile.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &String> {
        self.files.keys().filter(|name| has_extension(name, &["v", "sv"]))
    }
}

pub(crate) fn check_same(wanted: &Machine, built: &Machine) -> Result<(), RtlError> {
    if wanted.hardware_hash() == built.hardware_hash() {
        return Ok(());
    }
    let shown = |m: &Machine| format!("{m}, {} registers, {} program words", m.registers, m.program_words);
    Err(RtlError::design(
        format!("the program is for {}, and the Verilog is {}", shown(wanted), shown(built)),
        "give no machine flags beside --rtl, or generate the Verilog for this machine",
    ))
}
