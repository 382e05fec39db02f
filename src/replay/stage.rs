//! The PEs that a page shows, where it puts them, and between which of them an instruction moves words.

use meshwright::isa::{Feature, Image, Instruction, Machine, Op, Plane, Reg};
use meshwright::sim::{self, Options};
use serde_json::{Value, json};

use crate::failure::Result;

/// Of a larger mesh, the top left corner is shown.
const MOST_SIDE: u32 = 32;

/// The part of a machine that is shown.
pub struct Stage {
    machine: Machine,
    rows: u32,
    cols: u32,
    /// The place in a plane of each PE that is shown, in ascending order.
    pub shown: Vec<usize>,
}

impl Stage {
    pub fn of(machine: &Machine) -> Stage {
        let (rows, cols) = (machine.rows.min(MOST_SIDE), machine.cols.min(MOST_SIDE));
        let shown = (0..rows).flat_map(|row| (0..cols).map(move |col| (row * machine.cols + col) as usize));
        Stage { machine: *machine, rows, cols, shown: shown.collect() }
    }

    /// For each PE that is shown: 0, or 1 more than the number of the shown PE that a link instruction reads.
    ///
    /// The model is asked, by moving each PE's own number, so this holds for any network.
    pub fn sources(&self, instruction: Instruction, options: &Options) -> Result<Vec<u32>> {
        let machine = Machine { word_bits: 32, fold: 1, ..self.machine };
        let mut numbers = Plane { register: Reg(0), words: vec![0; machine.pes()] };
        (1..).zip(&self.shown).for_each(|(number, &pe)| numbers.words[pe] = number);
        let probe =
            Image::new(machine, vec![Instruction { d: 1, a: 0, ..instruction }, Instruction::bare(Op::Halt)]);
        let moved = sim::run(&probe, &[numbers], &[Reg(1)], options)?.planes.remove(0).words;
        Ok(self.shown.iter().map(|&pe| moved[pe]).collect())
    }

    pub fn json(&self) -> Value {
        let machine = &self.machine;
        let pe = |&pe: &usize| {
            let (row, col) = (pe as u32 / machine.cols, pe as u32 % machine.cols);
            let name = format!("row {row}, column {col}, index {}", machine.shape().index(row, col));
            json!({"x": col, "y": row, "name": name})
        };
        json!({
            "rows": self.rows,
            "cols": self.cols,
            "whole": self.shown.len() == machine.pes(),
            "links": machine.network.has(Feature::Links),
            "pes": self.shown.iter().map(pe).collect::<Value>(),
        })
    }
}
