//! The one IR that all passes work on: for each function a list of instructions, of which loops and branches hold
//! lists of their own.
//!
//! A value starts as a wide integer with a range and is lowered to words. Late passes flatten the lists into one, with
//! labels. `verify` lists the invariants.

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

impl FunctionId {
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

/// How often a value is written. All but the first kind are cells, which only copies read and write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Once.
    Temporary,
    Variable,
    /// A variable of which a PE has one for all its banks, so that each turn of a bank loop sees what the last left.
    Carried,
    /// The register of an array that is `lane` away from the current bank, within one bank loop.
    Element {
        array: u32,
        lane: u32,
    },
}

/// The low bits of a word that vary. The others are 0, or copies of the sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub bits: u32,
    pub signed: bool,
}

impl Width {
    pub const FULL: Width = Width { bits: 32, signed: false };
    pub const TRUTH: Width = Width { bits: 1, signed: false };

    /// The narrowest that holds both.
    pub fn join(self, other: Width) -> Width {
        let signed = self.signed || other.signed;
        let bits = |width: Width| width.bits + u32::from(signed && !width.signed);
        Width { bits: bits(self).max(bits(other)), signed }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ValueInfo {
    pub class: Class,
    pub role: Role,
    pub width: Width,
}

impl ValueInfo {
    pub fn new(class: Class, role: Role) -> ValueInfo {
        ValueInfo { class, role, width: Width::FULL }
    }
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

impl From<Value> for Arg {
    fn from(value: Value) -> Arg {
        Arg::Value(value)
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
    /// Compares pairs, of which the first that differs decides. If none does, an odd last argument is the answer.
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
        wraps: bool,
    },
    /// `row`, `col` or `index`.
    Identity(MachineOp),
    /// A link or bus instruction, or `peek`, on each word of the first argument; the other arguments go along.
    EachWord(MachineOp),
    /// [`Op::Pick`] on each word.
    Pick,
}

/// What a branch asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// Whether this machine branch is taken on the two scalar arguments.
    Scalars(MachineOp),
    /// Whether any PE holds a 1.
    Any,
}

/// What is known of a counted loop while its ends are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Counting {
    pub upwards: bool,
    /// Whether it runs at least once.
    pub is_entered: bool,
    /// The least and the greatest that its upper end can be.
    pub end: (i32, i32),
    /// Whether it must stay a loop.
    pub is_kept: bool,
}

/// The banks that a bank loop visits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Turns {
    /// All, in any order.
    Each,
    Upwards,
    Downwards,
    /// The lower of each pair that differ in the one bit that is set in the argument.
    Pairs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Wide(Wide),
    /// A machine instruction. Until `schedule`, `sel` takes its condition as a third argument, and a bus
    /// takes who writes and the switches as its second and third. The crossbar takes the words of its aim, highest
    /// first, in place of the switches.
    Word(MachineOp),
    /// `add` or `sub` through the carry. The arguments are pairs of words, lowest first.
    Chain(MachineOp),
    /// `lt`, `ltu`, `ge` or `geu` on pairs of words, lowest first. An odd last argument is a borrow.
    Compare(MachineOp),
    /// Each word from across a dimension where a condition holds, and as it was elsewhere. Those two come last.
    ExchangeWhere,
    /// One word of the number that tells the virtual PEs in a PE apart.
    BankNumber,
    /// The first argument as it is in the bank that the second names.
    Pick,
    /// Writes a cell in the bank that differs from the current one by the second argument.
    Put,
    Copy,

    /// Runs its region with the result from the first argument up to, but without, the second; or down.
    Count(Counting),
    /// Runs its region again and again.
    Loop,
    /// Leaves the `Loop` that it stands in, unless the condition holds.
    While(Condition),
    /// Runs its first region if the condition holds, else its second.
    If(Condition),
    /// Runs its region, which is straight code, in some banks. Its results are variables that it fills anew.
    Banks(Turns),

    /// Defines a function's parameters.
    Entry,
    Call(FunctionId),
    /// Ends a function with its results.
    Return,

    // Only in flat code.
    Label(Label),
    /// A machine branch, with its operands as arguments.
    Branch(MachineOp, Label),
    /// Does nothing, but counts as writing its results and reading its arguments. No code moves past it.
    Fence,
    /// Ends a turn of a bank loop. What is alive here must keep clear of the turn's temporaries.
    EndOfTurn,
}

impl Op {
    /// Whether it matters only through its results.
    pub fn is_pure(self) -> bool {
        match self {
            Op::Word(op) => op != MachineOp::Trap && op != MachineOp::Bank,
            Op::Wide(_) | Op::Chain(_) | Op::Compare(_) | Op::ExchangeWhere => true,
            Op::BankNumber | Op::Pick | Op::Put | Op::Copy => true,
            _ => false,
        }
    }
}

pub type Block = Vec<Inst>;

#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub results: Vec<Value>,
    pub args: Vec<Arg>,
    pub regions: Vec<Block>,
    pub phase: PhaseId,
    /// For a loop or a call: whether `specialise` is to write it out.
    pub expand: bool,
    /// About how often a run comes to it.
    pub runs: f32,
}

impl Inst {
    pub fn new(op: Op, results: &[Value], args: &[Arg], phase: PhaseId) -> Inst {
        Inst {
            op,
            results: results.to_vec(),
            args: args.to_vec(),
            regions: Vec::new(),
            phase,
            expand: false,
            runs: 1.0,
        }
    }

    pub fn reads(&self) -> impl Iterator<Item = Value> + '_ {
        self.args.iter().filter_map(|arg| arg.value())
    }

    /// Gives each value that it reads or writes a new name.
    pub fn rename(&mut self, name: &impl Fn(Value) -> Value) {
        self.results.iter_mut().for_each(|result| *result = name(*result));
        self.args.iter_mut().for_each(|arg| *arg = arg.value().map_or(*arg, |value| name(value).into()));
    }
}

/// Shows `visit` each instruction of `block`, and after each those of its regions.
pub fn walk<'a>(block: &'a [Inst], visit: &mut impl FnMut(&'a Inst)) {
    for inst in block {
        visit(inst);
        inst.regions.iter().for_each(|region| walk(region, visit));
    }
}

/// Shows `visit` the regions within `block`, innermost first, and then `block` itself.
pub fn each_block(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    block.iter_mut().flat_map(|inst| &mut inst.regions).for_each(|region| each_block(region, visit));
    visit(block);
}

/// An input or output before it has registers.
#[derive(Clone, Debug)]
pub struct PortInfo {
    pub name: String,
    pub range: Range,
}

/// The values and labels made so far.
#[derive(Clone, Debug, Default)]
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
        self.add(ValueInfo::new(class, Role::Temporary))
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn info(&self, value: Value) -> ValueInfo {
        self.values[value.index()]
    }

    pub fn class(&self, value: Value) -> Class {
        self.info(value).class
    }

    pub fn is_cell(&self, value: Value) -> bool {
        self.info(value).role != Role::Temporary
    }

    /// The array of which `value` is an element, if it is one.
    pub fn array(&self, value: Value) -> Option<u32> {
        if let Role::Element { array, .. } = self.info(value).role { Some(array) } else { None }
    }

    /// Whether `arg` is the same in every PE.
    pub fn is_uniform(&self, arg: Arg) -> bool {
        arg.value().is_none_or(|value| self.class(value) == Class::Scalar)
    }

    /// Whether `arg` is a register that holds 0 or 1.
    pub fn is_truth(&self, arg: Arg) -> bool {
        !self.is_uniform(arg) && arg.value().is_some_and(|value| self.info(value).width == Width::TRUTH)
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    /// Each function comes after those that it calls, so the kernel itself is last.
    pub functions: Vec<Block>,
    pub names: Names,
    /// By value; empty once lowered. A value whose range is one number needs no definition.
    pub ranges: Vec<Range>,
    pub phases: Vec<String>,
    pub inputs: Vec<PortInfo>,
    pub outputs: Vec<PortInfo>,
    pub layout: Layout,
    /// The places in the kernel's source whose ranges are checked.
    pub range_checks: Vec<String>,
}

impl Program {
    pub fn constant(&self, value: Value) -> Option<&num_bigint::BigInt> {
        self.ranges.get(value.index())?.constant()
    }

    /// Shows `visit` every instruction.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Inst)) {
        self.functions.iter().for_each(|code| walk(code, &mut visit));
    }

    /// By value, how many arguments name it.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.names.values.len()];
        self.walk(|inst| inst.reads().for_each(|value| uses[value.index()] += 1));
        uses
    }

    /// Replaces each instruction by what `rewrite` pushes for it. One with regions is shown without them, and
    /// must be pushed last.
    pub fn rewrite(&mut self, mut rewrite: impl FnMut(&mut Rewriter<'_>, Inst)) {
        fn block(code: Block, names: &mut Names, rewrite: &mut impl FnMut(&mut Rewriter<'_>, Inst)) -> Block {
            let mut out = Rewriter { names, code: Vec::with_capacity(code.len()), phase: PhaseId(0) };
            for mut inst in code {
                let regions = std::mem::take(&mut inst.regions);
                out.phase = inst.phase;
                rewrite(&mut out, inst);
                for region in regions {
                    let region = block(region, out.names, rewrite);
                    out.code.last_mut().expect("its owner was pushed").regions.push(region);
                }
            }
            out.code
        }
        for code in &mut self.functions {
            *code = block(std::mem::take(code), &mut self.names, &mut rewrite);
        }
    }

    fn name(&self, value: Value) -> String {
        let letter = match self.names.info(value) {
            ValueInfo { role: Role::Element { array, lane }, .. } => return format!("a{array}[{lane}]"),
            ValueInfo { role: Role::Variable | Role::Carried, .. } => 'c',
            ValueInfo { class: Class::Scalar, .. } => 's',
            ValueInfo { class: Class::Pe, .. } => 'v',
        };
        self.constant(value).map_or_else(|| format!("{letter}{}", value.0), ToString::to_string)
    }

    fn show(&self, f: &mut fmt::Formatter<'_>, block: &[Inst], indent: usize) -> fmt::Result {
        for inst in block {
            let results: Vec<_> = inst.results.iter().map(|&result| self.name(result)).collect();
            let show = |arg: &Arg| match *arg {
                Arg::Value(value) => self.name(value),
                Arg::Imm(number) => number.to_string(),
            };
            let args: Vec<_> = inst.args.iter().map(show).collect();
            let equals = if results.is_empty() { "" } else { " = " };
            let line = format!("{}{equals}{:?} {}", results.join(", "), inst.op, args.join(", "));
            writeln!(f, "{:indent$}{}", "", line.trim_end())?;
            for (number, region) in inst.regions.iter().enumerate().filter(|(_, region)| !region.is_empty()) {
                if number > 0 {
                    writeln!(f, "{:indent$}else", "")?;
                }
                self.show(f, region, indent + 2)?;
            }
        }
        Ok(())
    }
}

/// Where a pass puts the instructions that replace one.
pub struct Rewriter<'a> {
    pub names: &'a mut Names,
    pub code: Block,
    pub phase: PhaseId,
}

impl Rewriter<'_> {
    pub fn push(&mut self, op: Op, results: &[Value], args: &[Arg]) {
        self.code.push(Inst::new(op, results, args, self.phase));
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
        self.functions.iter().try_for_each(|code| self.show(f, code, 0))
    }
}

/// The branch or comparison that holds where `op` does not.
pub fn opposite(op: MachineOp) -> Option<MachineOp> {
    use MachineOp::*;
    let pairs = [(Blt, Bge), (Beq, Bne), (Lt, Ge), (Ltu, Geu), (Eq, Ne)];
    pairs
        .into_iter()
        .flat_map(|(one, other)| [(one, other), (other, one)])
        .find(|pair| pair.0 == op)
        .map(|pair| pair.1)
}
