//! Encodes: gives labels their addresses and ports their registers, and builds the image.

use meshwright_isa::{Image, Machine, Operand, Phase, Port};
use rustc_hash::FxHashMap;

use super::Line;
use crate::CompileError;
use crate::ir::{PortInfo, Program};
use crate::options::RANGE_CHECKS_NOTE;

pub fn run(lines: &[Line], program: &Program, machine: &Machine) -> Result<Image, CompileError> {
    let (mut addresses, mut codes) = (FxHashMap::default(), Vec::new());
    for line in lines {
        match line {
            Line::Label(label) => drop(addresses.insert(*label, codes.len() as u32)),
            Line::Code(code) => codes.push(code),
        }
    }
    if codes.len() > machine.program_words as usize {
        return Err(CompileError::ProgramWords {
            needed: codes.len() as u32,
            available: machine.program_words,
        });
    }

    let mut image = Image::new(*machine, Vec::new());
    for stretch in codes.chunk_by(|one, next| one.phase == next.phase) {
        let name = program.phases[stretch[0].phase.0 as usize].clone();
        image.phases.push(Phase { name, start: image.program.len() as u32 });
        for code in stretch {
            let b = code.target.map_or(code.instruction.b, |label| Operand::Imm(addresses[&label]));
            image.program.push(meshwright_isa::Instruction { b, ..code.instruction });
        }
    }
    image.layout = program.layout;
    if !program.range_checks.is_empty() {
        image.notes.insert(RANGE_CHECKS_NOTE.into(), program.range_checks.join(";"));
    }
    image.inputs = ports(&program.inputs, machine);
    image.outputs = ports(&program.outputs, machine);
    image.check().map_err(|error| CompileError::kernel(error.message, error.help))?;
    Ok(image)
}

/// Ports lie one after another from register 0, as allocation passes them.
fn ports(infos: &[PortInfo], machine: &Machine) -> Vec<Port> {
    let mut next = 0;
    let place = |info: &PortInfo| {
        let (bits, signed) = (info.range.bits().max(1), info.range.is_signed());
        let port = Port { name: info.name.clone(), register: next as u16, bits, signed };
        next += port.words(machine) * machine.fold as usize;
        port
    };
    infos.iter().map(place).collect()
}
