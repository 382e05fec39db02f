//! The PEs: their registers, carry, flag, activity and switches.

mod crossbar;
mod execute;
mod switches;
mod trees;

use std::sync::Arc;

use meshwright_isa::{Axis, Feature, Image, Instruction, Machine, Plane, Reg};
use rayon::ThreadPool;

use crate::batch::{BusRule, Slot};
use crate::planes::{Halted, Planes};
use crate::sequencer::dimensions;
use crate::{Options, SimError, State, noise};
use crossbar::Crossbar;
use switches::{ALL_CLOSED, Setting};
use trees::Trees;

/// Stands for the plane of a register whose noise has not been made yet.
const UNMADE: Slot = Slot::IMMEDIATE;

pub(crate) struct Mesh {
    machine: Machine,
    dimensions: [Option<(Axis, u32)>; 32],
    /// For `bus.row` and `bus.col`.
    bus_rule: BusRule,
    noise: Option<u64>,
    planes: Planes,
    /// Each register's plane. One that nothing has written has [`Slot::ZERO`], or [`UNMADE`].
    registers: Vec<Slot>,
    /// Whether a `mask` is in force. If not, every PE is active, whatever [`Slot::ACTIVE`] holds.
    is_masked: bool,
    /// The switches as they are, and as they were before.
    settings: [Setting; 2],
    /// Whether [`State::Bus`] can be read.
    keeps_bus_values: bool,
    /// Whether every lane is a PE, or at least has links like one.
    fills_its_tiles: bool,
    crossbar: Crossbar,
    trees: Option<Trees>,
}

impl Mesh {
    pub fn new(image: &Image, inputs: &[Plane], options: &Options) -> Result<Mesh, SimError> {
        image.check()?;
        let machine = image.machine;
        let loaded = inputs.iter().map(|plane| plane.register);
        let written = image.program.iter().filter_map(Instruction::destination);
        let mut is_used = vec![false; (machine.registers / machine.fold) as usize];
        for register in loaded.chain(written).filter(|register| u32::from(register.0) < machine.registers) {
            is_used[usize::from(register.0) >> machine.fold.ilog2()] = true;
        }
        let expected = is_used.iter().filter(|&&is_used| is_used).count() * machine.fold as usize;
        let trees = machine.network.has(Feature::Trees).then(|| Trees::new(&machine));
        let sheet = trees.as_ref().map_or(machine, Trees::sheet);
        let planes = Planes::new(&machine, &sheet, expected, options)?;
        let is_whole = |side: u32| side.is_multiple_of(1 << planes.tiling.side_bits);
        let mut mesh = Mesh {
            machine,
            dimensions: dimensions(&machine),
            bus_rule: match options.check_buses {
                false => BusRule::Any,
                true if machine.network.has(Feature::Switches) => BusRule::Agreeing,
                true => BusRule::One,
            },
            noise: options.noise,
            registers: vec![
                if options.noise.is_some() { UNMADE } else { Slot::ZERO };
                machine.registers as usize
            ],
            is_masked: false,
            settings: [Setting::in_slot(Slot::SWITCHES); 2],
            keeps_bus_values: true,
            fills_its_tiles: trees.is_some() || is_whole(machine.rows) && is_whole(machine.cols),
            planes,
            crossbar: Crossbar::new(&machine),
            trees,
        };
        mesh.switch_all(ALL_CLOSED);
        for Plane { register, words } in inputs {
            mesh.check_register(*register)?;
            if words.len() != machine.pes() {
                let (given, pes) = (words.len(), machine.pes());
                return Err(SimError::Plane(format!("{register} is given {given} words for {pes} PEs")));
            }
            mesh.load(*register, words);
        }
        Ok(mesh)
    }

    /// Has a bus's words go straight to their register.
    pub fn forget_bus_values(&mut self) {
        self.keeps_bus_values = false;
    }

    pub fn check_register(&self, register: Reg) -> Result<(), SimError> {
        match self.registers.len() {
            count if usize::from(register.0) < count => Ok(()),
            count => Err(SimError::Plane(format!("{register} is past the last register, r{}", count - 1))),
        }
    }

    /// The threads that share the work, if there are several.
    pub fn pool(&self) -> Option<Arc<ThreadPool>> {
        self.planes.pool()
    }

    /// Does the work that waits.
    pub fn flush(&mut self) {
        self.planes.flush();
    }

    /// [`Mesh::read_all`], unless there is no such register or the work that it waits for fails.
    pub fn read_checked(&mut self, state: State, image: &Image) -> Result<Vec<u32>, SimError> {
        if let State::Register(register) = state {
            self.check_register(register)?;
        }
        let words = self.read_all(state);
        self.check(image).map(|()| words)
    }

    /// Fails if the work done so far has.
    pub fn check(&self, image: &Image) -> Result<(), SimError> {
        match self.planes.halted().cloned() {
            None => Ok(()),
            Some(Halted::Breach(breach)) => Err(breach.in_phase_of(image)),
            Some(Halted::Collision(collision)) => Err(collision.in_phase_of(image)),
            Some(Halted::Error(error)) => Err(error),
        }
    }

    /// A word for each PE of the base, in row-major order.
    pub fn read(&mut self, state: State) -> Vec<u32> {
        let mut words = self.read_lanes(state);
        words.truncate(self.machine.pes());
        words
    }

    /// A word for each of the machine's places.
    pub fn read_all(&mut self, state: State) -> Vec<u32> {
        let words = self.read_lanes(state);
        match &self.trees {
            Some(trees) => trees.by_place(&words),
            None => words,
        }
    }

    fn read_lanes(&mut self, state: State) -> Vec<u32> {
        let lanes = self.planes.tiling.lanes();
        let slot = match state {
            State::Register(register) => self.source(register.0.into()),
            State::Carry => Slot::CARRY,
            State::Flag => Slot::FLAG,
            State::Bus => Slot::BUS,
            State::Aim => return self.crossbar.aims(lanes),
            State::Active if self.is_masked => Slot::ACTIVE,
            State::Active => return vec![1; lanes],
            State::Switches => self.settings[0].slot,
        };
        let mut words = self.planes.read(slot);
        if state == State::Switches {
            words.iter_mut().for_each(|word| *word &= ALL_CLOSED);
        }
        words
    }

    /// Gives a register these words. The PEs above the base get 0.
    fn load(&mut self, register: Reg, words: &[u32]) -> Slot {
        let slot = &mut self.registers[usize::from(register.0)];
        if slot.index() < Slot::FIXED {
            *slot = self.planes.add();
        }
        self.planes.load(*slot, words);
        *slot
    }

    /// The plane from which to read a register.
    #[inline(always)]
    fn source(&mut self, register: u32) -> Slot {
        match self.registers[register as usize] {
            UNMADE => self.first_use(register),
            slot => slot,
        }
    }

    /// The plane in which to write a register.
    #[inline(always)]
    fn destination(&mut self, register: u32) -> Slot {
        match self.registers[register as usize] {
            Slot::ZERO | UNMADE => self.first_use(register),
            slot => {
                self.release(slot);
                slot
            }
        }
    }

    #[cold]
    fn first_use(&mut self, number: u32) -> Slot {
        let register = Reg(number as u16);
        if let Some(seed) = self.noise {
            return self.load(register, &noise(&self.machine, seed, register).words);
        }
        self.registers[usize::from(register.0)] = self.planes.add();
        self.registers[usize::from(register.0)]
    }
}
