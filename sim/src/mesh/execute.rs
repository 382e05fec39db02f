//! What each instruction does to the PEs.

use std::hint::select_unpredictable;

use meshwright_isa::timing::EXECUTE_DELAY;
use meshwright_isa::{Axis, Op, Unit};

use super::Mesh;
use super::trees::Pattern;
use crate::batch::{Bus, BusRule, Kernel, Slot, Step};
use crate::sequencer::{MAX_HOPS, Order, Pes};

/// The step of an instruction that is one, but for its registers and its word.
const fn plain_step(op: Op) -> Option<Step> {
    const NONE: Slot = Slot::ZERO;
    let (kernel, c, also) = match op {
        Op::Add => (Kernel::Add, NONE, Slot::CARRY),
        Op::Adc => (Kernel::AddWithCarry, Slot::CARRY, Slot::CARRY),
        Op::Sub => (Kernel::Sub, NONE, Slot::CARRY),
        Op::Sbc => (Kernel::SubWithBorrow, Slot::CARRY, Slot::CARRY),
        Op::And => (Kernel::And, NONE, NONE),
        Op::Or => (Kernel::Or, NONE, NONE),
        Op::Xor => (Kernel::Xor, NONE, NONE),
        Op::Mul => (Kernel::Mul, NONE, NONE),
        Op::Mulhu => (Kernel::MulHighUnsigned, NONE, NONE),
        Op::Mulhs => (Kernel::MulHighSigned, NONE, NONE),
        Op::Mulhsu => (Kernel::MulHighMixed, NONE, NONE),
        Op::Shl => (Kernel::ShiftLeft, NONE, NONE),
        Op::Shr => (Kernel::ShiftRight, NONE, NONE),
        Op::Sar => (Kernel::ShiftRightSigned, NONE, NONE),
        Op::Sel => (Kernel::Select, Slot::FLAG, NONE),
        Op::Lt | Op::Ge => (Kernel::Less, NONE, Slot::FLAG),
        Op::Ltu | Op::Geu => (Kernel::LessUnsigned, NONE, Slot::FLAG),
        Op::Ltc | Op::Gec => (Kernel::LessWithBorrow, Slot::CARRY, Slot::FLAG),
        Op::Ltuc | Op::Geuc => (Kernel::LessUnsignedWithBorrow, Slot::CARRY, Slot::FLAG),
        Op::Eq | Op::Ne => (Kernel::Equal, NONE, Slot::FLAG),
        Op::Test => (Kernel::Test, NONE, Slot::FLAG),
        _ => return None,
    };
    let negated = matches!(op, Op::Ge | Op::Geu | Op::Gec | Op::Geuc | Op::Ne);
    Some(Step { negated, c, also, ..Step::new(kernel, Slot::ZERO, Slot::ZERO, 0) })
}

/// [`plain_step`] as a table, so that most instructions take no branch on their operation.
static PLAIN_STEPS: [Option<Step>; 256] = {
    let (mut steps, mut place) = ([None; 256], 0);
    while place < Op::ALL.len() {
        steps[Op::ALL[place] as usize] = plain_step(Op::ALL[place]);
        place += 1;
    }
    steps
};

impl Pes for Mesh {
    #[inline(always)]
    fn take(&mut self, order: &Order, last_cycle: u64) {
        if order.unit != Unit::Bus {
            return self.retire(order);
        }
        let cycle = last_cycle + u64::from(EXECUTE_DELAY - 1);
        if self.keeps_bus_values {
            self.latch_bus(order, cycle);
            self.retire(order);
        } else {
            self.write(order, |mesh, out, a| mesh.use_bus(order, cycle, out, a));
        }
    }

    fn any_flagged(&mut self) -> bool {
        let flagged = self.flagged();
        self.planes.any(flagged)
    }
}

impl Mesh {
    /// The first half of a bus instruction, in `cycle`: every PE latches what its segment carries.
    pub fn latch_bus(&mut self, order: &Order, cycle: u64) {
        let a = self.source(order.a);
        self.use_bus(order, cycle, Slot::BUS, a);
    }

    #[inline(always)]
    fn use_bus(&mut self, order: &Order, cycle: u64, out: Slot, a: Slot) {
        let (axis, rule) = match order.op {
            Op::RowBus => (Axis::Row, self.bus_rule),
            Op::ColBus => (Axis::Col, self.bus_rule),
            Op::RowOr => (Axis::Row, BusRule::Any),
            Op::ColOr => (Axis::Col, BusRule::Any),
            _ => return self.cross_the_bar(order, cycle, out, a),
        };
        let (segments, writers) = (self.segments(axis), self.flagged());
        self.planes.carry(Bus { axis, segments, rule, out, a, writers, cycle, address: order.address });
    }

    /// True in the active PEs that have their flag set.
    #[inline(always)]
    pub(super) fn flagged(&mut self) -> Slot {
        if !self.is_masked {
            return Slot::FLAG;
        }
        self.planes.push(Step::select(Slot::TEMPORARY, Slot::ACTIVE, Slot::FLAG, Slot::ZERO));
        Slot::TEMPORARY
    }

    /// Changes the PEs. A bus instruction's value must have been latched.
    #[inline(always)]
    pub fn retire(&mut self, order: &Order) {
        match PLAIN_STEPS[order.op as usize] {
            Some(step) => {
                let (a, b) = (self.source(order.a), self.third(order));
                self.compute(order, Step { a, b, word: order.word, ..step });
            }
            None => self.retire_special(order),
        }
    }

    #[inline(always)]
    fn third(&mut self, order: &Order) -> Slot {
        select_unpredictable(order.has_register_b, self.source(order.b), Slot::IMMEDIATE)
    }

    /// Gives the active PEs the results of `step`.
    #[inline(always)]
    fn compute(&mut self, order: &Order, step: Step) {
        let out = self.destination(order.d);
        if !self.is_masked {
            return self.planes.push(Step { out, ..step });
        }
        self.compute_masked(Step { out, ..step });
    }

    #[inline(never)]
    fn compute_masked(&mut self, step: Step) {
        let also = if step.also == Slot::ZERO { Slot::ZERO } else { Slot::TEMPORARY };
        self.planes.push(Step { out: Slot::RESULT, also, ..step });
        self.planes.push(Step::select(step.out, Slot::ACTIVE, Slot::RESULT, step.out));
        if also != Slot::ZERO {
            self.planes.push(Step::select(step.also, Slot::ACTIVE, also, step.also));
        }
    }

    /// Gives the active PEs what `work` puts in its first plane from the second, which is the order's `a`.
    #[inline(always)]
    fn write(&mut self, order: &Order, work: impl FnOnce(&mut Mesh, Slot, Slot)) {
        let (a, out) = (self.source(order.a), self.destination(order.d));
        work(self, if self.is_masked { Slot::RESULT } else { out }, a);
        if self.is_masked {
            self.planes.push(Step::select(out, Slot::ACTIVE, Slot::RESULT, out));
        }
    }

    #[inline(never)]
    fn retire_special(&mut self, order: &Order) {
        let hops = (order.word % MAX_HOPS) as i32;
        let dimension = self.dimensions[order.word as usize % 32];
        match (order.op, dimension) {
            (Op::Xchg, Some((axis, bit))) => self.exchange(order, axis, bit),
            (Op::Xchg | Op::Peek, _) => {
                self.write(order, |mesh, out, a| mesh.planes.push(Step::copy(out, a)))
            }
            (Op::Mov, _) => {
                let b = self.third(order);
                self.compute(order, Step { word: order.word, ..Step::copy(Slot::ZERO, b) });
            }
            (Op::GetN, _) => self.shift(order, Axis::Col, -hops),
            (Op::GetS, _) => self.shift(order, Axis::Col, hops),
            (Op::GetW, _) => self.shift(order, Axis::Row, -hops),
            (Op::GetE, _) => self.shift(order, Axis::Row, hops),
            (Op::Parent | Op::Child, _) => self.write(order, |mesh, out, a| mesh.relative(order, out, a)),
            (Op::Row | Op::Col | Op::Index | Op::Height, _) => self.identity(order),
            (Op::Side, _) => self.side(order, dimension),
            (Op::Aim, _) => self.aim(order),
            (Op::Mask, _) => {
                let a = self.source(order.a);
                self.planes.push(Step { negated: true, ..Step::new(Kernel::Equal, Slot::ACTIVE, a, 0) });
                self.is_masked = true;
            }
            (Op::Unmask, _) => self.is_masked = false,
            (Op::Switch, _) => {
                let setting = self.third(order);
                self.switch(setting, order.word);
            }
            _ if order.unit == Unit::Bus => self.compute(order, Step::copy(Slot::ZERO, Slot::BUS)),
            (op, _) => unreachable!("{op:?} is the sequencer's"),
        }
    }

    fn identity(&mut self, order: &Order) {
        let first_bit = order.word % 4 * self.machine.word_bits;
        let of = |kernel| Step::new(kernel, Slot::ZERO, Slot::ZERO, first_bit);
        let step = match order.op {
            op if self.trees.is_some() => {
                Step::copy(Slot::ZERO, self.pattern(Pattern::Identity(op, first_bit)))
            }
            Op::Row => of(Kernel::Row),
            Op::Col => of(Kernel::Col),
            _ => of(Kernel::Index),
        };
        self.compute(order, step);
    }

    fn side(&mut self, order: &Order, dimension: Option<(Axis, u32)>) {
        let (kernel, a, word) = match dimension {
            Some((axis, bit)) if self.trees.is_some() => {
                (Kernel::Test, self.pattern(Pattern::Side(axis, bit)), 1)
            }
            Some((Axis::Row, bit)) => (Kernel::ColBit, Slot::ZERO, bit),
            Some((Axis::Col, bit)) => (Kernel::RowBit, Slot::ZERO, bit),
            None => (Kernel::Test, Slot::ZERO, 0),
        };
        self.compute(order, Step { also: Slot::FLAG, ..Step::new(kernel, Slot::ZERO, a, word) });
    }

    /// `a` as the links see it: 0 in the lanes that are no PE.
    fn on_links(&mut self, a: Slot) -> Slot {
        if self.fills_its_tiles {
            return a;
        }
        self.planes.push(Step::select(Slot::TEMPORARY, Slot::PRESENT, a, Slot::ZERO));
        Slot::TEMPORARY
    }

    fn shift(&mut self, order: &Order, axis: Axis, by: i32) {
        self.write(order, |mesh, out, a| {
            let sent = mesh.on_links(a);
            mesh.planes.shift(axis, by, out, sent);
            if mesh.trees.is_some() && by != 0 {
                mesh.keep_only(Pattern::Linked(axis, by), out);
            }
        });
    }

    fn exchange(&mut self, order: &Order, axis: Axis, bit: u32) {
        self.write(order, |mesh, out, a| {
            let sent = if mesh.machine.shape().is_full() { a } else { mesh.on_links(a) };
            mesh.planes.swap(axis, bit, out, sent);
            if mesh.trees.is_some() {
                mesh.keep_only(Pattern::Partnered(bit), out);
            }
        });
    }
}
