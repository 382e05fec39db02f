//! A program as a C header, for the driver. It includes nothing of the driver, so it suits any prefix.

use std::collections::BTreeMap;

use meshwright_isa::{Image, ImageError, Layout};

use crate::prefix::{IDENTIFIER_RULE, starts_identifiers};

/// A C header with the instructions of `image`, its machine's hash, and where each input and output lives.
///
/// Its names start with `name`. The driver refuses more than `max_records` records.
pub fn program_header(image: &Image, name: &str, max_records: usize) -> Result<String, ImageError> {
    if !starts_identifiers(name) {
        let message = format!("`{:.80}` cannot start a name in C", name.escape_debug().to_string());
        return Err(ImageError { message, help: format!("give --name: {IDENTIFIER_RULE}") });
    }
    let (machine, capitals) = (&image.machine, name.to_uppercase());
    let column_bits = match image.layout {
        Layout::RowMajor => !(machine.fold - 1),
        Layout::Shuffled => machine.shape().index(0, u32::MAX) * machine.fold,
    };
    let (numbers, table) = ports(image, &capitals)?;
    let code: String = image
        .program
        .iter()
        .map(|instruction| format!("    UINT64_C({:#018x}),\n", instruction.encode()))
        .collect();
    Ok(format!(
        "/* A program for {machine}, {registers} registers, {program_words} program words. Written by Meshwright.
 *
 *     static const meshwright_program {name} = {capitals}_PROGRAM;
 */
#ifndef {capitals}_PROGRAM_H
#define {capitals}_PROGRAM_H

#include <stdint.h>

#define {capitals}_PROGRAM_HASH {hash:#x}u /* the machine's HARDWARE_HASH */
#define {capitals}_MAX_RECORDS {max_records}u /* of an input */
#define {capitals}_OUTPUT_ROWS {rows}u /* one for each PE and bank */

/* Inputs and outputs, as the driver takes them. */
{numbers}
#define {capitals}_PROGRAM {{ \\
    {capitals}_PROGRAM_HASH, {name}_instructions, {length}u, {name}_ports, {inputs}u /* inputs */, {outputs}u /* outputs */, \\
    {fold}u /* fold */, {column_bits:#x}u /* column bits */, {capitals}_MAX_RECORDS }}

/* The first register, the bits, and whether it is signed. Each further word is a fold of registers on. */
static const uint32_t {name}_ports[][3] = {{
{table}    {{0, 0, 0}},
}};

static const uint64_t {name}_instructions[] = {{
{code}}};

/* So that a file which uses only the macros gets no warning. */
enum {{ {name}_bytes = sizeof {name}_ports + sizeof {name}_instructions }};

#endif
",
        registers = machine.registers,
        program_words = machine.program_words,
        hash = machine.hardware_hash(),
        rows = machine.virtual_pes(),
        length = image.program.len(),
        inputs = image.inputs.len(),
        outputs = image.outputs.len(),
        fold = machine.fold,
    ))
}

/// A macro for each port's number, and its row of the table.
fn ports(image: &Image, capitals: &str) -> Result<(String, String), ImageError> {
    let inputs = image.inputs.iter().map(|port| ("IN", port));
    let outputs = image.outputs.iter().map(|port| ("OUT", port));
    let (mut numbers, mut table, mut taken) = (String::new(), String::new(), BTreeMap::new());
    for (number, (way, port)) in inputs.chain(outputs).enumerate() {
        let identifier = port.name.replace(|sign: char| !sign.is_ascii_alphanumeric(), "_").to_uppercase();
        let name = format!("{capitals}_{way}_{identifier}");
        if let Some(other) = taken.insert(name.clone(), &port.name) {
            let message = format!("`{other}` and `{}` would both be {name} in C", port.name);
            return Err(ImageError { message, help: "rename one".into() });
        }
        let kind = if port.signed { "signed" } else { "unsigned" };
        numbers += &format!("#define {name} {number}u /* {}-bit, {kind} */\n", port.bits);
        table +=
            &format!("    {{{}, {}, {}}}, /* {name} */\n", port.register, port.bits, u8::from(port.signed));
    }
    Ok((numbers, table))
}
