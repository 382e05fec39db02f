//! What each instruction does to the PEs.

use std::mem::replace;

use meshwright_isa::{Axis, Feature, Op};

use super::{ALL_CLOSED, Mesh};
use crate::batch::{Bus, BusRule, Kernel, Passage};
use crate::sequencer::{MAX_HOPS, Order, Third};
use crate::tiles::SIDE_BITS;
use crate::values::{FALSE, TRUE, Value};

impl Mesh {
    /// The first half of a bus instruction, in `cycle`: every PE latches what its segment carries.
    pub fn latch_bus(&mut self, order: &Order, cycle: u64) {
        if matches!(order.op, Op::Fetch | Op::Store) {
            let carried = self.cross_the_bar(order, cycle);
            return self.values.release(replace(&mut self.bus, carried));
        }
        let axis = if matches!(order.op, Op::RowBus | Op::RowOr) { Axis::Row } else { Axis::Col };
        let rule = match order.op {
            Op::RowOr | Op::ColOr => BusRule::Any,
            _ if !self.check_buses => BusRule::Any,
            _ if self.machine.network.has(Feature::Switches) => BusRule::Agreeing,
            _ => BusRule::One,
        };
        let (a, flagged) = (self.settled(order.a), self.flagged());
        let writers = self.values.truths(flagged);
        let switches = (self.switches != Value::Word(ALL_CLOSED)).then(|| self.values.words(self.switches));
        let bus = Bus { writers, switches, rule, cycle, address: order.address };
        let carried = self.values.cross(axis, Passage::Bus(bus), a);
        switches.into_iter().chain([writers]).for_each(|slot| self.values.planes.release(slot));
        self.values.release(flagged);
        self.values.release(replace(&mut self.bus, carried));
    }

    /// Changes the PEs. A bus instruction's value must have been latched.
    #[inline(always)]
    pub fn execute(&mut self, order: &Order) {
        let (word_bits, ones) = (self.machine.word_bits, self.values.ones);
        let word_offset = order.uniform() % 4 * word_bits;
        let distance = order.uniform() & (word_bits - 1);
        let hops = (order.uniform() % MAX_HOPS) as i32;
        let result = match order.op {
            Op::Add => self.carrying(Kernel::Add, Kernel::Carry, order, FALSE),
            Op::Adc => self.carrying(Kernel::AddWithCarry, Kernel::CarryWithCarry, order, self.carry),
            Op::Sub => self.carrying(Kernel::Sub, Kernel::LessUnsigned, order, FALSE),
            Op::Sbc => {
                self.carrying(Kernel::SubWithBorrow, Kernel::LessUnsignedWithBorrow, order, self.carry)
            }
            Op::And => self.and(order),
            Op::Or => self.or(order),
            Op::Xor => self.tabulated(order, |a, b| a ^ b).unwrap_or_else(|| self.binary(Kernel::Xor, order)),
            Op::Mov => {
                let b = self.third(order);
                self.values.share(b)
            }
            Op::Mul => self.binary(Kernel::Mul, order),
            Op::Mulhu => self.binary(Kernel::MulHighUnsigned, order),
            Op::Mulhs => self.binary(Kernel::MulHighSigned, order),
            Op::Mulhsu => self.binary(Kernel::MulHighMixed, order),
            Op::Shl => self.field(order, distance, ones << distance),
            Op::Shr => self.field(order, word_bits - distance, ones >> distance),
            Op::Sar => {
                let a = self.settled(order.a);
                self.values.compute(Kernel::ShiftRightSigned, [a, Value::Word(distance), FALSE])
            }
            Op::Sel => {
                let [yes, no, flag] = self.operands(order, self.flag);
                self.values.select(flag, yes, no)
            }
            Op::Lt | Op::Ge => self.comparing(Kernel::Less, order, FALSE),
            Op::Ltu | Op::Geu => self.comparing(Kernel::LessUnsigned, order, FALSE),
            Op::Ltc | Op::Gec => self.comparing(Kernel::LessWithBorrow, order, self.carry),
            Op::Ltuc | Op::Geuc => self.comparing(Kernel::LessUnsignedWithBorrow, order, self.carry),
            Op::Eq | Op::Ne => self.comparing(Kernel::Equal, order, FALSE),
            Op::Test => self.comparing(Kernel::Test, order, FALSE),
            Op::Row | Op::Col | Op::Index | Op::Height if self.trees.is_some() => self.identity(order),
            Op::Parent | Op::Child => self.relative(order),
            Op::Side => self.side(order),
            Op::Row => self.values.compute(Kernel::Row, only(word_offset)),
            Op::Col => self.values.compute(Kernel::Col, only(word_offset)),
            Op::Index => self.values.compute(Kernel::Index, only(word_offset)),
            Op::Peek => self.copy(order),
            Op::GetN => self.shifted(order, Axis::Col, -hops),
            Op::GetS => self.shifted(order, Axis::Col, hops),
            Op::GetW => self.shifted(order, Axis::Row, -hops),
            Op::GetE => self.shifted(order, Axis::Row, hops),
            Op::Xchg => self.exchanged(order),
            Op::RowBus | Op::ColBus | Op::RowOr | Op::ColOr | Op::Fetch | Op::Store => {
                self.values.share(self.bus)
            }
            Op::Aim => {
                let word = self.third(order);
                return self.aim(word);
            }
            Op::Mask => {
                let a = self.register(order.a);
                let active = self.values.test(a, ones, false);
                return self.values.release(replace(&mut self.active, active));
            }
            Op::Unmask => return self.values.release(replace(&mut self.active, TRUE)),
            Op::Switch => {
                let setting = self.settled_third(order);
                let setting = self.values.share(setting);
                self.switches = self.merge(self.switches, setting);
                return;
            }
            op => unreachable!("{op:?} is the sequencer's"),
        };
        self.write(order.d, result);
    }

    #[inline(always)]
    fn third(&mut self, order: &Order) -> Value {
        match order.b {
            Third::Reg(register) => self.register(register),
            Third::Uniform(word) => Value::Word(word & self.values.ones),
        }
    }

    #[inline(always)]
    fn settled_third(&mut self, order: &Order) -> Value {
        if let Third::Reg(register) = order.b { self.settled(register) } else { self.third(order) }
    }

    #[inline(always)]
    fn operands(&mut self, order: &Order, c: Value) -> [Value; 3] {
        [self.settled(order.a), self.settled_third(order), c]
    }

    fn copy(&mut self, order: &Order) -> Value {
        let a = self.register(order.a);
        self.values.share(a)
    }

    fn binary(&mut self, kernel: Kernel, order: &Order) -> Value {
        let operands = self.operands(order, FALSE);
        self.values.compute(kernel, operands)
    }

    #[inline(always)]
    fn tabulated(&mut self, order: &Order, function: impl Fn(u32, u32) -> u32) -> Option<Value> {
        let (a, b) = (self.register(order.a), self.third(order));
        self.values.tabulate(a, b, function)
    }

    #[inline(always)]
    fn field(&mut self, order: &Order, turn: u32, mask: u32) -> Value {
        let a = self.register(order.a);
        self.values.field(a, turn, mask)
    }

    fn and(&mut self, order: &Order) -> Value {
        self.tabulated(order, |a, b| a & b).unwrap_or_else(|| match self.third(order) {
            Value::Word(mask) => self.field(order, 0, mask),
            _ => self.binary(Kernel::And, order),
        })
    }

    fn or(&mut self, order: &Order) -> Value {
        let (a, b) = (self.register(order.a), self.third(order));
        let cheap = self.values.tabulate(a, b, |a, b| a | b).or_else(|| self.values.join(a, b));
        cheap.unwrap_or_else(|| self.binary(Kernel::Or, order))
    }

    fn carrying(&mut self, sum: Kernel, carry: Kernel, order: &Order, carry_in: Value) -> Value {
        let operands = self.operands(order, carry_in);
        let (carry, sum) = (self.values.decide(carry, operands, false), self.values.compute(sum, operands));
        self.carry = self.merge(self.carry, carry);
        sum
    }

    fn comparing(&mut self, kernel: Kernel, order: &Order, borrow: Value) -> Value {
        let negated = matches!(order.op, Op::Ge | Op::Geu | Op::Gec | Op::Geuc | Op::Ne);
        let (a, b) = (self.register(order.a), self.third(order));
        let cheap = match (kernel, b) {
            (Kernel::Test, Value::Word(bits)) => Some(self.values.test(a, bits, false)),
            (Kernel::Equal, Value::Word(0)) => Some(self.values.test(a, u32::MAX, !negated)),
            (Kernel::Test, _) => self.values.tabulate(a, b, |a, b| u32::from(a & b != 0)),
            (Kernel::Equal, _) => self.values.tabulate(a, b, |a, b| u32::from((a == b) != negated)),
            (Kernel::LessUnsigned, _) => self.values.tabulate(a, b, |a, b| u32::from((a < b) != negated)),
            _ => None,
        };
        let truth = cheap.unwrap_or_else(|| {
            let operands = self.operands(order, borrow);
            self.values.decide(kernel, operands, negated)
        });
        self.flagging(truth)
    }

    #[inline(always)]
    fn flagging(&mut self, truth: Value) -> Value {
        let copy = self.values.share(truth);
        self.flag = self.merge(self.flag, copy);
        truth
    }

    fn side(&mut self, order: &Order) -> Value {
        let truth = match self.dimensions[order.uniform() as usize % 32] {
            Some((axis, bit)) if self.trees.is_some() => self.side_in_trees(axis, bit),
            Some((Axis::Row, bit)) => self.values.decide(Kernel::ColBit, only(bit), false),
            Some((Axis::Col, bit)) => self.values.decide(Kernel::RowBit, only(bit), false),
            None => FALSE,
        };
        self.flagging(truth)
    }

    /// The register as the links see it: 0 but where `present` holds.
    fn on_links(&mut self, order: &Order, present: Value) -> Value {
        let a = self.settled(order.a);
        self.values.select(present, a, Value::Word(0))
    }

    fn shifted(&mut self, order: &Order, axis: Axis, by: i32) -> Value {
        let sent = self.on_links(order, if self.trees.is_some() { TRUE } else { self.present });
        let received = self.values.cross(axis, Passage::Shift(by), sent);
        self.values.release(sent);
        if self.trees.is_some() { self.where_linked(received, axis, by) } else { received }
    }

    fn exchanged(&mut self, order: &Order) -> Value {
        let Some((axis, bit)) = self.dimensions[order.uniform() as usize % 32] else {
            return self.copy(order);
        };
        let every_partner_exists = self.machine.shape().is_full();
        let sent = self.on_links(order, if every_partner_exists { TRUE } else { self.present });
        let received = match bit.checked_sub(SIDE_BITS) {
            Some(tile_bit) => self.values.cross(axis, Passage::Swap(tile_bit), sent),
            None => {
                let lane_bit = if axis == Axis::Row { bit } else { bit + SIDE_BITS };
                self.values.compute(Kernel::Swap, [sent, Value::Word(lane_bit), FALSE])
            }
        };
        self.values.release(sent);
        if self.trees.is_some() { self.where_partnered(received, bit) } else { received }
    }
}

/// The operands of a kernel that takes only a number.
fn only(b: u32) -> [Value; 3] {
    [Value::Word(0), Value::Word(b), FALSE]
}
