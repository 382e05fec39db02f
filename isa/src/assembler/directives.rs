//! The lines that start with a dot: all that an image holds besides its instructions.

use super::{Fault, fault, line::numbered, shown};
use crate::image::{NAME_RULE, check_ports, is_name};
use crate::{Image, Layout, Machine, Phase, Port};

pub(super) fn machine(settings: &[&str]) -> Result<Machine, Fault> {
    const HELP: &str =
        "set network, rows, cols, word_bits, registers, program_words, fold or erew, as in `rows=8, cols=8`";
    let mut machine = Machine::default();
    for setting in settings {
        let wrong = || (format!("{} is no setting of a machine", shown(setting)), HELP.to_string());
        let (key, value) = setting.split_once('=').ok_or_else(wrong)?;
        let field = match key.trim() {
            "network" => {
                machine.network =
                    value.trim().parse().map_err(|e: crate::MachineError| (wrong().0, e.help))?;
                continue;
            }
            "erew" => {
                machine.erew =
                    value.trim().parse().map_err(|_| (wrong().0, "erew is true or false".into()))?;
                continue;
            }
            "rows" => &mut machine.rows,
            "cols" => &mut machine.cols,
            "word_bits" => &mut machine.word_bits,
            "registers" => &mut machine.registers,
            "program_words" => &mut machine.program_words,
            "fold" => &mut machine.fold,
            _ => return Err(wrong()),
        };
        *field = value.trim().parse().map_err(|_| wrong())?;
    }
    machine.check().map_err(|error| (error.message, error.help))?;
    Ok(machine)
}

fn unquoted(text: &str) -> Result<String, Fault> {
    serde_json::from_str(text).or_else(|_| {
        fault(format!("{} is not text in quotes", shown(text)), "write it as in \"merge hulls\"")
    })
}

fn port(operands: &[&str]) -> Option<Port> {
    let [name, register, kind] = operands else { return None };
    let (signed, bits) =
        numbered('i', kind).map(|bits| (true, bits)).or(numbered('u', kind).map(|b| (false, b)))?;
    Some(Port { name: name.to_string(), register: numbered('r', register)?, bits, signed })
}

pub(super) fn apply(image: &mut Image, word: &str, operands: &[&str]) -> Result<(), Fault> {
    let malformed =
        |usage: &str| fault(format!("this `{word}` is malformed"), format!("write it as in `{usage}`"));
    match (word, operands) {
        (".input" | ".output", _) => {
            let Some(port) = port(operands) else { return malformed(&format!("{word} x, r0, i16")) };
            let ports = if word == ".input" { &mut image.inputs } else { &mut image.outputs };
            if ports.len() >= Machine::MAX_REGISTERS as usize {
                return fault("more ports than a machine has registers", "remove some");
            }
            ports.push(port);
            check_ports(&word[1..], ports, &image.machine).map_err(|error| (error.message, error.help))?;
        }
        (".layout", ["row-major"]) => image.layout = Layout::RowMajor,
        (".layout", ["shuffled"]) => image.layout = Layout::Shuffled,
        (".layout", _) => return malformed(".layout row-major` or `.layout shuffled"),
        (".phase", [name]) => {
            let start = image.program.len() as u32;
            image.phases.pop_if(|empty| empty.start == start);
            image.phases.push(Phase { name: unquoted(name)?, start });
        }
        (".phase", _) => return malformed(".phase \"sort\""),
        (".note", [key, _]) if !is_name(key) => {
            return fault(format!("{} cannot name a note", shown(key)), NAME_RULE);
        }
        (".note", [key, value]) => {
            if image.notes.insert(key.to_string(), unquoted(value)?).is_some() {
                return fault(format!("note {} is set twice", shown(key)), "keep one");
            }
        }
        (".note", _) => return malformed(".note author, \"text\""),
        _ => {
            let help = "use .machine, .layout, .input, .output, .phase or .note";
            return fault(format!("{} is no directive", shown(word)), help);
        }
    }
    Ok(())
}
