//! A self-checking Verilog bench, for any simulator.

use meshwright_hdl::registers::{self as map, command, status};
use meshwright_isa::{Image, Plane, Reg, Stop, hex_listing};
use meshwright_sim::Options;

use crate::RtlError;
use crate::host::OVERHEAD_CYCLES;

pub(crate) const BENCH_FILE: &str = "meshwright_bench.v";

/// For each plane its register's number and then its words, one to a line.
fn planes_listing(planes: &[Plane]) -> String {
    let mut text =
        String::from("// For each register: its number, then its word in each PE, in row-major order.\n");
    for Plane { register, words } in planes {
        text += &format!("{:08x} // {register}\n", register.0);
        text.extend(words.iter().map(|word| format!("{word:08x}\n")));
    }
    // `$readmemh` needs a memory of at least one word.
    text + "00000000 // the end\n"
}

/// The names and texts of a bench and its memory files, to be put beside the machine's Verilog.
///
/// The bench loads the program and `inputs` through the host port, runs, and prints `PASS` if the stop, the
/// cycle count and the registers in `read` are what the model gives, else `FAIL`, with a status that is not 0.
/// It loads nothing else, so
/// in a four-state simulator a result that depends on an unwritten register is unknown, and fails.
pub fn self_checking_bench(
    image: &Image,
    inputs: &[Plane],
    read: &[Reg],
    options: &Options,
) -> Result<Vec<(String, String)>, RtlError> {
    let outcome = meshwright_sim::run(image, inputs, read, options)?;
    let (bits, code) = match outcome.stop {
        Stop::Halt => (status::HALTED, 0),
        Stop::Trap(code) => (status::TRAPPED, code),
    };
    let sizes = [
        ("WORD_BITS", u64::from(image.machine.word_bits)),
        ("PES", image.machine.pes() as u64),
        ("INSTRUCTIONS", image.program.len() as u64),
        ("INPUTS", inputs.len() as u64),
        ("OUTPUTS", read.len() as u64),
    ];
    let expected = [
        ("EXPECTED_HASH", image.machine.hardware_hash().into()),
        ("EXPECTED_STATUS", bits.into()),
        ("EXPECTED_TRAP_CODE", code.into()),
        ("EXPECTED_CYCLES", outcome.cycles),
        ("PATIENCE", OVERHEAD_CYCLES),
    ];
    let template = include_str!("bench.v");
    let mut constants: Vec<String> =
        sizes.iter().map(|(name, value)| format!("localparam {name} = {value};")).collect();
    constants.extend(expected.iter().map(|(name, value)| format!("localparam [63:0] {name} = 64'd{value};")));
    for (prefix, bits, entries) in [("ADDRESS_", 8, map::ALL), ("COMMAND_", 32, command::ALL)] {
        let named = entries.iter().map(|entry| (format!("{prefix}{}", entry.name), entry.value));
        let used = named.filter(|(name, _)| template.contains(name));
        let declared = |(name, value)| format!("localparam [{}:0] {name} = {bits}'h{value:02x};", bits - 1);
        constants.extend(used.map(declared));
    }
    let files = [
        (BENCH_FILE, template.replace("// CONSTANTS", &constants.join("\n    "))),
        ("program.hex", hex_listing(image)),
        ("inputs.hex", planes_listing(inputs)),
        ("expected.hex", planes_listing(&outcome.planes)),
    ];
    Ok(files.map(|(name, text)| (name.to_string(), text)).into())
}
