//! What a register holds in all the PEs, in the form that takes the least work.
//!
//! Compiled programs spend half their instructions on packing records and on conditions. So a constant needs no
//! plane, a truth takes a byte a lane, and shifts and masks are only noted until something needs their words.
//!
//! Every operation borrows its operands and returns a value that must be released.

use meshwright_isa::{Axis, Machine};

use crate::batch::{Field, Kernel, Passage, Slot, Source, Step};
use crate::planes::Planes;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Value {
    /// The same word in every lane.
    Word(u32),
    /// 0 or 1 in each lane.
    Truth(Slot),
    Plane(Slot),
    /// A field of each word of a plane.
    Part(Slot, Field),
}

pub(crate) const FALSE: Value = Value::Word(0);
pub(crate) const TRUE: Value = Value::Word(1);

pub(crate) struct Values {
    pub planes: Planes,
    word_bits: u32,
    /// A word with every bit set.
    pub ones: u32,
}

impl Value {
    #[inline(always)]
    fn slot(self) -> Option<Slot> {
        match self {
            Value::Word(_) => None,
            Value::Truth(slot) | Value::Plane(slot) | Value::Part(slot, _) => Some(slot),
        }
    }

    /// What it is where its slot is false and where that is true, unless it has a plane of words.
    #[inline(always)]
    fn cases(self) -> Option<(Slot, [u32; 2])> {
        match self {
            Value::Word(word) => Some((Slot::FALSE, [word; 2])),
            Value::Truth(slot) => Some((slot, [0, 1])),
            _ => None,
        }
    }
}

impl Values {
    pub fn new(machine: &Machine, planes: Planes) -> Values {
        Values { planes, word_bits: machine.word_bits, ones: machine.word_mask() }
    }

    #[inline(always)]
    pub fn share(&mut self, value: Value) -> Value {
        if let Some(slot) = value.slot() {
            self.planes.share(slot);
        }
        value
    }

    #[inline(always)]
    pub fn release(&mut self, value: Value) {
        if let Some(slot) = value.slot() {
            self.planes.release(slot);
        }
    }

    /// `value` as a plane of words.
    #[inline(always)]
    pub fn words(&mut self, value: Value) -> Slot {
        if let Value::Plane(slot) = value { self.planes.share(slot) } else { self.spell_out(value) }
    }

    fn spell_out(&mut self, value: Value) -> Slot {
        let none = Source::Word(0);
        let step = match value {
            Value::Plane(slot) => return self.planes.share(slot),
            Value::Word(0) => return self.planes.share(Slot::ZERO),
            Value::Word(word) => Step::new(Kernel::Fill, Slot::ZERO, Source::Word(word)),
            Value::Truth(c) => Step { c, ..Step::new(Kernel::Widen, Slot::ZERO, none) },
            Value::Part(slot, field) => Step::new(Kernel::Extract(field), slot, none),
        };
        self.planes.words(step)
    }

    /// A truth, or the word 0 or 1, as a plane of truths.
    #[inline(always)]
    pub fn truths(&mut self, value: Value) -> Slot {
        match value {
            Value::Truth(slot) => self.planes.share(slot),
            FALSE => self.planes.share(Slot::FALSE),
            _ => {
                self.planes.truths(Step::new(Kernel::Table(0b1111), Slot::FALSE, Source::Plane(Slot::FALSE)))
            }
        }
    }

    /// Gives `make` a step of `kernel` with these operands, of which `c` is a truth.
    #[inline(always)]
    fn step(
        &mut self,
        kernel: Kernel,
        [a, b, c]: [Value; 3],
        make: impl FnOnce(&mut Planes, Step) -> Slot,
    ) -> Slot {
        let (a, c) = (self.words(a), self.truths(c));
        let b = if let Value::Word(word) = b { Source::Word(word) } else { Source::Plane(self.words(b)) };
        let out = make(&mut self.planes, Step { c, ..Step::new(kernel, a, b) });
        self.planes.release(a);
        self.planes.release(c);
        if let Source::Plane(b) = b {
            self.planes.release(b);
        }
        out
    }

    /// The result of a kernel that makes words.
    #[inline(always)]
    pub fn compute(&mut self, kernel: Kernel, operands: [Value; 3]) -> Value {
        Value::Plane(self.step(kernel, operands, Planes::words))
    }

    /// The result of a kernel that makes truths, or its opposite.
    #[inline(always)]
    pub fn decide(&mut self, kernel: Kernel, operands: [Value; 3], negated: bool) -> Value {
        Value::Truth(self.step(kernel, operands, |planes, step| planes.truths(Step { negated, ..step })))
    }

    /// `function` of constants and truths, if it is a constant or a truth itself.
    #[inline(always)]
    pub fn tabulate(&mut self, a: Value, b: Value, function: impl Fn(u32, u32) -> u32) -> Option<Value> {
        let ((a, a_cases), (b, b_cases)) = (a.cases()?, b.cases()?);
        let results = [0, 1, 2, 3].map(|row| function(a_cases[row % 2], b_cases[row / 2]));
        Some(match results {
            _ if results == [results[0]; 4] => Value::Word(results[0]),
            [0, 1, 0, 1] => self.share(Value::Truth(a)),
            [0, 0, 1, 1] => self.share(Value::Truth(b)),
            _ if results.iter().any(|&result| result > 1) => return None,
            _ => {
                let table = results.iter().rev().fold(0, |table, &result| 2 * table + result as u8);
                Value::Truth(self.planes.truths(Step::new(Kernel::Table(table), a, Source::Plane(b))))
            }
        })
    }

    /// `yes` where the truth `condition` holds, else `no`.
    #[inline]
    pub fn select(&mut self, condition: Value, yes: Value, no: Value) -> Value {
        let is_truth = |value| matches!(value, Value::Truth(_) | FALSE | TRUE);
        match condition {
            FALSE => self.share(no),
            _ if condition == TRUE || yes == no => self.share(yes),
            Value::Truth(c) if is_truth(yes) && is_truth(no) => {
                let (yes, no) = (self.truths(yes), self.truths(no));
                let chosen =
                    self.planes.truths(Step { c, ..Step::new(Kernel::Choose, yes, Source::Plane(no)) });
                self.planes.release(yes);
                self.planes.release(no);
                Value::Truth(chosen)
            }
            _ => {
                let negated = matches!(yes, Value::Word(_));
                let operands = if negated { [no, yes, condition] } else { [yes, no, condition] };
                Value::Plane(
                    self.step(Kernel::Select, operands, |planes, step| {
                        planes.words(Step { negated, ..step })
                    }),
                )
            }
        }
    }

    /// `word` rotated left within the machine's word size.
    #[inline(always)]
    fn turned(&self, word: u32, turn: u32) -> u32 {
        let wide = u64::from(word) << turn;
        (wide | wide >> self.word_bits) as u32 & self.ones
    }

    #[inline(always)]
    fn as_field(&self, value: Value) -> Option<(Slot, Field)> {
        match value {
            Value::Plane(slot) => Some((slot, Field { turn: 0, mask: self.ones })),
            Value::Part(slot, field) => Some((slot, field)),
            _ => None,
        }
    }

    /// `value` rotated left by `turn`, at most the word size, and masked.
    #[inline(always)]
    pub fn field(&mut self, value: Value, turn: u32, mask: u32) -> Value {
        let (slot, inner) = match (value, self.as_field(value)) {
            (Value::Word(word), _) => return Value::Word(self.turned(word, turn) & mask),
            (_, Some((slot, inner))) => (self.planes.share(slot), inner),
            _ => (self.words(value), Field { turn: 0, mask: 1 }),
        };
        let mask = self.turned(inner.mask, turn) & mask;
        match (u32::from(inner.turn) + turn) & (self.word_bits - 1) {
            0 if mask == self.ones => Value::Plane(slot),
            turn => Value::Part(slot, Field { turn: turn as u8, mask }),
        }
    }

    /// `a` or `b`, where that needs no words spelled out first.
    #[inline(always)]
    pub fn join(&mut self, a: Value, b: Value) -> Option<Value> {
        match (a, b) {
            (FALSE, other) | (other, FALSE) => Some(self.share(other)),
            (Value::Plane(_), Value::Plane(_)) => None,
            _ => {
                let ((a, a_field), (b, b_field)) = (self.as_field(a)?, self.as_field(b)?);
                Some(Value::Plane(self.planes.words(Step::new(
                    Kernel::Join(a_field, b_field),
                    a,
                    Source::Plane(b),
                ))))
            }
        }
    }

    /// Whether `value` has any of `bits`, or the opposite.
    pub fn test(&mut self, value: Value, bits: u32, negated: bool) -> Value {
        let Some((slot, Field { turn, mask })) = self.as_field(value) else {
            let truth = self.tabulate(value, FALSE, |word, _| u32::from((word & bits != 0) != negated));
            return truth.expect("a value with no plane of words has a table");
        };
        let bits = self.turned(bits & mask, self.word_bits - u32::from(turn));
        Value::Truth(
            self.planes.truths(Step { negated, ..Step::new(Kernel::Test, slot, Source::Word(bits)) }),
        )
    }

    /// `value` after a passage along `axis`.
    pub fn cross(&mut self, axis: Axis, passage: Passage, value: Value) -> Value {
        let sent = self.words(value);
        let received = self.planes.cross(axis, passage, sent);
        self.planes.release(sent);
        Value::Plane(received)
    }

    /// The words of `pes` PEs, in row-major order.
    pub fn read(&mut self, value: Value, pes: usize) -> Vec<u32> {
        match value {
            Value::Word(word) => vec![word; pes],
            Value::Truth(slot) | Value::Plane(slot) => self.planes.read(slot),
            Value::Part(slot, Field { turn, mask }) => {
                let words = self.planes.read(slot).into_iter();
                words.map(|word| self.turned(word, turn.into()) & mask).collect()
            }
        }
    }
}
