//! Programs drawn from the instruction table.
//!
//! They always halt, because they are nested blocks: a branch only skips forward to its block's end, and no
//! block changes the counter, the return address or the bank that a block around it depends on.

use meshwright_isa::{
    Feature, FieldA, FieldB, FieldD, Image, Instruction, Machine, Op, Operand, Reg, ScalarReg, Unit,
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use super::NOISE_NOTE;

const MAX_LENGTH: usize = 240;
const MAX_DEPTH: usize = 3;
/// The most instructions in one idiom, or around one block.
const LONGEST_IDIOM: usize = 5;
/// Loading a longer run of filler would cost more than the program.
const MAX_GAP: usize = 1 << 14;

/// Random program number `number` of `seed`, for `machine`. Run it with [`options`](super::options).
pub fn program(machine: &Machine, seed: u64, number: u64) -> Image {
    let mut key = [0; 32];
    key[..16].copy_from_slice(&[seed.to_le_bytes(), number.to_le_bytes()].concat());
    let mut rng = StdRng::from_seed(key);
    // Few registers make many dependences; drawing them anew for each program reaches every address.
    let registers = (0..6).map(|_| rng.random_range(0..machine.registers) as u16).collect();
    let scalars = (0..3 + MAX_DEPTH).map(|_| rng.random_range(0..Machine::SCALARS) as u16).collect();
    let mut writer = Writer {
        machine: *machine,
        rng,
        code: Vec::new(),
        registers,
        scalars,
        held: Vec::new(),
        in_bank_loop: false,
        depth: 0,
    };

    let room = (machine.program_words as usize).min(MAX_LENGTH) - 1;
    let spare = (machine.program_words as usize - room - 1).min(MAX_GAP);
    if spare > 0 && writer.rng.random_ratio(1, 16) {
        let start = writer.rng.random_range(1..=spare);
        writer.emit(Op::Jump, 0, 0, Operand::Imm(start as u32));
        writer.code.resize(start, Instruction::bare(Op::Trap));
    }
    writer.block(room);
    writer.stop();
    let mut image = Image::new(*machine, writer.code);
    image.notes.insert(NOISE_NOTE.into(), writer.rng.random::<u32>().to_string());
    image
}

struct Writer {
    machine: Machine,
    rng: StdRng,
    code: Vec<Instruction>,
    registers: Vec<u16>,
    scalars: Vec<u16>,
    /// Scalar registers that the enclosing blocks depend on.
    held: Vec<u16>,
    in_bank_loop: bool,
    depth: usize,
}

impl Writer {
    fn emit(&mut self, op: Op, d: u16, a: u16, b: Operand) -> usize {
        self.code.push(Instruction { op, d, a, b });
        self.code.len() - 1
    }

    fn here(&self) -> Operand {
        Operand::Imm(self.code.len() as u32)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.rng).expect("every list of choices has one")
    }

    fn register(&mut self) -> u16 {
        self.pick(&self.registers.clone())
    }

    fn scalar(&mut self) -> u16 {
        self.pick(&self.scalars.clone())
    }

    fn free_scalar(&mut self) -> u16 {
        let mut scalar = self.scalar();
        while self.held.contains(&scalar) {
            scalar = (scalar + 1) % Machine::SCALARS as u16;
        }
        scalar
    }

    /// A corner value or any value, of `bits` bits.
    fn number(&mut self, bits: u32) -> u32 {
        let (top, small, any) = (1 << (bits - 1), self.rng.random_range(0..40), self.rng.random());
        let power = 1 << self.rng.random_range(0..bits);
        self.pick(&[0, 1, u32::MAX, top, top - 1, small, small, power, any, any]) & (u32::MAX >> (32 - bits))
    }

    /// A uniform operand that means something to `op`, now and then with high bits that it must ignore.
    fn uniform(&mut self, op: Op) -> u32 {
        let (near, ignored) = match op {
            Op::GetN | Op::GetS => (self.machine.rows + 2, 10),
            Op::GetW | Op::GetE => (self.machine.cols + 2, 10),
            Op::Xchg | Op::Side => (self.machine.shape().dimensions() + 1, 5),
            Op::Row | Op::Col | Op::Index => (2, 2),
            Op::Parent | Op::Child => (4, 2),
            _ => return self.number(32),
        };
        let (near, high) = (self.rng.random_range(0..near), self.rng.random::<u32>() << ignored);
        let any = self.number(32);
        self.pick(&[near, near, near, near, near, near | high, near | high, any])
    }

    /// `op` with operands drawn as its row of the table allows. It may need one instruction before it.
    fn drawn(&mut self, op: Op) -> usize {
        let spec = op.spec();
        let b = match (spec.b, self.rng.random_range(0..4)) {
            (FieldB::None | FieldB::Target, _) => Operand::Imm(0),
            (FieldB::Any, 0 | 1) => Operand::Reg(Reg(self.register())),
            (FieldB::Any, 2) => Operand::Imm(self.number(self.machine.word_bits)),
            (FieldB::Uniform, 0 | 1) => Operand::Imm(self.uniform(op)),
            (FieldB::Uniform, 2) => {
                let (scalar, value) = (self.free_scalar(), self.uniform(op));
                self.emit(Op::Smov, scalar, 0, Operand::Imm(value));
                Operand::Scalar(ScalarReg(scalar))
            }
            _ => Operand::Scalar(ScalarReg(self.scalar())),
        };
        let d = match spec.d {
            FieldD::None | FieldD::Number => 0,
            FieldD::Reg => self.register(),
            FieldD::ScalarIn => self.scalar(),
            FieldD::ScalarOut | FieldD::ScalarInOut => self.free_scalar(),
        };
        let a = match spec.a {
            FieldA::None => 0,
            FieldA::Reg => self.register(),
            FieldA::Scalar => self.scalar(),
        };
        self.emit(op, d, a, b)
    }

    fn any_of(&mut self, wanted: impl Fn(Op) -> bool) {
        let network = self.machine.network;
        let ops: Vec<Op> =
            Op::ALL.iter().copied().filter(|&op| network.has(op.spec().needs) && wanted(op)).collect();
        if let Some(&op) = ops.choose(&mut self.rng) {
            self.drawn(op);
        }
    }

    fn stop(&mut self) {
        let operands = [Operand::Imm(self.number(32)), Operand::Scalar(ScalarReg(self.scalar()))];
        let (op, b) =
            self.pick(&[(Op::Halt, Operand::Imm(0)), (Op::Trap, operands[0]), (Op::Trap, operands[1])]);
        self.emit(op, 0, 0, b);
    }

    /// At most `room` instructions, whose run ends at their end or in a stop.
    fn block(&mut self, room: usize) {
        let end = self.code.len() + room;
        while self.code.len() + LONGEST_IDIOM <= end {
            let inner = self.rng.random_range(0..=(end - self.code.len() - LONGEST_IDIOM).min(24));
            match self.rng.random_range(0..100) {
                0..14 if self.depth < MAX_DEPTH => {
                    self.depth += 1;
                    self.nested(inner);
                    self.depth -= 1;
                }
                14..24 => self.any_of(|op| op.spec().unit == Unit::Scalar),
                24..32 => self.any_of(|op| op.spec().unit == Unit::Link),
                32..38 => self.corner_values(),
                38..43 => self.bus_traffic(),
                43..46 => _ = self.drawn(Op::Unmask),
                46..48 if !self.in_bank_loop => _ = self.drawn(Op::Bank),
                48 => _ = self.drawn(Op::Nop),
                49..51 => self.partial_mask(),
                _ => self.any_of(|op| !matches!(op.spec().unit, Unit::Scalar | Unit::Control)),
            }
        }
    }

    fn nested(&mut self, room: usize) {
        match self.rng.random_range(0..8) {
            0 => self.counted_loop(room),
            1 => self.subroutine(room),
            2 if !self.in_bank_loop => self.bank_loop(room),
            _ => {
                let op = self.pick(&[Op::Jump, Op::Beq, Op::Bne, Op::Blt, Op::Bge, Op::Bany, Op::Bnone]);
                if op.spec().effects.reads_flag && self.rng.random() {
                    self.few_flags();
                }
                let branch = self.drawn(op);
                self.block(room);
                if op == Op::Jump || self.rng.random_ratio(1, 50) {
                    self.stop();
                }
                self.code[branch].b = self.here();
            }
        }
    }

    fn block_holding(&mut self, scalar: u16, room: usize) {
        self.held.push(scalar);
        self.block(room);
        self.held.pop();
    }

    fn counted_loop(&mut self, room: usize) {
        let (counter, count) = (self.free_scalar(), self.rng.random_range(1..5));
        self.emit(Op::Smov, counter, 0, Operand::Imm(count));
        let top = self.here();
        self.block_holding(counter, room);
        self.emit(Op::Loop, counter, 0, top);
        if self.rng.random() {
            // Forward, `loop` is safe with any count.
            let (counter, count) = (self.free_scalar(), self.number(32).wrapping_add(1));
            self.emit(Op::Smov, counter, 0, Operand::Imm(count));
            let branch = self.emit(Op::Loop, counter, 0, Operand::Imm(0));
            self.code[branch].b = self.here();
        }
    }

    fn subroutine(&mut self, room: usize) {
        let link = self.free_scalar();
        self.emit(Op::Call, link, 0, Operand::Imm(self.code.len() as u32 + 2));
        let over = self.emit(Op::Jump, 0, 0, Operand::Imm(0));
        self.block_holding(link, room);
        if self.rng.random() {
            let ignored = self.rng.random::<u32>() & !(self.machine.program_words - 1);
            self.emit(Op::Sor, link, link, Operand::Imm(ignored));
        }
        self.emit(Op::Ret, 0, link, Operand::Imm(0));
        self.code[over].b = self.here();
    }

    fn bank_loop(&mut self, room: usize) {
        let last = self.number(Machine::MAX_REGISTERS.ilog2());
        let first = last.wrapping_sub(self.rng.random_range(0..4));
        self.emit(Op::Bank, 0, 0, Operand::Imm(first));
        let top = self.here();
        self.in_bank_loop = true;
        self.block(room);
        self.in_bank_loop = false;
        self.emit(Op::Next, last as u16, 0, top);
    }

    /// Gives each PE one of the values at which carries and comparisons turn.
    fn corner_values(&mut self) {
        let (d, a, top) = (self.register(), self.register(), self.machine.word_bits - 1);
        let (op, b) = self.pick(&[(Op::Sar, top), (Op::Shl, top), (Op::And, 3), (Op::Sar, top - 1)]);
        self.emit(op, d, a, Operand::Imm(b));
        let (word, fresh) = (self.number(self.machine.word_bits), self.register());
        self.emit(Op::Xor, d, d, Operand::Imm(word));
        // Comparisons leave 0 and 1 everywhere, so wide values that differ between PEs are put back too.
        let (factor, offset) = self.rng.random::<(u32, u32)>();
        self.emit(Op::Index, fresh, 0, Operand::Imm(0));
        self.emit(Op::Add, fresh, fresh, Operand::Imm(offset & self.machine.word_mask()));
        self.emit(Op::Mul, fresh, fresh, Operand::Imm(factor & self.machine.word_mask() | 1));
    }

    /// Sets the flag in one PE, row or column, or in all but those.
    fn few_flags(&mut self) {
        let indices = 1 << self.machine.shape().dimensions();
        let (op, count) =
            self.pick(&[(Op::Row, self.machine.rows), (Op::Col, self.machine.cols), (Op::Index, indices)]);
        let (scratch, chosen) = (self.register(), self.rng.random_range(0..count) & self.machine.word_mask());
        self.emit(op, scratch, 0, Operand::Imm(0));
        let test = self.pick(&[Op::Eq, Op::Eq, Op::Ne]);
        self.emit(test, scratch, scratch, Operand::Imm(chosen));
    }

    fn partial_mask(&mut self) {
        self.few_flags();
        let condition = self.code[self.code.len() - 1].d;
        self.emit(Op::Mask, 0, condition, Operand::Imm(0));
    }

    fn bus_traffic(&mut self) {
        if self.machine.network.has(Feature::Crossbar) && self.rng.random() {
            self.drawn(Op::Aim);
        }
        if self.machine.network.has(Feature::Switches) && self.rng.random() {
            let (setting, noise) = (self.register(), self.register());
            let closed = self.pick(&[0, 0b0101, 0b1010, 0b1111]);
            self.emit(Op::Or, setting, noise, Operand::Imm(closed));
            self.emit(Op::Switch, 0, 0, Operand::Reg(Reg(setting)));
        }
        self.few_flags();
        self.any_of(|op| op.spec().unit == Unit::Bus);
    }
}
