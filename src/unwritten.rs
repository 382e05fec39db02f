//! Finds where a program reads a PE register that nothing has written. The model gives 0 there, and hardware gives
//! whatever was left.
//!
//! The sequencer's work does not depend on the data, but for `bany` and `bnone`. So its paths are followed with
//! the real scalars and banks, and both ways at those two. A write under a mask counts as a write.

use std::collections::{BTreeMap, HashSet, VecDeque};

use meshwright_isa::{Image, Instruction, Machine, Op, Operand, Reg};

/// These bound the search, which a program need not end.
const MOST_STEPS: usize = 2_000_000;
const MOST_FORKS: usize = 10_000;
const MOST_WARNINGS: usize = 5;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Sequencer {
    address: u32,
    bank: u32,
    scalars: [u32; Machine::SCALARS as usize],
}

#[derive(Clone)]
struct Path {
    sequencer: Sequencer,
    written: Vec<bool>,
}

impl Sequencer {
    fn uniform(&self, instruction: &Instruction) -> u32 {
        match instruction.b {
            Operand::Imm(number) => number,
            Operand::Scalar(scalar) => self.scalars[usize::from(scalar.0)],
            Operand::Reg(_) => 0,
        }
    }

    /// Goes on as if no flag decided a branch. `mask` is one less than the count of registers.
    fn step(&mut self, instruction: &Instruction, mask: u32, program_words: u32) {
        let place = |field: u16| usize::from(field) % Machine::SCALARS as usize;
        let (d, a) = (self.scalars[place(instruction.d)], self.scalars[place(instruction.a)]);
        let (b, next) = (self.uniform(instruction), self.address + 1);
        self.scalars[place(instruction.d)] = match instruction.op {
            Op::Smov => b,
            Op::Sadd => a.wrapping_add(b),
            Op::Ssub => a.wrapping_sub(b),
            Op::Sand => a & b,
            Op::Sor => a | b,
            Op::Sxor => a ^ b,
            Op::Sshl => a.wrapping_shl(b),
            Op::Sshr => a.wrapping_shr(b),
            Op::Call => next,
            Op::Loop => d.wrapping_sub(1),
            _ => d,
        };
        let is_last_bank = self.bank == u32::from(instruction.d) & mask;
        self.address = match instruction.op {
            Op::Jump | Op::Call => b,
            Op::Ret => a % program_words,
            Op::Loop if d != 1 => b,
            Op::Beq if d == a => b,
            Op::Bne if d != a => b,
            Op::Blt if (d as i32) < a as i32 => b,
            Op::Bge if d as i32 >= a as i32 => b,
            Op::Next if !is_last_bank => b,
            _ => next,
        };
        self.bank = match instruction.op {
            Op::Bank => b & mask,
            Op::Next if is_last_bank => 0,
            Op::Next => (self.bank + 1) & mask,
            _ => self.bank,
        };
    }
}

/// Whether its result is the same whatever its sources hold.
fn ignores_sources(instruction: &Instruction) -> bool {
    match instruction.op {
        Op::Xor | Op::Sub | Op::Sbc | Op::Eq | Op::Ne => instruction.b == Operand::Reg(Reg(instruction.a)),
        Op::And | Op::Mul => instruction.b == Operand::Imm(0),
        _ => false,
    }
}

/// For each address that reads an unwritten register on some path, the first such register. A `halt` reads the outputs.
fn reads(image: &Image) -> BTreeMap<u32, Reg> {
    let (machine, outputs) = (&image.machine, image.output_registers());
    let mask = machine.registers - 1;
    let mut written = vec![false; machine.registers as usize];
    for register in image.inputs.iter().flat_map(|port| port.registers(machine)) {
        written[usize::from(register.0)] = true;
    }
    let mut paths = VecDeque::from([Path { sequencer: Sequencer::default(), written }]);
    let (mut found, mut forks, mut steps) = (BTreeMap::new(), HashSet::new(), 0..MOST_STEPS);
    while let Some(mut path) = paths.pop_front() {
        while let (Some(instruction), Some(_)) =
            (image.program.get(path.sequencer.address as usize), steps.next())
        {
            let Path { sequencer, written } = &mut path;
            let peeked = if instruction.op == Op::Peek { sequencer.uniform(instruction) } else { 0 };
            let in_bank = |Reg(number), bank: u32| Reg(((u32::from(number) ^ bank) & mask) as u16);
            let sources = instruction.sources().filter(|_| !ignores_sources(instruction));
            let sources = sources.map(|register| in_bank(register, sequencer.bank ^ peeked));
            let by_host = if instruction.op == Op::Halt { &outputs[..] } else { &[] };
            if let Some(register) =
                sources.chain(by_host.iter().copied()).find(|it| !written[usize::from(it.0)])
            {
                found.entry(sequencer.address).or_insert(register);
            }
            if let Some(register) = instruction.destination() {
                written[usize::from(in_bank(register, sequencer.bank).0)] = true;
            }
            match instruction.op {
                Op::Halt | Op::Trap => break,
                Op::Bany | Op::Bnone => {
                    if forks.len() < MOST_FORKS && forks.insert(sequencer.clone()) {
                        for address in [sequencer.uniform(instruction), sequencer.address + 1] {
                            let sequencer = Sequencer { address, ..sequencer.clone() };
                            paths.push_back(Path { sequencer, written: written.clone() });
                        }
                    }
                    break;
                }
                _ => sequencer.step(instruction, mask, machine.program_words),
            }
        }
    }
    found
}

/// Warnings of the first few places where `image` may read a register that nothing has written. The model gives 0
/// there, and hardware whatever was left.
pub fn unwritten_reads(image: &Image) -> Vec<String> {
    let found = reads(image);
    let warning = |(&address, register): (&u32, &Reg)| {
        let instruction = &image.program[address as usize];
        let read = match instruction.op {
            Op::Halt => {
                format!("at the halt of instruction {address}, the output in {register} may be unwritten")
            }
            _ => format!(
                "instruction {address}, `{instruction}`, may read {register} before anything writes it"
            ),
        };
        format!("{read}: the model gives 0, and hardware whatever was left")
    };
    let more = (found.len() > MOST_WARNINGS)
        .then(|| format!("{} more instructions may read unwritten registers", found.len() - MOST_WARNINGS));
    found.iter().take(MOST_WARNINGS).map(warning).chain(more).collect()
}
