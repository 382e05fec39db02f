//! An instruction, its 64-bit encoding and its text.

use std::fmt;

use crate::{FieldA, FieldB, FieldD, Machine, Op};

/// Where the fields lie in an instruction word. A field that an operation lacks is 0, and a missing `b` is
/// the immediate 0.
pub mod encoding {
    /// Field `b`, 32 bits: an immediate, or the number of a register.
    pub const B_SHIFT: u32 = 0;
    /// Where `b` is no immediate, this bit is set for a scalar register and clear for a PE register.
    pub const B_IS_SCALAR: u32 = 31;
    /// Field `a`, of [`REG_BITS`].
    pub const A_SHIFT: u32 = 32;
    /// Field `d`, of [`REG_BITS`].
    pub const D_SHIFT: u32 = 44;
    /// The width of fields `a` and `d`.
    pub const REG_BITS: u32 = 12;
    /// The opcode, 7 bits.
    pub const OPCODE_SHIFT: u32 = 56;
    /// Set where `b` is a register, clear where it is an immediate.
    pub const B_IS_REGISTER: u32 = 63;
}

/// A PE register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(pub u16);

/// A scalar register of the sequencer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ScalarReg(pub u16);

/// The third operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// Each PE's own register.
    Reg(Reg),
    /// A scalar register.
    Scalar(ScalarReg),
    /// A number, or an address.
    Imm(u32),
}

/// One instruction. Its operation's [`Spec`](crate::Spec) says what the fields mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    /// The operation.
    pub op: Op,
    /// The first operand, usually the destination.
    pub d: u16,
    /// The second operand.
    pub a: u16,
    /// The third operand.
    pub b: Operand,
}

impl Instruction {
    /// An instruction whose fields are all 0.
    pub fn bare(op: Op) -> Instruction {
        Instruction { op, d: 0, a: 0, b: Operand::Imm(0) }
    }

    /// The PE register that it writes.
    pub fn destination(&self) -> Option<Reg> {
        (self.op.spec().d == FieldD::Reg).then_some(Reg(self.d))
    }

    /// The PE registers that it reads.
    pub fn sources(&self) -> impl Iterator<Item = Reg> + use<> {
        let a = (self.op.spec().a == FieldA::Reg).then_some(Reg(self.a));
        let b = if let Operand::Reg(b) = self.b { Some(b) } else { None };
        a.into_iter().chain(b)
    }

    /// The address that it may go to, if that is fixed.
    pub fn target(&self) -> Option<u32> {
        match self.b {
            Operand::Imm(address) if self.op.spec().b == FieldB::Target => Some(address),
            _ => None,
        }
    }

    /// The instruction word.
    pub fn encode(&self) -> u64 {
        use encoding::*;
        let b = match self.b {
            Operand::Imm(value) => u64::from(value),
            Operand::Reg(reg) => 1 << B_IS_REGISTER | u64::from(reg.0),
            Operand::Scalar(scalar) => 1 << B_IS_REGISTER | 1 << B_IS_SCALAR | u64::from(scalar.0),
        };
        (self.op as u64) << OPCODE_SHIFT | u64::from(self.d) << D_SHIFT | u64::from(self.a) << A_SHIFT | b
    }

    /// The instruction that encodes to `word`, if there is one.
    pub fn decode(word: u64) -> Option<Instruction> {
        use encoding::*;
        let field = |shift: u32| (word >> shift) as u16 & ((1 << REG_BITS) - 1);
        let b = match (word >> B_IS_REGISTER & 1, word >> B_IS_SCALAR & 1) {
            (0, _) => Operand::Imm(word as u32),
            (_, 0) => Operand::Reg(Reg(field(B_SHIFT))),
            _ => Operand::Scalar(ScalarReg(field(B_SHIFT))),
        };
        let op = Op::from_opcode((word >> OPCODE_SHIFT) as u8 & 0x7f)?;
        let instruction = Instruction { op, d: field(D_SHIFT), a: field(A_SHIFT), b };
        (instruction.encode() == word).then_some(instruction)
    }

    /// Says why `machine` cannot run it, if it cannot.
    pub fn check(&self, machine: &Machine) -> Result<(), String> {
        let spec = self.op.spec();
        if !machine.network.has(spec.needs) {
            return Err(format!("the {} network has no `{}`", machine.network, spec.mnemonic));
        }
        let below = |prefix: &str, number: u16, count: u32| match u32::from(number) < count {
            true => Ok(()),
            false => Err(format!("{prefix}{number} is past the last, {prefix}{}", count - 1)),
        };
        let malformed = || Err(format!("`{}` has an operand that it does not take", spec.mnemonic));
        match spec.d {
            FieldD::None if self.d != 0 => malformed()?,
            FieldD::None => {}
            FieldD::Reg => below("r", self.d, machine.registers)?,
            FieldD::Number => below("", self.d, Machine::MAX_REGISTERS)?,
            FieldD::ScalarOut | FieldD::ScalarIn | FieldD::ScalarInOut => {
                below("s", self.d, Machine::SCALARS)?
            }
        }
        match spec.a {
            FieldA::None if self.a != 0 => malformed()?,
            FieldA::None => {}
            FieldA::Reg => below("r", self.a, machine.registers)?,
            FieldA::Scalar => below("s", self.a, Machine::SCALARS)?,
        }
        match (spec.b, self.b) {
            (FieldB::Any, Operand::Reg(reg)) => below("r", reg.0, machine.registers),
            (FieldB::Any | FieldB::Uniform, Operand::Scalar(scalar)) => {
                below("s", scalar.0, Machine::SCALARS)
            }
            (FieldB::Any | FieldB::Uniform | FieldB::Target, Operand::Imm(_)) => Ok(()),
            (FieldB::None, Operand::Imm(0)) => Ok(()),
            _ => malformed(),
        }
    }
}

impl fmt::Display for Reg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

impl fmt::Display for ScalarReg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "s{}", self.0)
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Operand::Reg(reg) => reg.fmt(f),
            Operand::Scalar(scalar) => scalar.fmt(f),
            // In hexadecimal, a negative 16-bit word would seem too wide for its machine.
            Operand::Imm(value) if (-0x8000..=1024).contains(&(value as i32)) => {
                write!(f, "{}", value as i32)
            }
            Operand::Imm(value) => write!(f, "{value:#x}"),
        }
    }
}

/// Assembly text, with a branch's target as the label `L` and its address.
impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spec = self.op.spec();
        let d = match spec.d {
            FieldD::None => None,
            FieldD::Reg => Some(Reg(self.d).to_string()),
            FieldD::Number => Some(self.d.to_string()),
            FieldD::ScalarOut | FieldD::ScalarIn | FieldD::ScalarInOut => Some(ScalarReg(self.d).to_string()),
        };
        let a = match spec.a {
            FieldA::None => None,
            FieldA::Reg => Some(Reg(self.a).to_string()),
            FieldA::Scalar => Some(ScalarReg(self.a).to_string()),
        };
        let b = match self.target() {
            Some(address) => Some(format!("L{address}")),
            None => (spec.b != FieldB::None).then(|| self.b.to_string()),
        };
        let operands: Vec<String> = [d, a, b].into_iter().flatten().collect();
        f.pad(format!("{} {}", spec.mnemonic, operands.join(", ")).trim_end())
    }
}
