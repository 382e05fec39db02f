//! The one IR that all passes work on: a flat list of instructions for each function.
//!
//! A value starts as a wide integer with a range and is lowered to words. `verify` lists the invariants.

use std::fmt;

use meshwright_isa::{Layout, Op as MachineOp};

use crate::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PhaseId(pub u32);

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a value lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Pe,
    Scalar,
}

#[derive(Clone, Copy, Debug)]
pub struct ValueInfo {
    pub class: Class,
    /// A cell may be written many times, and only by copies.
    pub is_cell: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arg {
    Value(Value),
    Imm(u32),
}

impl Arg {
    pub fn value(self) -> Option<Value> {
        if let Arg::Value(value) = self { Some(value) } else { None }
    }
}

/// An operation on whole integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wide {
    Add,
    Sub,
    Mul,
    /// `and`, `or` or `xor`.
    Bitwise(MachineOp),
    Less,
    Differs,
    IsZero,
    /// Whether the two share a set bit.
    Overlaps,
    /// The first where the third is 1, else the second.
    Select,
    /// Shifts down (up if negative) and keeps the result's bits. With `wraps` the rest must be cut off;
    /// without, the result is known to fit.
    Window {
        shift: i32,
        bits: u32,
        signed: bool,
        wraps: bool,
    },
    /// `row`, `col` or `index`.
    Identity(MachineOp),
    /// A link or bus instruction on each word of the first argument; the other arguments go along.
    EachWord(MachineOp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Wide(Wide),
    /// A machine instruction. Until `select`, `sel` takes its condition as a third argument, and a bus
    /// takes who writes and the switches as its second and third. The crossbar takes the words of its aim, highest
    /// first, in place of the switches.
    Word(MachineOp),
    /// A PE instruction that runs in the current bank alone, whatever the fold.
    Unbanked(MachineOp),
    /// `add` or `sub` through the carry. The arguments are pairs of words, lowest first.
    Chain(MachineOp),
    /// `lt` or `ltu` on pairs of words, lowest first.
    Compare(MachineOp),
    /// Each argument but the last, from across the dimension that the last names.
    Exchange,
    /// Which of the virtual PEs in a PE this is.
    BankNumber,
    Copy,
    /// A copy of the first argument in the PEs where the second is 1.
    CopyWhere,
    /// Does nothing, but keeps its arguments alive and ends a loop over the banks.
    Fence,
    /// Opens a scope: its values are not seen after the matching `Exit`.
    Enter,
    Exit,
    Label(Label),
    /// A machine branch, with its scalar operands as arguments.
    Branch(MachineOp, Label),
    /// Branches if whether any PE holds a 1 equals the flag.
    BranchAny(bool, Label),
    /// Defines a function's parameters. Those of a subroutine start with its return address.
    Entry,
    Call(FunctionId),
    /// Ends a function with its results. Those of a subroutine start with its return address.
    Return,
}

impl Op {
    /// Whether it matters only through its results.
    pub fn is_pure(self) -> bool {
        match self {
            Op::Word(op) => op != MachineOp::Trap,
            Op::Wide(_) | Op::Chain(_) | Op::Compare(_) | Op::Exchange | Op::BankNumber => true,
            Op::Copy | Op::CopyWhere => true,
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub results: Vec<Value>,
    pub args: Vec<Arg>,
    pub phase: PhaseId,
}

impl Inst {
    pub fn reads(&self) -> impl Iterator<Item = Value> + '_ {
        self.args.iter().filter_map(|arg| arg.value())
    }
}

/// An input or output before it has registers.
#[derive(Clone, Debug)]
pub struct PortInfo {
    pub name: String,
    pub range: Range,
}

/// The values and labels made so far.
#[derive(Debug, Default)]
pub struct Names {
    pub values: Vec<ValueInfo>,
    pub labels: u32,
}

impl Names {
    pub fn add(&mut self, info: ValueInfo) -> Value {
        self.values.push(info);
        Value(self.values.len() as u32 - 1)
    }

    pub fn value(&mut self, class: Class) -> Value {
        self.add(ValueInfo { class, is_cell: false })
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn class(&self, value: Value) -> Class {
        self.values[value.index()].class
    }

    pub fn is_cell(&self, value: Value) -> bool {
        self.values[value.index()].is_cell
    }

    /// Whether `arg` is the same in every PE.
    pub fn is_uniform(&self, arg: Arg) -> bool {
        arg.value().is_none_or(|value| self.class(value) == Class::Scalar)
    }
}

#[derive(Debug)]
pub struct Program {
    /// Each function comes after those that it calls, so the kernel itself is last.
    pub functions: Vec<Vec<Inst>>,
    pub names: Names,
    /// By value; empty once lowered. A value whose range is one number needs no definition.
    pub ranges: Vec<Range>,
    pub phases: Vec<String>,
    pub inputs: Vec<PortInfo>,
    pub outputs: Vec<PortInfo>,
    pub layout: Layout,
}

impl Program {
    pub fn constant(&self, value: Value) -> Option<&num_bigint::BigInt> {
        self.ranges.get(value.index())?.constant()
    }

    /// Replaces each instruction by what `rewrite` pushes for it.
    pub fn rewrite(&mut self, mut rewrite: impl FnMut(&mut Rewriter<'_>, Inst)) {
        for code in &mut self.functions {
            let mut out = Rewriter { names: &mut self.names, code: Vec::new(), phase: PhaseId(0) };
            for inst in std::mem::take(code) {
                out.phase = inst.phase;
                rewrite(&mut out, inst);
            }
            *code = out.code;
        }
    }

    fn name(&self, value: Value) -> String {
        let letter = match self.names.values[value.index()] {
            ValueInfo { is_cell: true, .. } => 'c',
            ValueInfo { class: Class::Scalar, .. } => 's',
            ValueInfo { class: Class::Pe, .. } => 'v',
        };
        self.constant(value).map_or_else(|| format!("{letter}{}", value.0), ToString::to_string)
    }
}

/// Where a pass puts the instructions that replace one.
pub struct Rewriter<'a> {
    pub names: &'a mut Names,
    pub code: Vec<Inst>,
    pub phase: PhaseId,
}

impl Rewriter<'_> {
    pub fn push(&mut self, op: Op, results: &[Value], args: &[Arg]) {
        self.code.push(Inst { op, results: results.to_vec(), args: args.to_vec(), phase: self.phase });
    }

    /// Pushes an instruction with one new result.
    pub fn compute(&mut self, op: Op, class: Class, args: &[Arg]) -> Arg {
        let result = self.names.value(class);
        self.push(op, &[result], args);
        Arg::Value(result)
    }

    pub fn word(&mut self, op: MachineOp, args: &[Arg]) -> Arg {
        self.compute(Op::Word(op), Class::Pe, args)
    }

    pub fn scalar(&mut self, op: MachineOp, args: &[Arg]) -> Arg {
        self.compute(Op::Word(op), Class::Scalar, args)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for inst in self.functions.iter().flatten() {
            let results: Vec<_> = inst.results.iter().map(|&result| self.name(result)).collect();
            let show = |arg: &Arg| match *arg {
                Arg::Value(value) => self.name(value),
                Arg::Imm(number) => number.to_string(),
            };
            let args: Vec<_> = inst.args.iter().map(show).collect();
            let equals = if results.is_empty() { "" } else { " = " };
            let line = format!("{}{equals}{:?} {}", results.join(", "), inst.op, args.join(", "));
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
