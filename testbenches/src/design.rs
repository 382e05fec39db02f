//! The Verilog under test.

use std::{collections::BTreeMap, fs, path::Path};

use meshwright_hdl::Prefix;
use meshwright_isa::Machine;

use crate::{RtlError, error::at};

const DESCRIPTION: &str = "machine.toml";
const REMAKE: &str = "give a directory that `meshwright gen -o DIR` wrote";

/// The Verilog of one machine.
#[derive(Clone, Debug)]
pub struct Design {
    /// The machine that it should be.
    pub machine: Machine,
    /// The text of each file, by name. Those that end in `.v` or `.sv` are compiled; the rest can be included.
    /// A `machine.toml` among them gives the prefix.
    pub files: BTreeMap<String, Vec<u8>>,
}

/// What Verilator is told of the Verilog. Paths start from the folder in which it runs.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Sources {
    pub files: Vec<String>,
    /// Where included files, and modules that no file defines, are looked for.
    pub search: Vec<String>,
    pub options: Vec<String>,
    pub prefix: Prefix,
}

fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension))
}

fn is_verilog(name: &str) -> bool {
    has_extension(name, &["v", "sv", "vh", "svh"])
}

/// Whether it is compiled, and not just included.
pub(crate) fn is_source(name: &str) -> bool {
    has_extension(name, &["v", "sv"])
}

impl Design {
    /// What `meshwright gen` writes for `machine`.
    pub fn generated(machine: &Machine) -> Result<Design, RtlError> {
        meshwright_hdl::check(machine).map_err(|error| RtlError::design(error.message, error.help))?;
        let machine = machine.hardware();
        let files = meshwright_hdl::generate(&machine).into_iter().filter(|file| is_verilog(&file.name));
        Ok(Design { machine, files: files.map(|file| (file.name, file.text.into_bytes())).collect() })
    }

    /// The `machine.toml` in `directory` and the Verilog beside it, to edit in memory. To build a directory with
    /// its file list, subfolders and memory files, open it as a [`Folder`](crate::Folder).
    pub fn read(directory: &Path) -> Result<Design, RtlError> {
        let (machine, prefix) = read_machine(directory)?;
        let mut design = Design { machine, files: BTreeMap::new() };
        let description = (prefix != Prefix::default()).then(|| DESCRIPTION.to_string());
        for name in verilog_in(directory, &prefix)?.into_iter().chain(description) {
            let path = directory.join(&name);
            design.files.insert(name, fs::read(&path).map_err(at(&path))?);
        }
        if design.sources().files.is_empty() { Err(no_verilog(directory)) } else { Ok(design) }
    }

    /// Refuses programs for a `machine` whose hardware this is not.
    pub fn check_runs(&self, machine: &Machine) -> Result<(), RtlError> {
        check_same(machine, &self.machine)
    }

    pub(crate) fn sources(&self) -> Sources {
        let description = self.files.get(DESCRIPTION).map(|bytes| String::from_utf8_lossy(bytes));
        let prefix = description.and_then(|text| Prefix::from_toml(DESCRIPTION, &text).ok()?);
        Sources {
            prefix: prefix.unwrap_or_default(),
            files: self.files.keys().filter(|name| is_source(name)).cloned().collect(),
            ..Sources::default()
        }
    }
}

pub(crate) fn read_machine(directory: &Path) -> Result<(Machine, Prefix), RtlError> {
    let description = directory.join(DESCRIPTION);
    let name = description.display().to_string();
    let text =
        fs::read_to_string(&description).map_err(|why| RtlError::design(format!("{name}: {why}"), REMAKE))?;
    Machine::from_toml(&name, &text)
        .and_then(|machine| Ok((machine, Prefix::from_toml(&name, &text)?.unwrap_or_default())))
        .map_err(|error| RtlError::design(error.message, error.help))
}

/// The names of the Verilog files in `directory`, in order, but for the bench.
pub(crate) fn verilog_in(directory: &Path, prefix: &Prefix) -> Result<Vec<String>, RtlError> {
    let mut names = Vec::new();
    for entry in fs::read_dir(directory).map_err(at(directory))? {
        names.push(entry.map_err(at(directory))?.file_name().to_string_lossy().into_owned());
    }
    // Editors leave hidden files with the same extension.
    let bench = prefix.apply(crate::bench::BENCH_FILE);
    names.retain(|name| is_verilog(name) && !name.starts_with('.') && *name != bench);
    names.sort();
    Ok(names)
}

pub(crate) fn no_verilog(directory: &Path) -> RtlError {
    RtlError::design(format!("{} holds no Verilog", directory.display()), REMAKE)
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
