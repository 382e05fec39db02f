//! Which registers the host moves for a run, and how long that takes.

use crate::{Image, Port, Reg};

const FIRST_BANK_INPUTS: &str = "first_bank_inputs";
const FIRST_BANK_OUTPUTS: &str = "first_bank_outputs";

impl Image {
    /// Notes the ports of which only bank 0 matters, so that the host need not move their other banks. A host that
    /// moves them all the same gets the same answer.
    pub fn note_first_bank_ports(&mut self, input: impl Fn(&str) -> bool, output: impl Fn(&str) -> bool) {
        let names = |ports: &[Port], is_wanted: &dyn Fn(&str) -> bool| {
            let names = ports.iter().map(|port| port.name.as_str()).filter(|name| is_wanted(name));
            names.collect::<Vec<_>>().join(" ")
        };
        let notes = [
            (FIRST_BANK_INPUTS, names(&self.inputs, &input)),
            (FIRST_BANK_OUTPUTS, names(&self.outputs, &output)),
        ];
        for (key, names) in notes.into_iter().filter(|(_, names)| !names.is_empty() && self.machine.fold > 1)
        {
            self.notes.insert(key.into(), names);
        }
    }

    /// The registers of `port` that are moved, each with its bank and the number of its word.
    fn moved(&self, note: &str, port: &Port) -> impl Iterator<Item = (Reg, usize, usize)> + use<> {
        let fold = self.machine.fold as usize;
        let is_noted =
            self.notes.get(note).is_some_and(|names| names.split(' ').any(|name| name == port.name));
        let registers = port.registers(&self.machine).enumerate().step_by(if is_noted { fold } else { 1 });
        registers.map(move |(at, register)| (register, at % fold, at / fold))
    }

    pub(crate) fn loaded(&self, input: &Port) -> impl Iterator<Item = (Reg, usize, usize)> + use<> {
        self.moved(FIRST_BANK_INPUTS, input)
    }

    pub(crate) fn unloaded(&self, output: &Port) -> impl Iterator<Item = (Reg, usize, usize)> + use<> {
        self.moved(FIRST_BANK_OUTPUTS, output)
    }

    /// The cycles in which the streams carry the inputs in and the outputs out, if neither stalls: one for each word.
    pub fn transfer_cycles(&self) -> u64 {
        let planes =
            self.inputs.iter().flat_map(|port| self.loaded(port)).count() + self.output_registers().len();
        planes as u64 * self.machine.pes() as u64
    }
}
