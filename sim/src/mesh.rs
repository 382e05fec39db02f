//! The PEs: what each instruction does to their registers, carry, flag, activity and switches.

use std::collections::BTreeSet;
use std::mem::replace;

use meshwright_isa::{Axis, Feature, Image, Instruction, Machine, Op, Plane, Reg};

use crate::batch::{Bus, BusRule, Kernel, Passage, Slot, Source};
use crate::planes::{Failure, Planes};
use crate::sequencer::{MAX_HOPS, Order, Value, dimensions};
use crate::tiles::{SIDE, SIDE_BITS};
use crate::{Options, SimError, State, noise};

/// Planes beside the registers: zeros, carry, flag, mask, switches, bus, and results on their way.
const SPARE_PLANES: usize = 12;

const ALL_CLOSED: u32 = 0b1111;

pub(crate) struct Mesh {
    machine: Machine,
    dimensions: [Option<(Axis, u32)>; 32],
    check_buses: bool,
    noise: Option<u64>,
    planes: Planes,
    /// None until first used.
    registers: Vec<Option<Slot>>,
    carry: Slot,
    flag: Slot,
    bus: Slot,
    /// Not 0 in the active PEs; none while all are.
    active: Option<Slot>,
    /// None while all are closed.
    switches: Option<Slot>,
    /// 1 in the lanes that are PEs; none if all are.
    present: Option<Slot>,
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
        let mut planes = Planes::new(&machine, expected + SPARE_PLANES, options)?;
        let whole_tiles = [machine.rows, machine.cols].iter().all(|side| side.is_multiple_of(SIDE as u32));
        let mut mesh = Mesh {
            machine,
            dimensions: dimensions(&machine),
            check_buses: options.check_buses,
            noise: options.noise,
            registers: vec![None; machine.registers as usize],
            carry: planes.share(Slot::ZERO),
            flag: planes.share(Slot::ZERO),
            bus: planes.share(Slot::ZERO),
            active: None,
            switches: None,
            present: (!whole_tiles).then(|| planes.load(&vec![1; machine.pes()])),
            planes,
        };
        for Plane { register, words } in inputs {
            mesh.check_register(*register)?;
            if words.len() != machine.pes() {
                let (given, pes) = (words.len(), machine.pes());
                return Err(SimError::Plane(format!("{register} is given {given} words for {pes} PEs")));
            }
            let slot = mesh.planes.load(words);
            mesh.write(*register, slot);
        }
        Ok(mesh)
    }

    pub fn check_register(&self, register: Reg) -> Result<(), SimError> {
        match self.registers.len() {
            count if usize::from(register.0) < count => Ok(()),
            count => Err(SimError::Plane(format!("{register} is past the last register, r{}", count - 1))),
        }
    }

    /// Does the work that waits.
    pub fn flush(&mut self) {
        self.planes.flush();
    }

    /// Fails if the work done so far has.
    pub fn check(&self, image: &Image) -> Result<(), SimError> {
        match self.planes.failure().cloned() {
            None => Ok(()),
            Some(Failure::Breach(breach)) => Err(breach.in_phase_of(image)),
            Some(Failure::Other(error)) => Err(error),
        }
    }

    /// A word for each PE, in row-major order.
    pub fn read(&mut self, state: State) -> Vec<u32> {
        let (slot, otherwise) = match state {
            State::Register(register) => (Some(self.register(register)), 0),
            State::Carry => (Some(self.carry), 0),
            State::Flag => (Some(self.flag), 0),
            State::Bus => (Some(self.bus), 0),
            State::Active => (self.active, 1),
            State::Switches => (self.switches, ALL_CLOSED),
        };
        let mut words =
            slot.map_or_else(|| vec![otherwise; self.machine.pes()], |slot| self.planes.read(slot));
        match state {
            State::Active => words.iter_mut().for_each(|word| *word = u32::from(*word != 0)),
            State::Switches => words.iter_mut().for_each(|word| *word &= ALL_CLOSED),
            _ => {}
        }
        words
    }

    #[inline]
    fn register(&mut self, register: Reg) -> Slot {
        self.registers[usize::from(register.0)].unwrap_or_else(|| self.first_use(register))
    }

    #[cold]
    fn first_use(&mut self, register: Reg) -> Slot {
        let slot = match self.noise {
            Some(seed) => self.planes.load(&noise(&self.machine, seed, register).words),
            None => self.planes.share(Slot::ZERO),
        };
        *self.registers[usize::from(register.0)].insert(slot)
    }

    /// What `old` becomes when the active PEs take `new`. Both are released.
    #[inline]
    fn merge(&mut self, old: Slot, new: Slot) -> Slot {
        let merged = match self.active {
            None => new,
            Some(active) => {
                let merged = self.planes.compute(Kernel::Select, new, Source::Plane(old), active);
                self.planes.release(new);
                merged
            }
        };
        self.planes.release(old);
        merged
    }

    #[inline]
    fn write(&mut self, register: Reg, new: Slot) {
        let old = match self.registers[usize::from(register.0)] {
            Some(old) => old,
            None if self.active.is_some() => self.first_use(register),
            None => self.planes.share(Slot::ZERO),
        };
        self.registers[usize::from(register.0)] = Some(self.merge(old, new));
    }

    fn plane_of(&mut self, source: Source) -> Slot {
        match source {
            Source::Plane(slot) => self.planes.share(slot),
            Source::Word(0) => self.planes.share(Slot::ZERO),
            Source::Word(_) => self.make(Kernel::Fill, source),
        }
    }

    fn make(&mut self, kernel: Kernel, b: Source) -> Slot {
        self.planes.compute(kernel, Slot::ZERO, b, Slot::ZERO)
    }

    /// `plane` where `condition` holds or is none, else 0.
    fn only_where(&mut self, condition: Option<Slot>, plane: Slot) -> Slot {
        match condition {
            Some(condition) => self.planes.compute(Kernel::Select, plane, Source::Word(0), condition),
            None => self.planes.share(plane),
        }
    }

    /// 1 in the active PEs that have their flag set.
    fn flagged(&mut self) -> Slot {
        let in_active = self.only_where(self.active, self.flag);
        let in_present = self.only_where(self.present, in_active);
        self.planes.release(in_active);
        in_present
    }

    pub fn any_flagged(&mut self) -> bool {
        let flagged = self.flagged();
        let any = self.planes.any(flagged);
        self.planes.release(flagged);
        any
    }

    /// The first half of a bus instruction, in `cycle`: every PE latches what its segment carries.
    pub fn latch_bus(&mut self, order: &Order, cycle: u64) {
        let axis = if matches!(order.op, Op::RowBus | Op::RowOr) { Axis::Row } else { Axis::Col };
        let rule = match order.op {
            Op::RowOr | Op::ColOr => BusRule::Any,
            _ if !self.check_buses => BusRule::Any,
            _ if self.machine.network.has(Feature::Switches) => BusRule::Agreeing,
            _ => BusRule::One,
        };
        let (a, writers) = (self.register(order.a), self.flagged());
        let bus = Bus { writers, switches: self.switches, rule, cycle, address: order.address };
        let carried = self.planes.cross(axis, Passage::Bus(bus), a);
        self.planes.release(writers);
        self.planes.release(replace(&mut self.bus, carried));
    }

    /// Changes the PEs. A bus instruction's value must have been latched.
    #[inline]
    pub fn execute(&mut self, order: &Order) {
        let b = match order.b {
            Value::Reg(register) => Source::Plane(self.register(register)),
            Value::Uniform(word) => Source::Word(word),
        };
        let word_bits = self.machine.word_bits;
        let word_offset = Source::Word(order.uniform() % 4 * word_bits);
        let distance = Source::Word(order.uniform() & (word_bits - 1));
        let hops = (order.uniform() % MAX_HOPS) as i32;
        let result = match order.op {
            Op::Add => self.carrying(Kernel::Add, Kernel::Carry, order, b),
            Op::Adc => self.carrying(Kernel::AddWithCarry, Kernel::CarryWithCarry, order, b),
            Op::Sub => self.carrying(Kernel::Sub, Kernel::LessUnsigned, order, b),
            Op::Sbc => self.carrying(Kernel::SubWithBorrow, Kernel::LessUnsignedWithBorrow, order, b),
            Op::And => self.binary(Kernel::And, order, b),
            Op::Or => self.binary(Kernel::Or, order, b),
            Op::Xor => self.binary(Kernel::Xor, order, b),
            Op::Mov => self.plane_of(b),
            Op::Mul => self.binary(Kernel::Mul, order, b),
            Op::Mulhu => self.binary(Kernel::MulHighUnsigned, order, b),
            Op::Mulhs => self.binary(Kernel::MulHighSigned, order, b),
            Op::Mulhsu => self.binary(Kernel::MulHighMixed, order, b),
            Op::Shl => self.binary(Kernel::ShiftLeft, order, distance),
            Op::Shr => self.binary(Kernel::ShiftRight, order, distance),
            Op::Sar => self.binary(Kernel::ShiftRightSigned, order, distance),
            Op::Sel => self.ternary(Kernel::Select, order, b, self.flag),
            Op::Lt => self.comparing(Kernel::Less, order, b, Slot::ZERO),
            Op::Ltu => self.comparing(Kernel::LessUnsigned, order, b, Slot::ZERO),
            Op::Ge => self.comparing(Kernel::AtLeast, order, b, Slot::ZERO),
            Op::Geu => self.comparing(Kernel::AtLeastUnsigned, order, b, Slot::ZERO),
            Op::Ltc => self.comparing(Kernel::LessWithBorrow, order, b, self.carry),
            Op::Ltuc => self.comparing(Kernel::LessUnsignedWithBorrow, order, b, self.carry),
            Op::Gec => self.comparing(Kernel::AtLeastWithBorrow, order, b, self.carry),
            Op::Geuc => self.comparing(Kernel::AtLeastUnsignedWithBorrow, order, b, self.carry),
            Op::Eq => self.comparing(Kernel::Equal, order, b, Slot::ZERO),
            Op::Ne => self.comparing(Kernel::Unequal, order, b, Slot::ZERO),
            Op::Test => self.comparing(Kernel::Test, order, b, Slot::ZERO),
            Op::Side => self.side(order),
            Op::Row => self.make(Kernel::Row, word_offset),
            Op::Col => self.make(Kernel::Col, word_offset),
            Op::Index => self.make(Kernel::Index, word_offset),
            Op::Peek => self.copy_of(order.a),
            Op::GetN => self.shifted(order, Axis::Col, -hops),
            Op::GetS => self.shifted(order, Axis::Col, hops),
            Op::GetW => self.shifted(order, Axis::Row, -hops),
            Op::GetE => self.shifted(order, Axis::Row, hops),
            Op::Xchg => self.exchanged(order),
            Op::RowBus | Op::ColBus | Op::RowOr | Op::ColOr => self.planes.share(self.bus),
            Op::Mask => return self.set_active(Some(order.a)),
            Op::Unmask => return self.set_active(None),
            Op::Switch => return self.set_switches(b),
            op => unreachable!("{op:?} is the sequencer's"),
        };
        self.write(order.d, result);
    }

    fn copy_of(&mut self, register: Reg) -> Slot {
        let slot = self.register(register);
        self.planes.share(slot)
    }

    fn binary(&mut self, kernel: Kernel, order: &Order, b: Source) -> Slot {
        self.ternary(kernel, order, b, Slot::ZERO)
    }

    fn ternary(&mut self, kernel: Kernel, order: &Order, b: Source, c: Slot) -> Slot {
        let a = self.register(order.a);
        self.planes.compute(kernel, a, b, c)
    }

    fn carrying(&mut self, sum: Kernel, carry: Kernel, order: &Order, b: Source) -> Slot {
        let carry_in = if matches!(order.op, Op::Adc | Op::Sbc) { self.carry } else { Slot::ZERO };
        let (sum, carry) = (self.ternary(sum, order, b, carry_in), self.ternary(carry, order, b, carry_in));
        self.carry = self.merge(self.carry, carry);
        sum
    }

    fn comparing(&mut self, kernel: Kernel, order: &Order, b: Source, borrow: Slot) -> Slot {
        let truth = self.ternary(kernel, order, b, borrow);
        self.flagging(truth)
    }

    fn flagging(&mut self, truth: Slot) -> Slot {
        let copy = self.planes.share(truth);
        self.flag = self.merge(self.flag, copy);
        truth
    }

    fn side(&mut self, order: &Order) -> Slot {
        let truth = match self.dimensions[order.uniform() as usize % 32] {
            Some((Axis::Row, bit)) => self.make(Kernel::ColBit, Source::Word(bit)),
            Some((Axis::Col, bit)) => self.make(Kernel::RowBit, Source::Word(bit)),
            None => self.planes.share(Slot::ZERO),
        };
        self.flagging(truth)
    }

    /// The register as the links see it: 0 past the edge of the mesh.
    fn on_links(&mut self, register: Reg) -> Slot {
        let slot = self.register(register);
        self.only_where(self.present, slot)
    }

    fn shifted(&mut self, order: &Order, axis: Axis, by: i32) -> Slot {
        let sent = self.on_links(order.a);
        let received = self.planes.cross(axis, Passage::Shift(by), sent);
        self.planes.release(sent);
        received
    }

    fn exchanged(&mut self, order: &Order) -> Slot {
        let Some((axis, bit)) = self.dimensions[order.uniform() as usize % 32] else {
            return self.copy_of(order.a);
        };
        let every_partner_exists = self.machine.shape().is_full();
        let sent = if every_partner_exists { self.copy_of(order.a) } else { self.on_links(order.a) };
        let received = match bit.checked_sub(SIDE_BITS) {
            Some(tile_bit) => self.planes.cross(axis, Passage::Swap(tile_bit), sent),
            None => {
                let lane_bit = if axis == Axis::Row { bit } else { bit + SIDE_BITS };
                self.planes.compute(Kernel::Swap, sent, Source::Word(lane_bit), Slot::ZERO)
            }
        };
        self.planes.release(sent);
        received
    }

    fn set_active(&mut self, register: Option<Reg>) {
        let new = register.map(|register| self.copy_of(register));
        if let Some(old) = replace(&mut self.active, new) {
            self.planes.release(old);
        }
    }

    fn set_switches(&mut self, setting: Source) {
        let new = self.plane_of(setting);
        let old = self.switches.unwrap_or_else(|| self.plane_of(Source::Word(ALL_CLOSED)));
        self.switches = Some(self.merge(old, new));
    }
}
