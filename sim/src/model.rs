//! The machine a cycle at a time, with each change in the cycle in which the hardware makes it.

use std::collections::VecDeque;

use meshwright_isa::timing::EXECUTE_DELAY;
use meshwright_isa::{FieldD, Image, Plane, Reg, Stop, Unit};

use crate::mesh::Mesh;
use crate::sequencer::{Order, Pes, Sequencer};
use crate::{Options, SimError, State};

/// An instruction that changed the PEs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Retired {
    /// Its address.
    pub address: u32,
    /// The register that it wrote in the active PEs, with the bank applied.
    pub register: Option<Reg>,
}

/// What happened in one cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// Its number, from 0.
    pub number: u64,
    /// The address of the instruction that held the issue stage.
    pub issued: Option<u32>,
    /// The address of the bus instruction whose value was latched at its end.
    pub latched: Option<u32>,
    /// The instruction that changed the PEs at its end.
    pub retired: Option<Retired>,
    /// How the run ended, if this was its last cycle.
    pub stop: Option<Stop>,
}

/// The PEs, with the instructions that are on their way to them.
struct Pipeline {
    mesh: Mesh,
    /// Each with the cycle at whose end it retires.
    in_flight: VecDeque<(u64, Order)>,
}

impl Pes for Pipeline {
    fn take(&mut self, order: &Order, last_cycle: u64) {
        self.in_flight.push_back((last_cycle + u64::from(EXECUTE_DELAY), *order));
    }

    fn any_flagged(&mut self) -> bool {
        self.mesh.any_flagged()
    }
}

/// A machine in the middle of a run.
pub struct Model<'a> {
    image: &'a Image,
    max_cycles: u64,
    sequencer: Sequencer,
    pipeline: Pipeline,
    cycles: u64,
    ended: Option<Result<Cycle, SimError>>,
}

impl<'a> Model<'a> {
    /// A machine before cycle 0, with `inputs` loaded.
    pub fn new(image: &'a Image, inputs: &[Plane], options: &Options) -> Result<Model<'a>, SimError> {
        let mesh = Mesh::new(image, inputs, options)?;
        mesh.check(image)?;
        Ok(Model {
            image,
            max_cycles: options.max_cycles,
            sequencer: Sequencer::new(image, options.max_cycles),
            pipeline: Pipeline { mesh, in_flight: VecDeque::new() },
            cycles: 0,
            ended: None,
        })
    }

    /// Runs one cycle. Once the run has stopped or failed, it changes nothing and gives the same again.
    pub fn step(&mut self) -> Result<Cycle, SimError> {
        if let Some(end) = &self.ended {
            return end.clone();
        }
        let result = self.advance();
        if !matches!(result, Ok(Cycle { stop: None, .. })) {
            self.ended = Some(result.clone());
        }
        result
    }

    fn advance(&mut self) -> Result<Cycle, SimError> {
        let number = self.cycles;
        if number >= self.max_cycles {
            return Err(SimError::CycleLimit { limit: self.max_cycles });
        }
        self.cycles += 1;
        let mut cycle = Cycle { number, issued: None, latched: None, retired: None, stop: None };
        let Pipeline { mesh, in_flight } = &mut self.pipeline;
        if let Some((_, order)) = in_flight.pop_front_if(|(due, _)| *due == number) {
            mesh.retire(&order);
            let register = (order.op.spec().d == FieldD::Reg).then_some(Reg(order.d as u16));
            cycle.retired = Some(Retired { address: order.address, register });
        }
        let latches = |(due, order): &&(u64, Order)| *due == number + 1 && order.unit == Unit::Bus;
        if let Some((_, order)) = in_flight.front().filter(latches) {
            mesh.latch_bus(order, number);
            cycle.latched = Some(order.address);
        }
        if number >= self.sequencer.cycles {
            let order = self.sequencer.upcoming();
            cycle.issued = Some(order.address);
            if self.cycles == self.sequencer.cycles + u64::from(order.cycles) {
                cycle.stop = self.sequencer.step(&mut self.pipeline)?;
            }
        }
        self.pipeline.mesh.flush();
        self.pipeline.mesh.check(self.image).map(|()| cycle)
    }

    /// How many cycles have run.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The sequencer's scalar registers.
    pub fn scalars(&self) -> &[u32] {
        &self.sequencer.scalars
    }

    /// The sequencer's bank.
    pub fn bank(&self) -> u32 {
        self.sequencer.bank
    }

    /// What each PE of the base holds now, in row-major order.
    pub fn read(&mut self, state: State) -> Result<Vec<u32>, SimError> {
        let mut words = self.read_all(state)?;
        words.truncate(self.image.machine.pes());
        Ok(words)
    }

    /// What every PE holds now, in the order of [`Machine::places`](meshwright_isa::Machine::places).
    pub fn read_all(&mut self, state: State) -> Result<Vec<u32>, SimError> {
        self.pipeline.mesh.read_checked(state, self.image)
    }
}
