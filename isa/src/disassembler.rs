//! An image as text.

use std::collections::BTreeSet;

use crate::{FieldB, Image, Instruction, Layout, Machine, Operand, Port};

/// Text in quotes, escaped as in JSON so that it stays on its line.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn port_line(role: &str, port: &Port) -> String {
    format!(".{role} {}, r{}, {}{}", port.name, port.register, if port.signed { 'i' } else { 'u' }, port.bits)
}

/// The assembler refuses a number that is too wide for the PEs, which would only cut it.
fn within_word(instruction: Instruction, machine: &Machine) -> Instruction {
    let least = u32::MAX << (machine.word_bits - 1);
    match instruction.b {
        Operand::Imm(value) if instruction.op.spec().b == FieldB::Any && value < least => {
            Instruction { b: Operand::Imm(value & machine.word_mask()), ..instruction }
        }
        _ => instruction,
    }
}

/// Assembly text that assembles to the same image, but for bits of a number that the PEs ignore.
pub fn disassemble(image: &Image) -> String {
    let Machine { network, rows, cols, word_bits, registers, program_words, fold, erew } = image.machine;
    let erew = if erew { ", erew=true" } else { "" };
    let mut lines = vec![
        format!(
            ".machine network={network}, rows={rows}, cols={cols}, word_bits={word_bits}, \
             registers={registers}, program_words={program_words}, fold={fold}{erew}"
        ),
        format!(".layout {}", if image.layout == Layout::Shuffled { "shuffled" } else { "row-major" }),
    ];
    lines.extend(image.notes.iter().map(|(key, value)| format!(".note {key}, {}", quoted(value))));
    lines.extend(image.inputs.iter().map(|port| port_line("input", port)));
    lines.extend(image.outputs.iter().map(|port| port_line("output", port)));

    let targets: BTreeSet<u32> = image.program.iter().filter_map(Instruction::target).collect();
    let mut phases = image.phases.iter().peekable();
    for (address, instruction) in (0..).zip(&image.program) {
        if let Some(phase) = phases.next_if(|phase| phase.start == address) {
            lines.push(format!("\n.phase {}", quoted(&phase.name)));
        }
        if targets.contains(&address) {
            lines.push(format!("L{address}:"));
        }
        lines.push(format!("    {}", within_word(*instruction, &image.machine)));
    }
    lines.join("\n") + "\n"
}

/// The instruction words in hexadecimal, one to a line, as Verilog's `$readmemh` takes them.
pub fn hex_listing(image: &Image) -> String {
    image.program.iter().map(|instruction| format!("{:016x}\n", instruction.encode())).collect()
}
