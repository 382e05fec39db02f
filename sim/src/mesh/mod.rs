//! The PEs: their registers, carry, flag, activity and switches.

mod crossbar;
mod execute;
mod trees;

use std::collections::BTreeSet;
use std::sync::Arc;

use meshwright_isa::{Axis, Feature, Image, Instruction, Machine, Plane, Reg};
use rayon::ThreadPool;

use crate::planes::{Failure, Planes};
use crate::sequencer::dimensions;
use crate::tiles::SIDE;
use crate::values::{FALSE, TRUE, Value, Values};
use crate::{Options, SimError, State, noise};
use crossbar::Crossbar;
use trees::Trees;

/// Planes beside the registers: zeros, carry, flag, mask, switches, bus, and results on their way.
const SPARE_PLANES: usize = 12;

const ALL_CLOSED: u32 = 0b1111;

pub(crate) struct Mesh {
    machine: Machine,
    dimensions: [Option<(Axis, u32)>; 32],
    check_buses: bool,
    noise: Option<u64>,
    values: Values,
    /// None until first used.
    registers: Vec<Option<Value>>,
    carry: Value,
    flag: Value,
    bus: Value,
    active: Value,
    switches: Value,
    /// True in the lanes that are PEs of the base.
    present: Value,
    /// How many lanes a plane has. The base comes first.
    lanes: usize,
    crossbar: Crossbar,
    trees: Option<Trees>,
}

impl Mesh {
    pub fn new(image: &Image, inputs: &[Plane], options: &Options) -> Result<Mesh, SimError> {
        image.check()?;
        let machine = image.machine;
        let loaded = inputs.iter().map(|plane| plane.register);
        let written = image.program.iter().filter_map(Instruction::destination);
        let in_every_bank = |first: Reg| (0..machine.fold as u16).map(move |bank| first.0 ^ bank);
        let named: BTreeSet<Reg> = loaded.chain(written).collect();
        let expected = named.into_iter().flat_map(in_every_bank).collect::<BTreeSet<_>>().len();
        let trees = machine.network.has(Feature::Trees).then(|| Trees::new(&machine));
        let sheet = trees.as_ref().map_or(machine, Trees::sheet);
        let mut mesh = Mesh {
            machine,
            dimensions: dimensions(&machine),
            check_buses: options.check_buses,
            noise: options.noise,
            values: Values::new(&machine, Planes::new(&sheet, expected + SPARE_PLANES, options)?),
            registers: vec![None; machine.registers as usize],
            carry: FALSE,
            flag: FALSE,
            bus: Value::Word(0),
            active: TRUE,
            switches: Value::Word(ALL_CLOSED),
            present: TRUE,
            lanes: sheet.pes(),
            crossbar: Crossbar::new(&machine),
            trees,
        };
        if sheet != machine
            || ![machine.rows, machine.cols].iter().all(|side| side.is_multiple_of(SIDE as u32))
        {
            let ones = mesh.load(&vec![1; machine.pes()]);
            mesh.present = mesh.values.test(ones, 1, false);
            mesh.values.release(ones);
        }
        for Plane { register, words } in inputs {
            mesh.check_register(*register)?;
            if words.len() != machine.pes() {
                let (given, pes) = (words.len(), machine.pes());
                return Err(SimError::Plane(format!("{register} is given {given} words for {pes} PEs")));
            }
            let value = mesh.load(words);
            mesh.write(*register, value);
        }
        Ok(mesh)
    }

    pub fn check_register(&self, register: Reg) -> Result<(), SimError> {
        match self.registers.len() {
            count if usize::from(register.0) < count => Ok(()),
            count => Err(SimError::Plane(format!("{register} is past the last register, r{}", count - 1))),
        }
    }

    /// The threads that share the work, if there are several.
    pub fn pool(&self) -> Option<Arc<ThreadPool>> {
        self.values.planes.pool()
    }

    /// Does the work that waits.
    pub fn flush(&mut self) {
        self.values.planes.flush();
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
        match self.values.planes.failure().cloned() {
            None => Ok(()),
            Some(Failure::Breach(breach)) => Err(breach.in_phase_of(image)),
            Some(Failure::Collision(collision)) => Err(collision.in_phase_of(image)),
            Some(Failure::Other(error)) => Err(error),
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
        let value = match state {
            State::Register(register) => self.register(register),
            State::Carry => self.carry,
            State::Flag => self.flag,
            State::Bus => self.bus,
            State::Aim => return self.crossbar.aims(self.lanes),
            State::Active => self.active,
            State::Switches => self.switches,
        };
        let mut words = self.values.read(value, self.lanes);
        if state == State::Switches {
            words.iter_mut().for_each(|word| *word &= ALL_CLOSED);
        }
        words
    }

    /// Lanes past the words, as those above the base are when the host loads, get 0.
    fn load(&mut self, words: &[u32]) -> Value {
        if words.len() < self.lanes {
            return self.load(&[words, &vec![0; self.lanes - words.len()]].concat());
        }
        Value::Plane(self.values.planes.load(words))
    }

    #[inline(always)]
    fn register(&mut self, register: Reg) -> Value {
        self.registers[usize::from(register.0)].unwrap_or_else(|| self.first_use(register))
    }

    /// A register for a kernel to read. A field is spelled out and kept, so that this is done only once.
    #[inline(always)]
    fn settled(&mut self, register: Reg) -> Value {
        let value = self.register(register);
        if matches!(value, Value::Part(..)) { self.settle(register, value) } else { value }
    }

    fn settle(&mut self, register: Reg, value: Value) -> Value {
        let plane = Value::Plane(self.values.words(value));
        self.values.release(value);
        *self.registers[usize::from(register.0)].insert(plane)
    }

    #[cold]
    fn first_use(&mut self, register: Reg) -> Value {
        let value = match self.noise {
            Some(seed) => self.load(&noise(&self.machine, seed, register).words),
            None => Value::Word(0),
        };
        *self.registers[usize::from(register.0)].insert(value)
    }

    /// What `old` becomes when the active PEs take `new`. Both are released.
    #[inline(always)]
    fn merge(&mut self, old: Value, new: Value) -> Value {
        let merged = if matches!(self.active, TRUE) { new } else { self.masked(old, new) };
        self.values.release(old);
        merged
    }

    #[inline(never)]
    fn masked(&mut self, old: Value, new: Value) -> Value {
        let merged = self.values.select(self.active, new, old);
        self.values.release(new);
        merged
    }

    #[inline(always)]
    fn write(&mut self, register: Reg, new: Value) {
        let old = match self.registers[usize::from(register.0)] {
            Some(old) => old,
            None if self.active != TRUE => self.first_use(register),
            None => Value::Word(0),
        };
        self.registers[usize::from(register.0)] = Some(self.merge(old, new));
    }

    /// True in the active PEs of the base that have their flag set.
    fn flagged(&mut self) -> Value {
        let in_active = self.values.select(self.active, self.flag, FALSE);
        let in_present = self.values.select(self.present, in_active, FALSE);
        self.values.release(in_active);
        in_present
    }

    pub fn any_flagged(&mut self) -> bool {
        let flagged = self.flagged();
        let any =
            if let Value::Truth(slot) = flagged { self.values.planes.any(slot) } else { flagged == TRUE };
        self.values.release(flagged);
        any
    }
}
