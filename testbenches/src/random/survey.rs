//! Steps a program on the model to see which cases it reaches and which registers it uses.

use std::collections::{BTreeSet, VecDeque};

use meshwright_isa::{
    Axis, Feature, FieldA, FieldB, FieldD, Image, Instruction, Machine, Op, Operand, Reg, Unit,
};
use meshwright_sim::{Model, Options, SimError, State};

use super::coverage::{
    ACTIVE, AIMING, CORNERS, Case, Coverage, FURTHEST, HOPS, OPERANDS, RELATIVES, Reader, Through, WRITERS,
    length, reads,
};

/// An instruction as it was issued.
#[derive(Clone, Copy)]
struct Issued {
    instruction: Instruction,
    bank: u16,
    /// The value of `b`, if that is no PE register.
    uniform: u32,
}

impl Issued {
    fn new(instruction: Instruction, model: &Model) -> Issued {
        let uniform = match instruction.b {
            Operand::Imm(value) => value,
            Operand::Scalar(scalar) => model.scalars()[usize::from(scalar.0)],
            Operand::Reg(_) => 0,
        };
        Issued { instruction, bank: model.bank() as u16, uniform }
    }

    fn d(&self) -> Option<Reg> {
        self.instruction.destination().map(|register| Reg(register.0 ^ self.bank))
    }

    fn a(&self, machine: &Machine) -> Option<Reg> {
        let Instruction { op, a, .. } = self.instruction;
        let peeked = if op == Op::Peek { (self.uniform % machine.registers) as u16 } else { 0 };
        (op.spec().a == FieldA::Reg).then_some(Reg(a ^ self.bank ^ peeked))
    }

    fn b(&self) -> Option<Reg> {
        if let Operand::Reg(register) = self.instruction.b { Some(Reg(register.0 ^ self.bank)) } else { None }
    }

    fn reads_scalar(&self, number: u16) -> bool {
        let Instruction { op, d, a, b } = self.instruction;
        matches!(op.spec().d, FieldD::ScalarIn | FieldD::ScalarInOut) && d == number
            || op.spec().a == FieldA::Scalar && a == number
            || matches!(b, Operand::Scalar(scalar) if scalar.0 == number)
    }

    fn depends_on(&self, earlier: &Issued, through: Through, machine: &Machine) -> bool {
        let Instruction { op, d, .. } = earlier.instruction;
        match through {
            Through::RegisterA => earlier.d().is_some() && earlier.d() == self.a(machine),
            Through::RegisterB => earlier.d().is_some() && earlier.d() == self.b(),
            Through::Scalar => {
                matches!(op.spec().d, FieldD::ScalarOut | FieldD::ScalarInOut) && self.reads_scalar(d)
            }
            Through::Carry => op.spec().effects.writes_carry,
            Through::Flag => op.spec().effects.writes_flag,
            Through::Activity => matches!(op, Op::Mask | Op::Unmask),
            Through::Switches => op == Op::Switch,
            Through::Aim => op == Op::Aim,
            Through::Bank => matches!(op, Op::Bank | Op::Next),
        }
    }
}

/// Adds what the program reaches to `coverage`, and gives the registers that it reads or writes.
pub(super) fn survey(
    image: &Image,
    options: &Options,
    coverage: &mut Coverage,
) -> Result<Vec<Reg>, SimError> {
    let machine = &image.machine;
    let mut model = Model::new(image, &[], options)?;
    let (mut used, mut recent, mut in_flight) = (BTreeSet::new(), VecDeque::new(), VecDeque::new());
    let (mut last_address, mut oldest_covered) = (None, false);
    loop {
        // Until its last cycle a PE instruction changes no scalar register, nor the bank.
        let cycle = model.step()?;
        if let Some(address) = cycle.issued.filter(|_| cycle.issued != last_address) {
            let issued = Issued::new(image.program[address as usize], &model);
            used.extend([issued.d(), issued.a(machine), issued.b()].into_iter().flatten());
            cover_issue(&issued, &recent, machine, coverage);
            recent.truncate(FURTHEST - 1);
            recent.push_front(issued);
            if Reader::of(issued.instruction.op) != Reader::Sequencer {
                in_flight.push_back(issued);
            }
        }
        if let Some(left) = last_address.filter(|_| cycle.issued != last_address) {
            let op = image.program[left as usize].op;
            if op.spec().b == FieldB::Target {
                coverage.reach(Case::Branch(op, cycle.issued.is_none()));
            }
        }
        last_address = cycle.issued;
        if cycle.retired.is_some() {
            in_flight.pop_front();
            oldest_covered = false;
        }
        // Once it is the oldest in flight, the PEs hold what an instruction will read.
        if let Some(next) = in_flight.front().filter(|_| !oldest_covered) {
            oldest_covered = true;
            cover_data(next, &mut model, machine, coverage)?;
        }
        if cycle.stop.is_some() {
            return Ok(used.into_iter().collect());
        }
    }
}

fn cover_issue(issued: &Issued, recent: &VecDeque<Issued>, machine: &Machine, coverage: &mut Coverage) {
    let Instruction { op, b, .. } = issued.instruction;
    let class = match b {
        Operand::Reg(_) => OPERANDS[0],
        Operand::Scalar(_) => OPERANDS[1],
        Operand::Imm(_) => OPERANDS[2],
    };
    coverage.reach(Case::Operand(op, class));
    for through in reads(op, machine) {
        if let Some(back) = recent.iter().position(|earlier| issued.depends_on(earlier, through, machine)) {
            coverage.reach(Case::Dependence(Reader::of(op), through, back + 1));
        }
    }
    if matches!(op, Op::Parent | Op::Child) {
        coverage.reach(Case::Link(op, RELATIVES[issued.uniform as usize % 4]));
    } else if op.spec().unit == Unit::Link {
        let hops_for = |bit: u32| if machine.network.has(Feature::Links) { 1 << bit } else { 1 };
        let hops = match op {
            Op::Xchg => machine.shape().dimension(issued.uniform % 32).map(|(_, bit)| hops_for(bit)),
            _ => Some(issued.uniform % Machine::MAX_SIDE).filter(|&hops| hops < length(op, machine)),
        };
        coverage.reach(Case::Link(op, HOPS[hops.map_or(3, |hops| hops.min(2) as usize)]));
    }
}

fn cover_data(
    issued: &Issued,
    model: &mut Model,
    machine: &Machine,
    coverage: &mut Coverage,
) -> Result<(), SimError> {
    let (op, active) = (issued.instruction.op, model.read(State::Active)?);
    coverage.reach(Case::Active(
        op,
        ACTIVE[usize::from(active.contains(&1)) + usize::from(!active.contains(&0))],
    ));
    let Some(a) = issued.a(machine) else { return Ok(()) };
    let (words, ones) = (model.read(State::Register(a))?, machine.word_mask());
    for (corner, value) in CORNERS.into_iter().zip([0, ones, ones ^ ones >> 1, ones >> 1]) {
        if words.iter().zip(&active).any(|(&word, &active)| word == value && active == 1) {
            coverage.reach(Case::Corner(op, corner));
        }
    }
    if matches!(op, Op::Fetch | Op::Store) {
        let (flags, mut aiming) = (model.read(State::Flag)?, vec![0; machine.pes()]);
        for (pe, aim) in model.read(State::Aim)?.into_iter().enumerate() {
            aiming[aim as usize] += (flags[pe] & active[pe]) as usize;
        }
        aiming.into_iter().for_each(|count| coverage.reach(Case::Crossbar(op, AIMING[count.min(2)])));
    } else if op.spec().unit == Unit::Bus {
        let (flags, switches) = (model.read(State::Flag)?, model.read(State::Switches)?);
        let axis = if matches!(op, Op::RowBus | Op::RowOr) { Axis::Row } else { Axis::Col };
        let (back, on) = if axis == Axis::Row { (0b0001, 0b0010) } else { (0b0100, 0b1000) };
        for bus in buses(machine, axis) {
            for segment in bus.chunk_by(|&near, &far| switches[near] & on != 0 && switches[far] & back != 0) {
                let written: Vec<u32> =
                    segment.iter().filter(|&&pe| flags[pe] & active[pe] == 1).map(|&pe| words[pe]).collect();
                let clash = written.iter().any(|&word| word != written[0]);
                let writers = WRITERS[written.len().min(2) + usize::from(clash)];
                coverage.reach(Case::Bus(op, writers, segment.len() == bus.len()));
            }
        }
    }
    Ok(())
}

/// The PEs of each bus along `axis`.
fn buses(machine: &Machine, axis: Axis) -> Vec<Vec<usize>> {
    let (rows, cols) = (machine.rows as usize, machine.cols as usize);
    match axis {
        Axis::Row => (0..rows).map(|row| (row * cols..).take(cols).collect()).collect(),
        Axis::Col => (0..cols).map(|col| (col..).step_by(cols).take(rows).collect()).collect(),
    }
}
