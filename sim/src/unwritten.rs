//! Finds where a program reads a PE register that nothing has written. The model gives 0 there, and hardware gives
//! whatever was left.
//!
//! The sequencer's work does not depend on the data, but for `bany` and `bnone`. So its paths are followed with
//! the real scalars and banks, and both ways at those two. A write under a mask counts as a write.

use std::collections::{BTreeMap, HashSet, VecDeque};

use meshwright_isa::{Image, Instruction, Op, Operand, Reg};

use crate::sequencer::{Order, Pes, Position, Sequencer};

/// These bound the search, which a program need not end.
const MOST_STEPS: usize = 2_000_000;
const MOST_FORKS: usize = 10_000;
const MOST_WARNINGS: usize = 5;

#[derive(Clone)]
struct Path {
    position: Position,
    written: Vec<bool>,
}

/// PEs that do nothing, and whether one is to have its flag set.
struct Idle(bool);

impl Pes for Idle {
    fn take(&mut self, _: &Order, _: u64) {}

    fn any_flagged(&mut self) -> bool {
        self.0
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
    let mut sequencer = Sequencer::new(image, u64::MAX);
    let mut paths = VecDeque::from([Path { position: sequencer.position(), written }]);
    let (mut found, mut forks, mut steps) = (BTreeMap::new(), HashSet::new(), 0..MOST_STEPS);
    while let Some(Path { position, mut written }) = paths.pop_front() {
        sequencer.resume(position);
        while steps.next().is_some() {
            let (order, bank) = (sequencer.upcoming(), sequencer.bank);
            let instruction = &image.program[order.address as usize];
            let peeked = if order.op == Op::Peek { order.word } else { 0 };
            let in_bank = |Reg(number), bank: u32| Reg(((u32::from(number) ^ bank) & mask) as u16);
            let sources = instruction.sources().filter(|_| !ignores_sources(instruction));
            let sources = sources.map(|register| in_bank(register, bank ^ peeked));
            let by_host = if order.op == Op::Halt { &outputs[..] } else { &[] };
            if let Some(register) =
                sources.chain(by_host.iter().copied()).find(|it| !written[usize::from(it.0)])
            {
                found.entry(order.address).or_insert(register);
            }
            if let Some(register) = instruction.destination() {
                written[usize::from(in_bank(register, bank).0)] = true;
            }
            if matches!(order.op, Op::Bany | Op::Bnone) {
                let fork = sequencer.position();
                if forks.len() < MOST_FORKS && forks.insert(fork) {
                    for is_taken in [true, false] {
                        sequencer.resume(fork);
                        if sequencer.step(&mut Idle(is_taken == (order.op == Op::Bany))).is_ok() {
                            paths
                                .push_back(Path { position: sequencer.position(), written: written.clone() });
                        }
                    }
                }
                break;
            }
            if !matches!(sequencer.step(&mut Idle(false)), Ok(None)) {
                break;
            }
        }
    }
    found
}

/// Warnings of the first few places where `image` may read a register that nothing has written. The model gives 0
/// there, and hardware whatever was left. An image that cannot run gets none.
pub fn unwritten_reads(image: &Image) -> Vec<String> {
    let found = if image.check().is_ok() { reads(image) } else { BTreeMap::new() };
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
