//! The emitted Verilog, held to outside tools. Its behaviour is tested in lockstep with the model, elsewhere.

mod bus_proof;
mod files;
mod tools;

use std::fs;
use std::process::Command;

use meshwright_isa::{Machine, Network};
use tempfile::TempDir;

/// A directory with a machine's files.
struct Written {
    directory: TempDir,
    verilog: Vec<String>,
}

fn machine(network: Network, rows: u32, cols: u32, word_bits: u32) -> Machine {
    Machine { network, rows, cols, word_bits, registers: 16, program_words: 16, fold: 1, erew: false }
}

impl Written {
    fn new(machine: &Machine) -> Written {
        let (directory, files) = (TempDir::new().unwrap(), meshwright_hdl::generate(machine));
        for file in &files {
            fs::write(directory.path().join(&file.name), &file.text).unwrap();
        }
        let list = fs::read_to_string(directory.path().join("meshwright.f")).unwrap();
        Written { directory, verilog: list.lines().map(String::from).collect() }
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.directory.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.directory.path().join(name)).unwrap()
    }

    /// Whether a tool succeeds, and all that it prints.
    fn run(&self, tool: &str, arguments: &[&str]) -> (bool, String) {
        let output = Command::new(tool).args(arguments).current_dir(&self.directory).output();
        let output = output.unwrap_or_else(|error| panic!("{tool}: {error}; scripts/test installs it"));
        (output.status.success(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
    }

    #[track_caller]
    fn is_silent(&self, tool: &str, arguments: &[&str]) {
        let (succeeded, printed) = self.run(tool, arguments);
        // A newer Verilator always ends with its statistics.
        let is_report =
            |line: &str| line.starts_with("- Verilator: ") || line.starts_with("- V e r i l a t i o n");
        assert!(
            succeeded && printed.lines().all(is_report),
            "{tool} on {}{printed}",
            self.read("machine.toml")
        );
    }

    /// Holds that Yosys runs `script` on the whole machine with no warning.
    #[track_caller]
    fn satisfies_yosys(&self, script: &str) {
        self.is_silent("yosys", &["-q", "-p", &format!("read_verilog {}; {script}", self.verilog.join(" "))]);
    }
}
