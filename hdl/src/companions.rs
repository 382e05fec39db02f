//! The files that go with the Verilog, for the tools and the software around it.

use meshwright_isa::Machine;

use crate::{
    File,
    registers::{self, Entry},
};

/// The clock rate that the pipeline is drawn for.
const CLOCK_MHZ: f64 = 60.0;

pub(crate) fn files(machine: &Machine, verilog: &[File], top: &str) -> [File; 6] {
    let list =
        |before: &str| verilog.iter().map(|file| format!("{before}{}\n", file.name)).collect::<String>();
    let constraint = format!("create_clock -name clk -period {:.3} [get_ports clk]\n", 1000.0 / CLOCK_MHZ);
    [
        ("meshwright.f", list("")),
        ("meshwright.sdc", constraint),
        ("meshwright.h", header(machine)),
        ("meshwright.core", core(machine, &list("      - "), top)),
        ("meshwright_driver.h", include_str!("../c/driver.h").into()),
        ("meshwright_driver.c", include_str!("../c/driver.c").into()),
    ]
    .map(|(name, text)| File { name: name.to_string(), text })
}

fn header(machine: &Machine) -> String {
    let mut text = format!("/* The host port of {machine}. Written by Meshwright. */\n");
    text += "#ifndef MESHWRIGHT_H\n#define MESHWRIGHT_H\n\n/* This machine. */\n";
    for (name, value) in [
        ("IDENTITY", registers::IDENTITY_VALUE),
        ("VERSION", registers::VERSION_VALUE),
        ("HARDWARE_HASH", machine.hardware_hash()),
    ] {
        text += &format!("#define MESHWRIGHT_{name} {value:#x}u\n");
    }
    for (name, value) in [
        ("ROWS", machine.rows),
        ("COLS", machine.cols),
        ("WORD_BITS", machine.word_bits),
        ("REGISTERS", machine.registers),
        ("PROGRAM_WORDS", machine.program_words),
    ] {
        text += &format!("#define MESHWRIGHT_{name} {value}u\n");
    }
    for (title, prefix, entries) in [
        ("Byte addresses of the 32-bit registers.", "REG", registers::ALL),
        ("Commands.", "COMMAND", registers::command::ALL),
        ("Status bits.", "STATUS", registers::status::ALL),
        ("Further addresses of meshwright_mapped.", "MAPPED", registers::mapped::ALL),
    ] {
        text += &format!("\n/* {title} */\n");
        for Entry { name, value, summary } in entries {
            text += &format!("#define MESHWRIGHT_{prefix}_{name} {value:#04x}u /* {summary} */\n");
        }
    }
    text + "\n#endif\n"
}

fn core(machine: &Machine, files: &str, top: &str) -> String {
    let Machine { network, rows, cols, word_bits, .. } = machine;
    let version = env!("CARGO_PKG_VERSION");
    format!(
        "CAPI=2:
name: ::meshwright_{network}_{rows}x{cols}_w{word_bits}:{version}
description: A SIMD array, {machine}

filesets:
  rtl:
    file_type: verilogSource
    files:
{files}
targets:
  default:
    filesets: [rtl]
    toplevel: {top}
  lint:
    filesets: [rtl]
    toplevel: {top}
    default_tool: verilator
    tools:
      verilator:
        mode: lint-only
        verilator_options: [-Wall]
"
    )
}
