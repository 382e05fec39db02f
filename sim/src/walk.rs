//! The machine an instruction at a time, as the program sees it: for profilers and debuggers.

use meshwright_isa::{FieldA, FieldD, Image, Instruction, Operand, Plane, Reg, Stop};

use crate::mesh::Mesh;
use crate::run::RUN_AHEAD;
use crate::sequencer::Sequencer;
use crate::{Options, SimError, State};

/// The instruction that runs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Upcoming {
    /// Its address.
    pub address: u32,
    /// Itself, with the bank applied to its PE registers, and a scalar third operand as its number.
    pub instruction: Instruction,
}

/// A run that pauses between instructions. The PEs' work waits until it is looked at, so a walk that seldom
/// looks is nearly as fast as [`run`](crate::run()).
pub struct Walk<'a> {
    image: &'a Image,
    sequencer: Sequencer,
    mesh: Mesh,
    waiting: usize,
    ended: Option<Result<Stop, SimError>>,
}

impl<'a> Walk<'a> {
    /// A machine before its first instruction, with `inputs` loaded.
    pub fn new(image: &'a Image, inputs: &[Plane], options: &Options) -> Result<Walk<'a>, SimError> {
        let mesh = Mesh::new(image, inputs, options)?;
        mesh.check(image)?;
        Ok(Walk {
            image,
            sequencer: Sequencer::new(image, options.max_cycles),
            mesh,
            waiting: 0,
            ended: None,
        })
    }

    /// The instruction that [`Walk::step`] will run; once the run has stopped, the one that stopped it.
    pub fn upcoming(&self) -> Upcoming {
        let order = self.sequencer.upcoming();
        let (mut instruction, spec) = (self.image.program[order.address as usize], order.op.spec());
        if spec.d == FieldD::Reg {
            instruction.d = order.d as u16;
        }
        if spec.a == FieldA::Reg {
            instruction.a = order.a as u16;
        }
        instruction.b =
            if order.has_register_b { Operand::Reg(Reg(order.b as u16)) } else { Operand::Imm(order.word) };
        Upcoming { address: order.address, instruction }
    }

    /// Runs one instruction, unless the run has ended. A breach of the bus rules may be reported by a later
    /// step or read, with its own cycle and address.
    pub fn step(&mut self) -> Result<(), SimError> {
        if self.ended.is_none() {
            self.ended = self.sequencer.step(&mut self.mesh).transpose();
            self.waiting += 1;
            if self.waiting == RUN_AHEAD || self.ended.is_some() {
                self.waiting = 0;
                self.mesh.flush();
                self.ended = self.mesh.check(self.image).err().map(Err).or(self.ended.take());
            }
        }
        self.ended.clone().transpose().map(drop)
    }

    /// How the program stopped, if it has.
    pub fn stop(&self) -> Option<Stop> {
        self.ended.clone()?.ok()
    }

    /// The cycle in which the upcoming instruction is issued; once the run has stopped, its cycle count.
    pub fn cycles(&self) -> u64 {
        self.sequencer.cycles
    }

    /// The sequencer's scalar registers.
    pub fn scalars(&self) -> &[u32] {
        &self.sequencer.scalars
    }

    /// The sequencer's bank.
    pub fn bank(&self) -> u32 {
        self.sequencer.bank
    }

    /// What each PE of the base holds after the instructions so far, in row-major order.
    pub fn read(&mut self, state: State) -> Result<Vec<u32>, SimError> {
        let mut words = self.read_all(state)?;
        words.truncate(self.image.machine.pes());
        Ok(words)
    }

    /// What every PE holds, in the order of [`Machine::places`](meshwright_isa::Machine::places).
    pub fn read_all(&mut self, state: State) -> Result<Vec<u32>, SimError> {
        self.mesh.read_checked(state, self.image)
    }
}
