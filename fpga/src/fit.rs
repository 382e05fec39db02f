//! Whether a machine fits a board, from its description alone.

use std::cmp::Reverse;

use meshwright_isa::{Feature, Machine};

use crate::board::{Board, Resources};
use crate::error::{Error, Result};

/// The depths and widths that a block RAM can take.
const RAM_SHAPES: [(u32, u32); 6] = [(16384, 1), (8192, 2), (4096, 4), (2048, 9), (1024, 18), (512, 36)];

/// The bridge's request and reply.
const BRIDGE_RAMS: u64 = 2;

/// The sequencer, the host port and the bridge.
const SHARED_LUTS: u64 = 2300;

/// For each bit of a PE's word, with switched buses. On an ECP5 the RAMs or the multipliers run out first.
const LUTS_A_BIT: u64 = 20;

pub(crate) fn block_rams(words: u32, bits: u32) -> u64 {
    let blocks = RAM_SHAPES.map(|(depth, width)| words.div_ceil(depth) * bits.div_ceil(width));
    blocks.into_iter().fold(u32::MAX, u32::min).into()
}

/// RAMs are counted as if no bit of an instruction went unused; LUTs are a fit to what Yosys gives.
fn needs(machine: &Machine) -> Resources {
    let pes = machine.all_pes() as u64;
    let lanes = meshwright_hdl::pes_per_ram(machine);
    // A LUT4 gates two words' bits, and a third of one more gathers them.
    let crossbar = if machine.network.has(Feature::Crossbar) { pes * pes * 2 / 3 } else { 0 };
    Resources {
        luts: SHARED_LUTS + (pes * LUTS_A_BIT + crossbar) * u64::from(machine.word_bits),
        block_rams: 2 * pes.div_ceil(lanes.into()) * block_rams(machine.registers, lanes * machine.word_bits)
            + block_rams(machine.program_words, 64)
            + BRIDGE_RAMS,
        multipliers: pes * if machine.word_bits > 16 { 4 } else { 1 },
    }
}

impl Board {
    /// Each resource that runs out.
    fn shortages(&self, machine: &Machine) -> Vec<String> {
        let (needs, has) = (needs(machine), self.resources);
        [
            ("", needs.multipliers, "multipliers", has.multipliers),
            ("", needs.block_rams, "block RAMs", has.block_rams),
            ("about ", needs.luts, "LUTs", has.luts),
        ]
        .into_iter()
        .filter(|(_, needs, _, has)| needs > has)
        .map(|(about, needs, name, has)| format!("{about}{needs} {name} of its {has}"))
        .collect()
    }

    /// Whether `machine` fits.
    pub fn holds(&self, machine: &Machine) -> bool {
        self.shortages(machine).is_empty()
    }

    /// `machine` with these memories, and for each that is `None` a size that fills whole RAM blocks: 1,024
    /// registers (2,048 of 8 bits) and 16,384 program words, or as near to those as the chip allows. Where the
    /// PEs are too many for that, they get fewer registers and share their RAMs.
    pub fn with_memories(
        &self,
        machine: Machine,
        registers: Option<u32>,
        program_words: Option<u32>,
    ) -> Machine {
        let depths: &[&[u32]] = match machine.word_bits {
            8 => &[&[2048], &[1024, 512]],
            16 => &[&[1024], &[512]],
            _ => &[&[1024, 512]],
        };
        let mut choices = Vec::new();
        for counts in depths {
            for words in [16384, 8192, 4096, 2048, 1024, 512] {
                choices.extend(counts.iter().map(|&count| Machine {
                    registers: registers.unwrap_or(count),
                    program_words: program_words.unwrap_or(words),
                    ..machine
                }));
            }
        }
        *choices.iter().find(|choice| self.holds(choice)).unwrap_or(&choices[0])
    }

    /// Refuses a machine that does not fit, and names one that does.
    pub(crate) fn check(&self, machine: &Machine) -> Result<()> {
        let shortages = self.shortages(machine);
        if shortages.is_empty() {
            return Ok(());
        }
        let Machine { rows, cols, word_bits, registers, program_words, .. } = self.nearest(*machine);
        Err(Error::bad_input(
            format!("{machine} does not fit {}: it needs {}", self.name, shortages.join(" and ")),
            format!(
                "this fits: --mesh {rows}x{cols} --word-bits {word_bits} --registers {registers} \
                 --program-words {program_words}"
            ),
        ))
    }

    /// The most PEs that fit within the mesh of `machine`, with each side as it is or a power of two. The memories'
    /// sizes are given up first.
    fn nearest(&self, machine: Machine) -> Machine {
        let sides = |side: u32| (0..=side.ilog2()).map(|bits| 1 << bits).chain([side]);
        let mut meshes: Vec<_> =
            sides(machine.rows).flat_map(|rows| sides(machine.cols).map(move |cols| (rows, cols))).collect();
        meshes.retain(|&(rows, cols)| machine.network.base_around(rows, cols) == (rows, cols));
        meshes.sort_by_key(|&(rows, cols)| (Reverse(rows * cols), rows + cols, rows));
        let memories = [Some(machine.registers), None]
            .map(|registers| [(registers, Some(machine.program_words)), (registers, None)])
            .concat();
        let mut choices = meshes.into_iter().flat_map(|(rows, cols)| {
            let smaller = Machine { rows, cols, ..machine };
            memories.iter().map(move |&(registers, words)| self.with_memories(smaller, registers, words))
        });
        choices.find(|choice| self.holds(choice)).expect("one PE fits the smallest chip")
    }
}
