//! The sequencer: the program counter, the scalar registers, the bank, and how long each instruction takes.

use meshwright_isa::timing::{ANY_CYCLES, BUS_CYCLES, STOP_CYCLES};
use meshwright_isa::{Axis, Feature, Image, Instruction, Machine, Op, Operand, Reg, Stop, Unit};

use crate::SimError;

/// A third operand, with the bank and the scalar registers applied.
#[derive(Clone, Copy)]
pub(crate) enum Third {
    Reg(Reg),
    Uniform(u32),
}

/// An instruction as the PEs get it: nothing in it depends on the sequencer any more.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    pub op: Op,
    pub address: u32,
    pub d: Reg,
    pub a: Reg,
    pub b: Third,
    /// Its cycles in the issue stage, a stall included.
    pub cycles: u32,
}

impl Order {
    /// The third operand, of an operation that takes no PE register there.
    pub fn uniform(&self) -> u32 {
        match self.b {
            Third::Uniform(value) => value,
            Third::Reg(_) => 0,
        }
    }

    pub fn asks_any(&self) -> bool {
        matches!(self.op, Op::Bany | Op::Bnone)
    }
}

/// What follows an instruction.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flow {
    Next,
    Taken,
    Stop(Stop),
}

/// An instruction with what can be known of it before the run.
struct Decoded {
    instruction: Instruction,
    unit: Unit,
    /// Whether it stalls when it runs straight after the instruction before it.
    hazard: bool,
}

pub(crate) struct Sequencer {
    machine: Machine,
    program: Vec<Decoded>,
    /// For each bit of the index, how far an `xchg` hops.
    exchange_hops: [u32; 32],
    address: u32,
    refilled: bool,
    pub bank: u16,
    pub scalars: [u32; Machine::SCALARS as usize],
}

/// A link instruction's distance is taken modulo this.
pub(crate) const MAX_HOPS: u32 = 1024;

pub(crate) fn dimensions(machine: &Machine) -> [Option<(Axis, u32)>; 32] {
    std::array::from_fn(|dimension| machine.shape().dimension(dimension as u32))
}

impl Sequencer {
    pub fn new(image: &Image) -> Sequencer {
        let mut written = None;
        let decode = |&instruction: &Instruction| {
            let hazard = std::mem::replace(&mut written, instruction.destination()).is_some_and(|register| {
                instruction.op == Op::Peek || instruction.sources().any(|source| source == register)
            });
            Decoded { instruction, unit: instruction.op.spec().unit, hazard }
        };
        Sequencer {
            machine: image.machine,
            program: image.program.iter().map(decode).collect(),
            exchange_hops: dimensions(&image.machine).map(|dimension| match dimension {
                Some((_, bit)) if image.machine.network.has(Feature::Links) => 1 << bit,
                _ => 1,
            }),
            address: 0,
            refilled: true,
            bank: 0,
            scalars: Default::default(),
        }
    }

    /// The next instruction, and the unit that runs it. Nothing changes until [`Sequencer::finish`].
    #[inline(always)]
    pub fn issue(&self) -> (Order, Unit) {
        let Decoded { instruction: Instruction { op, d, a, b }, unit, hazard } =
            self.program[self.address as usize];
        let b = match b {
            Operand::Reg(register) => Third::Reg(Reg(register.0 ^ self.bank)),
            Operand::Scalar(scalar) => Third::Uniform(self.scalars[usize::from(scalar.0)]),
            Operand::Imm(value) => Third::Uniform(value),
        };
        let mut order =
            Order { op, address: self.address, d: Reg(d ^ self.bank), a: Reg(a ^ self.bank), b, cycles: 0 };
        if op == Op::Peek {
            order.a.0 ^= self.modulo_registers(order.uniform());
        }
        order.cycles = u32::from(hazard && !self.refilled) + self.own_cycles(&order, unit);
        (order, unit)
    }

    #[inline]
    fn own_cycles(&self, order: &Order, unit: Unit) -> u32 {
        match (unit, order.op) {
            (Unit::Local, _) => 1,
            (Unit::Link, Op::Xchg) => 1 + self.exchange_hops[order.uniform() as usize % 32],
            (Unit::Link, Op::Parent | Op::Child) => 2,
            (Unit::Link, _) => 1 + (order.uniform() % MAX_HOPS).max(1),
            (Unit::Bus, _) => BUS_CYCLES,
            (_, Op::Bany | Op::Bnone) => ANY_CYCLES,
            (_, Op::Halt | Op::Trap) => STOP_CYCLES,
            _ => 1,
        }
    }

    fn modulo_registers(&self, value: u32) -> u16 {
        (value & (self.machine.registers - 1)) as u16
    }

    /// Ends the instruction that was issued. `any` is whether an active PE has its flag set, if it asks.
    #[inline(always)]
    pub fn finish(&mut self, order: &Order, any: bool) -> Result<Flow, SimError> {
        let Decoded { instruction: Instruction { op, d, a, .. }, unit, .. } =
            self.program[self.address as usize];
        let target = match (unit, op) {
            (Unit::Scalar, _) => {
                self.scalars[usize::from(d)] = arithmetic(op, self.scalars[usize::from(a)], order.uniform());
                None
            }
            (_, Op::Halt) => return Ok(Flow::Stop(Stop::Halt)),
            (_, Op::Trap) => return Ok(Flow::Stop(Stop::Trap(order.uniform() as u16))),
            (Unit::Control, _) => self.control(op, d.into(), a.into(), order.uniform(), any),
            _ => None,
        };
        self.refilled = target.is_some();
        let next = target.unwrap_or(self.address + 1);
        if next as usize >= self.program.len() {
            return Err(SimError::PastEnd { from: order.address, to: next });
        }
        self.address = next;
        Ok(if self.refilled { Flow::Taken } else { Flow::Next })
    }

    /// Where a control instruction goes, if it is taken.
    fn control(&mut self, op: Op, d: usize, a: usize, b: u32, any: bool) -> Option<u32> {
        let scalars = &mut self.scalars;
        let taken = match op {
            Op::Ret => return Some(scalars[a] % self.machine.program_words),
            Op::Jump => true,
            Op::Call => {
                scalars[d] = self.address + 1;
                true
            }
            Op::Loop => {
                scalars[d] = scalars[d].wrapping_sub(1);
                scalars[d] != 0
            }
            Op::Beq => scalars[d] == scalars[a],
            Op::Bne => scalars[d] != scalars[a],
            Op::Blt => (scalars[d] as i32) < scalars[a] as i32,
            Op::Bge => scalars[d] as i32 >= scalars[a] as i32,
            Op::Bany => any,
            Op::Bnone => !any,
            Op::Bank => {
                self.bank = self.modulo_registers(b);
                false
            }
            Op::Next => {
                let more = self.bank != self.modulo_registers(d as u32);
                self.bank = if more { self.modulo_registers(u32::from(self.bank) + 1) } else { 0 };
                more
            }
            Op::Nop => false,
            _ => unreachable!("{op:?} is no control instruction"),
        };
        taken.then_some(b)
    }
}

fn arithmetic(op: Op, a: u32, b: u32) -> u32 {
    match op {
        Op::Smov => b,
        Op::Sadd => a.wrapping_add(b),
        Op::Ssub => a.wrapping_sub(b),
        Op::Sand => a & b,
        Op::Sor => a | b,
        Op::Sxor => a ^ b,
        Op::Sshl => a << (b % 32),
        Op::Sshr => a >> (b % 32),
        _ => unreachable!("{op:?} is no scalar instruction"),
    }
}
