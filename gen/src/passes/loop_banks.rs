//! Folding, second half: register N becomes the K registers from N·K on, and each stretch of PE code
//! becomes a loop over those K banks. So the program's length does not grow with the fold.

use meshwright_isa::{FieldA, FieldD, Instruction, Machine, Op as MachineOp, Operand};

use super::{Code, Line};
use crate::ir::Names;

pub fn run(mut lines: Vec<Line>, names: &mut Names, machine: &Machine) -> Vec<Line> {
    if machine.fold == 1 {
        return lines;
    }
    for line in &mut lines {
        if let Line::Code(code) = line {
            spread_registers(&mut code.instruction, machine.fold as u16);
        }
    }
    let in_each_bank = |line: &Line| matches!(line, Line::Code(code) if code.in_each_bank);
    let mut looped = Vec::new();
    for stretch in lines.chunk_by(|one, next| in_each_bank(one) && in_each_bank(next)) {
        match stretch[stretch.len() - 1] {
            Line::Code(last) if last.in_each_bank => {
                let again = names.label();
                let next = Instruction { d: machine.fold as u16 - 1, ..Instruction::bare(MachineOp::Next) };
                looped.push(Line::Label(again));
                looped.extend(stretch);
                looped.push(Line::Code(Code {
                    instruction: next,
                    target: Some(again),
                    in_each_bank: false,
                    ..last
                }));
            }
            other => looped.push(other),
        }
    }
    looped
}

fn spread_registers(instruction: &mut Instruction, fold: u16) {
    let spec = instruction.op.spec();
    if spec.d == FieldD::Reg {
        instruction.d *= fold;
    }
    if spec.a == FieldA::Reg {
        instruction.a *= fold;
    }
    if let Operand::Reg(reg) = &mut instruction.b {
        reg.0 *= fold;
    }
}
