//! Assembly text to an image.

mod directives;
mod line;

use std::collections::HashMap;

use crate::message::shown;
use crate::{FieldA, FieldB, FieldD, Image, Instruction, Machine, MachineError, Op, Operand, Reg, ScalarReg};
use line::{Line, number, numbered};

/// Assembly that cannot be assembled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[error("{message}")]
pub struct AssemblyError {
    /// The file, the line, and what is wrong there.
    pub message: String,
    /// How to fix it.
    #[help]
    pub help: String,
}

/// What is wrong and how to fix it, before the place is known.
type Fault = (String, String);

fn fault<T>(message: impl Into<String>, help: impl Into<String>) -> Result<T, Fault> {
    Err((message.into(), help.into()))
}

/// Assembles `text`; `name` stands for its file in messages.
///
/// `choose_machine` is given the machine of the text's `.machine` line, if it has one, and returns the
/// machine to assemble for.
pub fn assemble(
    name: &str,
    text: &str,
    choose_machine: impl FnOnce(Option<Machine>) -> Result<Machine, MachineError>,
) -> Result<Image, AssemblyError> {
    let at = |number: usize| {
        move |(why, help): Fault| AssemblyError { message: format!("{name}, line {number}: {why}"), help }
    };
    let whole = |why: String, help| AssemblyError { message: format!("{name}: {why}"), help };
    let lines = || (1..).zip(text.strip_prefix('\u{feff}').unwrap_or(text).lines().map(line::split));

    let (mut labels, mut stated, mut address) = (HashMap::new(), None, 0);
    for (number, line) in lines() {
        if let Some(label) = line.labels.iter().find(|&&label| labels.insert(label, address).is_some()) {
            return Err(at(number)((format!("label {} is set twice", shown(label)), "rename one".into())));
        }
        match line.word {
            Some(".machine") if stated.is_some() => {
                return Err(at(number)(("a second `.machine`".into(), "keep one".into())));
            }
            Some(".machine") => stated = Some(directives::machine(&line.operands).map_err(at(number))?),
            Some(word) if !word.starts_with('.') => address += 1,
            _ => {}
        }
    }
    let machine = choose_machine(stated)
        .and_then(|machine| machine.check().map(|()| machine))
        .map_err(|error| whole(error.message, error.help))?;

    let mut image = Image::new(machine, Vec::new());
    for (number, Line { word, operands, .. }) in lines() {
        match word {
            None | Some(".machine") => Ok(()),
            Some(word) if word.starts_with('.') => directives::apply(&mut image, word, &operands),
            Some(word) => {
                instruction(word, &operands, &labels, address, &machine).map(|i| image.program.push(i))
            }
        }
        .map_err(at(number))?;
    }
    image.check().map_err(|error| whole(error.message, error.help))?;
    Ok(image)
}

fn instruction(
    word: &str,
    operands: &[&str],
    labels: &HashMap<&str, u32>,
    length: u32,
    machine: &Machine,
) -> Result<Instruction, Fault> {
    let Some(op) = Op::from_mnemonic(word) else {
        let start: String = word.chars().take(16).collect();
        let nearest = Op::ALL.iter().min_by_key(|op| strsim::osa_distance(&start, op.spec().mnemonic));
        let help = format!("the nearest is `{}`", nearest.map(|op| op.usage()).unwrap_or_default());
        return fault(format!("{} is no instruction", shown(word)), help);
    };
    let spec = op.spec();
    let usage = || format!("write `{}`", op.usage());
    let wanted = op.operand_names().count();
    if operands.len() != wanted {
        return fault(format!("`{word}` takes {wanted} operands, not {}", operands.len()), usage());
    }
    let mut operands = operands.iter().copied();
    let mut next = || operands.next().unwrap_or_default();
    let wrong = |text: &str, what: &str| (format!("{} is not {what}", shown(text)), usage());
    let reg = |text| numbered('r', text).ok_or_else(|| wrong(text, "a PE register, such as r0"));
    let scalar = |text| numbered('s', text).ok_or_else(|| wrong(text, "a scalar register, such as s0"));

    let d = match spec.d {
        FieldD::None => 0,
        FieldD::Reg => reg(next())?,
        FieldD::Number => {
            let text = next();
            number(text).and_then(|value| value.try_into().ok()).ok_or_else(|| wrong(text, "a bank"))?
        }
        FieldD::ScalarOut | FieldD::ScalarIn | FieldD::ScalarInOut => scalar(next())?,
    };
    let a = match spec.a {
        FieldA::None => 0,
        FieldA::Reg => reg(next())?,
        FieldA::Scalar => scalar(next())?,
    };
    let text = next();
    let b = match (spec.b, numbered('r', text), numbered('s', text), number(text)) {
        (FieldB::None, ..) => Operand::Imm(0),
        (FieldB::Target, ..) => match labels.get(text) {
            Some(&address) if address < length => Operand::Imm(address),
            Some(_) => {
                return fault(format!("no instruction follows {}", shown(text)), "put `halt` after it");
            }
            None => return fault(format!("there is no label {}", shown(text)), "set it, as in `again:`"),
        },
        (FieldB::Any, Some(reg), ..) => Operand::Reg(Reg(reg)),
        (_, _, Some(scalar), _) => Operand::Scalar(ScalarReg(scalar)),
        (field, _, _, Some(value)) => {
            immediate(value, if field == FieldB::Any { machine.word_bits } else { 32 })?
        }
        (FieldB::Any, ..) => return Err(wrong(text, "a register or a number")),
        (FieldB::Uniform, ..) => return Err(wrong(text, "a scalar register or a number")),
    };
    let instruction = Instruction { op, d, a, b };
    instruction
        .check(machine)
        .map_err(|why| (why, "fix the line, or change --network or --registers".into()))?;
    Ok(instruction)
}

fn immediate(value: i64, bits: u32) -> Result<Operand, Fault> {
    let (least, most) = (-(1 << (bits - 1)), (1 << bits) - 1);
    if (least..=most).contains(&value) {
        return Ok(Operand::Imm(value as u32));
    }
    fault(format!("{value} does not fit {bits} bits"), format!("give a number from {least} to {most}"))
}

impl Op {
    fn operand_names(self) -> impl Iterator<Item = &'static str> {
        let spec = self.spec();
        let d = match spec.d {
            FieldD::None => None,
            FieldD::Reg => Some("rD"),
            FieldD::Number => Some("number"),
            FieldD::ScalarOut | FieldD::ScalarIn | FieldD::ScalarInOut => Some("sD"),
        };
        let a = match spec.a {
            FieldA::None => None,
            FieldA::Reg => Some("rA"),
            FieldA::Scalar => Some("sA"),
        };
        let b = match spec.b {
            FieldB::None => None,
            FieldB::Any => Some("rB/sB/number"),
            FieldB::Uniform => Some("sB/number"),
            FieldB::Target => Some("label"),
        };
        [d, a, b].into_iter().flatten()
    }

    /// How it is written, as in `shl rD, rA, sB/number`.
    pub fn usage(self) -> String {
        format!("{} {}", self.spec().mnemonic, self.operand_names().collect::<Vec<_>>().join(", "))
            .trim_end()
            .into()
    }
}
