//! The PEs that a page shows, where it puts them, and between which of them an instruction moves words.
//!
//! The wiring is asked of the model, by a program that moves each PE's name, so it is right for any network.

use std::collections::HashMap;

use meshwright_isa::{Feature, Image, Instruction, Machine, Op, Operand, Place, Plane, Reg};
use meshwright_sim::{Options, SimError, State, Walk};
use serde_json::{Value, json};

/// Of a larger base, the top left corner is shown.
const MOST_SIDE: u32 = 32;

/// The first and the last PE of the base below a PE, each in row-major order from 1. Nowhere is `[0, 0]`.
type Name = [u32; 2];

struct Pe {
    /// Its place in a plane of all the machine's PEs.
    lane: usize,
    place: Place,
    name: Name,
}

/// The part of a machine that is shown: the base in row-major order, and then the PEs above it.
pub struct Stage {
    machine: Machine,
    options: Options,
    pes: Vec<Pe>,
}

impl Stage {
    pub fn of(machine: &Machine, options: &Options) -> Result<Stage, SimError> {
        let mut stage = Stage { machine: *machine, options: options.clone(), pes: Vec::new() };
        let names = stage.names(None)?;
        let is_shown = |pe: &Pe| stage.position(pe.name[1]).iter().all(|&along| along < MOST_SIDE);
        let all =
            machine.places().zip(names).enumerate().map(|(lane, (place, name))| Pe { lane, place, name });
        stage.pes = all.filter(is_shown).collect();
        Ok(stage)
    }

    /// The column and the row of a part of a name.
    fn position(&self, number: u32) -> [u32; 2] {
        [(number - 1) % self.machine.cols, (number - 1) / self.machine.cols]
    }

    /// Every PE's own name, or the one that `link` brings it.
    fn names(&self, link: Option<Instruction>) -> Result<Vec<Name>, SimError> {
        let machine = Machine { word_bits: 32, fold: 1, program_words: 64, ..self.machine };
        let of = |op, d, a, b| Instruction { op, d, a, b: Operand::Imm(b) };
        let mut program = Vec::new();
        if machine.height() > 0 {
            program.extend([of(Op::Height, 2, 0, 0), of(Op::Mask, 0, 2, 0)]);
            program
                .extend([of(Op::Child, 0, 0, 0), of(Op::Child, 1, 1, 3)].repeat(machine.height() as usize));
            program.push(Instruction::bare(Op::Unmask));
        }
        program.extend(link.into_iter().flat_map(|link| [0, 1].map(|d| Instruction { d, a: d, ..link })));
        program.push(Instruction::bare(Op::Halt));

        let numbers = [0, 1].map(|d| Plane { register: Reg(d), words: (1..=machine.pes() as u32).collect() });
        let probe = Image::new(machine, program);
        let mut walk =
            Walk::new(&probe, &numbers, &Options { max_cycles: u64::MAX, ..self.options.clone() })?;
        while walk.stop().is_none() {
            walk.step()?;
        }
        let (firsts, lasts) =
            (walk.read_all(State::Register(Reg(0)))?, walk.read_all(State::Register(Reg(1)))?);
        Ok(firsts.into_iter().zip(lasts).map(Into::into).collect())
    }

    /// Of a word for each of the machine's PEs, those that are shown.
    pub fn shown(&self, words: &[u32]) -> Vec<u32> {
        self.pes.iter().map(|pe| words[pe.lane]).collect()
    }

    /// For each PE, the one that `link` has it read, counted from 1; 0 if that is none that is shown.
    pub fn sources(&self, link: Instruction) -> Result<Vec<u32>, SimError> {
        let numbers: HashMap<_, _> = self.pes.iter().map(|pe| pe.name).zip(1..).collect();
        let brought = self.names(Some(link))?;
        Ok(self.pes.iter().map(|pe| numbers.get(&brought[pe.lane]).copied().unwrap_or(0)).collect())
    }

    /// As [`Self::sources`], for the `fetch` or `store` that `walk` has just run.
    pub fn sources_on_crossbar(&self, op: Op, walk: &mut Walk) -> Result<Vec<u32>, SimError> {
        let (flags, active, aims) =
            (walk.read(State::Flag)?, walk.read(State::Active)?, walk.read(State::Aim)?);
        let index = |pe: &Pe| self.machine.shape().index(pe.place.row, pe.place.col);
        let by_index: HashMap<_, _> = self.pes.iter().map(index).zip(0..).collect();
        let mut sources = vec![0; self.pes.len()];
        for (at, pe) in self.pes.iter().enumerate().filter(|(_, pe)| flags[pe.lane] & active[pe.lane] == 1) {
            if let Some(&target) = by_index.get(&aims[pe.lane]) {
                let (from, to) = if op == Op::Store { (at, target) } else { (target, at) };
                sources[to] = from as u32 + 1;
            }
        }
        Ok(sources)
    }

    pub fn json(&self) -> Result<Value, SimError> {
        let Stage { machine, pes, .. } = self;
        let pe = |Pe { place, name, .. }: &Pe| {
            let [first, last] = name.map(|number| self.position(number));
            let [x, y] = [0, 1].map(|k| f64::from(first[k] + last[k]) / 2.0);
            let name = match place.height {
                0 => format!("{place}, index {}", machine.shape().index(place.row, place.col)),
                _ => place.to_string(),
            };
            json!({"x": x, "y": y, "name": name, "height": place.height})
        };
        let parent =
            |tree| self.sources(Instruction { b: Operand::Imm(tree), ..Instruction::bare(Op::Parent) });
        let parents = if machine.height() > 0 { vec![parent(0)?, parent(1)?] } else { Vec::new() };
        Ok(json!({
            "rows": machine.rows.min(MOST_SIDE),
            "cols": machine.cols.min(MOST_SIDE),
            "whole": pes.len() == machine.all_pes(),
            "links": machine.network.has(Feature::Links),
            "parents": parents,
            "pes": pes.iter().map(pe).collect::<Value>(),
        }))
    }
}
