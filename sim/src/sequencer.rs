//! The sequencer: the program counter, the scalar registers, the bank, and how long each instruction takes.

use std::hint::select_unpredictable;

use meshwright_isa::timing::{ANY_CYCLES, BUS_CYCLES, REFILL, STOP_CYCLES};
use meshwright_isa::{Axis, Feature, Image, Instruction, Machine, Op, Operand, Stop, Unit};

use crate::SimError;

/// An instruction as the PEs get it: nothing in it depends on the sequencer any more.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    pub op: Op,
    pub unit: Unit,
    pub address: u32,
    /// Register numbers. Narrower ones would stall the processor, which then loads two at once.
    pub d: u32,
    pub a: u32,
    /// The third operand is `b` if this holds, else `word`.
    pub has_register_b: bool,
    pub b: u32,
    pub word: u32,
    /// Its cycles in the issue stage, a stall included.
    pub cycles: u32,
}

/// What the sequencer drives.
pub(crate) trait Pes {
    /// Takes an instruction whose time in the issue stage ends with `last_cycle`.
    fn take(&mut self, order: &Order, last_cycle: u64);

    /// Whether an active PE has its flag set, after all that was taken.
    fn any_flagged(&mut self) -> bool;
}

/// An instruction with what can be known of it before the run.
#[derive(Clone, Copy)]
struct Decoded {
    order: Order,
    /// Whether the third operand is the scalar register whose number is the order's word.
    has_scalar: bool,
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
    limit: u64,
    /// The cycle in which the next instruction is issued; once the run has stopped, its cycle count.
    pub cycles: u64,
    pub bank: u32,
    pub scalars: [u32; Machine::SCALARS as usize],
}

/// All that decides the sequencer's course from here on, but for the PEs' flags.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    address: u32,
    bank: u32,
    scalars: [u32; Machine::SCALARS as usize],
}

/// A link instruction's distance is taken modulo this.
pub(crate) const MAX_HOPS: u32 = 1024;

pub(crate) fn dimensions(machine: &Machine) -> [Option<(Axis, u32)>; 32] {
    std::array::from_fn(|dimension| machine.shape().dimension(dimension as u32))
}

impl Sequencer {
    /// A sequencer that fails rather than take more cycles than `limit`.
    pub fn new(image: &Image, limit: u64) -> Sequencer {
        let mut written = None;
        let decode = |(&instruction, address): (&Instruction, u32)| {
            let Instruction { op, d, a, b } = instruction;
            let hazard = std::mem::replace(&mut written, instruction.destination()).is_some_and(|register| {
                op == Op::Peek || instruction.sources().any(|source| source == register)
            });
            let (register, word) = match b {
                Operand::Reg(register) => (Some(register), 0),
                Operand::Scalar(scalar) => (None, scalar.0.into()),
                Operand::Imm(word) => (None, word),
            };
            let order = Order {
                op,
                unit: op.spec().unit,
                address,
                d: d.into(),
                a: a.into(),
                has_register_b: register.is_some(),
                b: register.map_or(0, |register| register.0.into()),
                word,
                cycles: 0,
            };
            Decoded { order, has_scalar: matches!(b, Operand::Scalar(_)), hazard }
        };
        Sequencer {
            machine: image.machine,
            program: image.program.iter().zip(0..).map(decode).collect(),
            exchange_hops: dimensions(&image.machine).map(|dimension| match dimension {
                Some((_, bit)) if image.machine.network.has(Feature::Links) => 1 << bit,
                _ => 1,
            }),
            address: 0,
            refilled: true,
            limit,
            cycles: REFILL.into(),
            bank: 0,
            scalars: Default::default(),
        }
    }

    pub fn position(&self) -> Position {
        Position { address: self.address, bank: self.bank, scalars: self.scalars }
    }

    /// Goes on from there. The count of cycles does not go back.
    pub fn resume(&mut self, position: Position) {
        Position { address: self.address, bank: self.bank, scalars: self.scalars } = position;
    }

    /// The instruction that [`Sequencer::step`] will run.
    #[inline(always)]
    pub fn upcoming(&self) -> Order {
        let Decoded { mut order, has_scalar, hazard } = self.program[self.address as usize];
        let scalar = self.scalars[order.word as usize % self.scalars.len()];
        order.word = select_unpredictable(has_scalar, scalar, order.word);
        for register in [&mut order.d, &mut order.a, &mut order.b] {
            *register ^= self.bank;
        }
        if order.op == Op::Peek {
            order.a ^= self.modulo_registers(order.word);
        }
        order.cycles = u32::from(hazard & !self.refilled) + self.own_cycles(&order);
        order
    }

    #[inline(always)]
    fn own_cycles(&self, order: &Order) -> u32 {
        if order.unit == Unit::Local {
            return 1;
        }
        match (order.unit, order.op) {
            (Unit::Bus, _) => BUS_CYCLES,
            (Unit::Link, Op::Xchg) => 1 + self.exchange_hops[order.word as usize % 32],
            (Unit::Link, Op::Parent | Op::Child) => 2,
            (Unit::Link, _) => 1 + (order.word % MAX_HOPS).max(1),
            (_, Op::Bany | Op::Bnone) => ANY_CYCLES,
            (_, Op::Halt | Op::Trap) => STOP_CYCLES,
            _ => 1,
        }
    }

    fn modulo_registers(&self, value: u32) -> u32 {
        value & (self.machine.registers - 1)
    }

    pub fn out_of_cycles(&self) -> SimError {
        SimError::CycleLimit { limit: self.limit }
    }

    /// Runs one instruction, and says whether it stopped the run. Every way of running the model comes through here.
    #[inline(always)]
    pub fn step(&mut self, pes: &mut impl Pes) -> Result<Option<Stop>, SimError> {
        let order = self.upcoming();
        self.cycles += u64::from(order.cycles);
        if self.cycles > self.limit {
            return Err(self.out_of_cycles());
        }
        let target = if !matches!(order.unit, Unit::Scalar | Unit::Control) {
            pes.take(&order, self.cycles - 1);
            None
        } else {
            // The bank is for PE registers alone.
            let (d, a) = ((order.d ^ self.bank) as usize, (order.a ^ self.bank) as usize);
            match (order.unit, order.op) {
                (Unit::Scalar, op) => {
                    self.scalars[d] = arithmetic(op, self.scalars[a], order.word);
                    None
                }
                (_, Op::Halt) => return Ok(Some(Stop::Halt)),
                (_, Op::Trap) => return Ok(Some(Stop::Trap(order.word as u16))),
                (_, op @ (Op::Bany | Op::Bnone)) => {
                    (pes.any_flagged() == (op == Op::Bany)).then_some(order.word)
                }
                (_, op) => self.control(op, d, a, order.word),
            }
        };
        self.refilled = target.is_some();
        self.cycles += u64::from(REFILL * u32::from(self.refilled));
        let next = target.unwrap_or(self.address + 1);
        if next as usize >= self.program.len() {
            return Err(SimError::PastEnd { from: order.address, to: next });
        }
        self.address = next;
        Ok(None)
    }

    /// Where a control instruction goes, if it is taken.
    fn control(&mut self, op: Op, d: usize, a: usize, b: u32) -> Option<u32> {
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
            Op::Bank => {
                self.bank = self.modulo_registers(b);
                false
            }
            Op::Next => {
                let more = self.bank != self.modulo_registers(d as u32);
                self.bank = if more { self.modulo_registers(self.bank + 1) } else { 0 };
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
