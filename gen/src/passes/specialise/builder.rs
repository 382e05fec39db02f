//! Adds an operation to the code, unless its result is known or has been computed. Operands end up where an
//! instruction can take them.

use meshwright_isa::{FieldA, FieldB, Op as MachineOp, Unit};
use rustc_hash::FxHashMap;

use super::evaluate;
use crate::ir::{
    Arg, Arg::Imm, Block, Class, Names, Op, PhaseId, Rewriter, Role, Value, ValueInfo, Width, opposite,
};

type Key = (Op, Vec<Arg>);

pub struct Builder<'a> {
    pub out: Rewriter<'a>,
    word_bits: u32,
    ones: u32,
    /// The results of what the open regions have done, and in which stretch of straight code.
    done: FxHashMap<Key, (Vec<Value>, u32)>,
    /// The keys of `done`, oldest first.
    keys: Vec<Key>,
    stretch: u32,
    /// The comparisons of two words.
    comparisons: FxHashMap<Value, (MachineOp, [Arg; 2])>,
    /// The operands of each selection, and its stretch.
    selections: FxHashMap<Value, ([Arg; 3], u32)>,
}

/// The code round a region, put aside while the region is built.
pub struct Outer {
    code: Block,
    keys: usize,
}

fn commutes(op: MachineOp) -> bool {
    use MachineOp::*;
    matches!(op, Add | And | Or | Xor | Mul | Mulhu | Mulhs | Eq | Ne | Test)
}

impl<'a> Builder<'a> {
    pub fn new(names: &'a mut Names, word_bits: u32) -> Builder<'a> {
        let (done, keys, comparisons, selections) = Default::default();
        let out = Rewriter { names, code: Vec::new(), phase: PhaseId(0) };
        Builder {
            out,
            word_bits,
            ones: u32::MAX >> (32 - word_bits),
            done,
            keys,
            stretch: 0,
            comparisons,
            selections,
        }
    }

    pub fn enter(&mut self) -> Outer {
        self.stretch += 1;
        Outer { code: std::mem::take(&mut self.out.code), keys: self.keys.len() }
    }

    pub fn exit(&mut self, outer: Outer) -> Block {
        self.stretch += 1;
        for key in self.keys.drain(outer.keys..) {
            self.done.remove(&key);
        }
        std::mem::replace(&mut self.out.code, outer.code)
    }

    /// `arg` as a PE takes it.
    pub fn cut(&self, arg: Arg) -> Arg {
        if let Imm(number) = arg { Imm(number & self.ones) } else { arg }
    }

    pub fn in_register(&mut self, arg: Arg) -> Arg {
        let arg = self.cut(arg);
        if !self.out.names.is_uniform(arg) {
            return arg;
        }
        let width = if matches!(arg, Imm(0 | 1)) { Width::TRUTH } else { Width::FULL };
        self.single(Op::Word(MachineOp::Mov), Class::Pe, vec![arg], width)
    }

    /// The results of `op`, which has one for each of `widths`.
    fn shared(&mut self, op: Op, class: Class, args: Vec<Arg>, widths: &[Width]) -> Vec<Value> {
        // What one instruction makes from one register is not worth a register across a loop.
        let registers = args.iter().filter(|&&arg| !self.out.names.is_uniform(arg)).count();
        let is_cheap = op == Op::BankNumber
            || registers < 2
                && matches!(op, Op::Word(op) if op != MachineOp::Mov && matches!(op.spec().unit, Unit::Local | Unit::Link | Unit::Scalar));
        let key = (op, args);
        match self.done.get(&key) {
            Some((results, stretch)) if !is_cheap || *stretch == self.stretch => return results.clone(),
            _ => {}
        }
        let add = |&width: &Width| self.out.names.add(ValueInfo { class, role: Role::Temporary, width });
        let results: Vec<Value> = widths.iter().map(add).collect();
        self.out.push(op, &results, &key.1);
        self.done.insert(key.clone(), (results.clone(), self.stretch));
        self.keys.push(key);
        results
    }

    fn single(&mut self, op: Op, class: Class, args: Vec<Arg>, width: Width) -> Arg {
        self.shared(op, class, args, &[width])[0].into()
    }

    pub fn scalar(&mut self, op: MachineOp, mut a: Arg, mut b: Arg) -> Arg {
        use MachineOp::*;
        if matches!((op, a), (Sadd | Sand | Sor | Sxor, Imm(_))) {
            (a, b) = (b, a);
        }
        match (op, a, b) {
            (_, Imm(a), Imm(b)) => Imm(evaluate::scalar(op, a, b)),
            (Sand, _, Imm(0)) | (Sshl | Sshr, Imm(0), _) => Imm(0),
            (_, _, Imm(0)) => a,
            _ => self.single(Op::Word(op), Class::Scalar, vec![a, b], Width::FULL),
        }
    }

    pub fn word(&mut self, op: MachineOp, mut args: Vec<Arg>, mut width: Width) -> Arg {
        use MachineOp::*;
        let spec = op.spec();
        let uniform_at = (spec.b == FieldB::Uniform).then_some(usize::from(spec.a != FieldA::None));
        for (_, arg) in args.iter_mut().enumerate().filter(|(at, _)| Some(*at) != uniform_at) {
            *arg = self.cut(*arg);
        }
        if commutes(op) && self.rank(args[0]) > self.rank(args[1]) {
            args.swap(0, 1);
        }
        if let Some(known) = self.known(op, &args).or_else(|| self.simpler(op, &args, width)) {
            return known;
        }
        if let Some(once) = if op == Sel { self.selected_once(&args) } else { None } {
            return self.word(op, once.to_vec(), width);
        }
        if spec.a == FieldA::Reg {
            args[0] = self.in_register(args[0]);
        }
        if spec.effects.reads_flag {
            let flag = if op == Sel { 2 } else { 1 };
            args[flag] = self.in_register(args[flag]);
        }
        let are_truths = matches!(op, And | Or | Xor) && args.iter().all(|&arg| self.out.names.is_truth(arg));
        if spec.effects.writes_flag || are_truths {
            width = Width::TRUTH;
        }
        let comparison = opposite(op).map(|_| (op, [args[0], args[1]]));
        let selection = (op == Sel).then(|| ([args[0], args[1], args[2]], self.stretch));
        let result = self.single(Op::Word(op), Class::Pe, args, width);
        self.selections.extend(result.value().zip(selection));
        self.comparisons.extend(result.value().zip(comparison));
        result
    }

    /// Orders the operands of what commutes: registers, then scalars, then numbers.
    fn rank(&self, arg: Arg) -> (bool, bool, Option<Value>) {
        (self.out.names.is_uniform(arg), arg.value().is_none(), arg.value())
    }

    /// The result, if it is a constant or one of the arguments.
    fn known(&self, op: MachineOp, args: &[Arg]) -> Option<Arg> {
        use MachineOp::*;
        let names = &self.out.names;
        if let [Imm(a), Imm(b)] = *args
            && let Some(number) = evaluate::word(op, a, b, self.word_bits)
        {
            return Some(Imm(number));
        }
        Some(match (op, args) {
            (Sel, &[one, zero, Imm(condition)]) => [zero, one][condition as usize & 1],
            (Sel, &[one, zero, _]) if one == zero => one,
            (Sel, &[Imm(1), Imm(0), condition]) => condition,
            (Add | Sub | Or | Xor | Shl | Shr | Sar | Peek, &[a, Imm(0)]) | (Mul, &[a, Imm(1)]) => a,
            (And | Test | Mul | Mulhu | Mulhs | Mulhsu | Ltu, &[_, Imm(0)]) | (Mulhu, &[_, Imm(1)]) => Imm(0),
            (Geu, &[_, Imm(0)]) => Imm(1),
            (Mulhsu | Shl | Shr | Sar | GetN | GetS | GetW | GetE | Parent | Child, &[Imm(0), _]) => Imm(0),
            (RowBus | ColBus | RowOr | ColOr | Fetch | Store, &[Imm(0), ..] | &[_, Imm(0), ..]) => Imm(0),
            (Xchg | Peek, &[a, _]) if names.is_uniform(a) => a,
            (And, &[a, Imm(mask)]) if mask == self.ones => a,
            (And | Or, &[a, b]) if a == b => a,
            (Sub | Xor | Ne | Lt | Ltu, &[a, b]) if a == b => Imm(0),
            (Eq | Ge | Geu, &[a, b]) if a == b => Imm(1),
            (Ne, &[a, Imm(0)]) | (Eq | Test | And | Geu, &[a, Imm(1)]) if names.is_truth(a) => a,
            (Or, &[a, Imm(1)]) if names.is_truth(a) => Imm(1),
            _ => return None,
        })
    }

    /// The result, if an instruction that needs less gives it.
    fn simpler(&mut self, op: MachineOp, args: &[Arg], width: Width) -> Option<Arg> {
        use MachineOp::*;
        let is_truth = |arg: Arg| self.out.names.is_truth(arg);
        let comparison = |arg: Arg| self.comparisons.get(&arg.value()?).copied();
        let (op, args) = match (op, args) {
            (Eq, &[a, Imm(0)]) => {
                let (op, operands) = comparison(a)?;
                (opposite(op)?, operands.to_vec())
            }
            (Ne | Xor | Ltu, &[a, Imm(1)]) if is_truth(a) => (Eq, vec![a, Imm(0)]),
            (Sel, &[Imm(0), Imm(1), condition]) => (Eq, vec![condition, Imm(0)]),
            // These set the flag, and need not find the condition in it.
            (Sel, &[one, Imm(0), condition]) if is_truth(one) => (Test, vec![one, condition]),
            (Sel, &[Imm(0), zero, condition]) if is_truth(zero) => (Ltu, vec![condition, zero]),
            (Sel, &[one, Imm(1), condition]) if is_truth(one) => (Geu, vec![one, condition]),
            (Sel, &[Imm(1), zero, condition]) if is_truth(zero) => (Or, vec![condition, zero]),
            (Sel, &[one, zero, condition]) if !self.out.names.is_uniform(zero) => {
                match comparison(condition)? {
                    (Eq, [negated, Imm(0)]) if is_truth(negated) => (Sel, vec![zero, one, negated]),
                    _ => return None,
                }
            }
            (Ltu | Geu, &[Imm(a), b]) if a < self.ones => (opposite(op)?, vec![b, Imm(a + 1)]),
            (Lt | Ge, &[Imm(a), b]) if a != self.ones >> 1 => {
                (opposite(op)?, vec![b, Imm(a.wrapping_add(1))])
            }
            _ => return None,
        };
        Some(self.word(op, args, width))
    }

    /// Two selections among only two words, as one. All words of a record share the new condition.
    fn selected_once(&mut self, args: &[Arg]) -> Option<[Arg; 3]> {
        use MachineOp::*;
        let &[one, zero, outer] = args else { return None };
        let inner = |word: Arg| {
            self.selections.get(&word.value()?).filter(|(_, stretch)| *stretch == self.stretch).map(|s| s.0)
        };
        let (one, zero, op, operands) = match (inner(one), inner(zero)) {
            (Some([yes, _, inner]), _) if inner == outer => return Some([yes, zero, outer]),
            (_, Some([_, no, inner])) if inner == outer => return Some([one, no, outer]),
            (Some([yes, no, inner]), _) if no == zero => (yes, zero, Test, [outer, inner]),
            (Some([yes, no, inner]), _) if yes == zero => (no, zero, Ltu, [inner, outer]),
            (_, Some([yes, no, inner])) if yes == one => (one, no, Or, [outer, inner]),
            (_, Some([yes, no, inner])) if no == one => (one, yes, Geu, [outer, inner]),
            _ => return None,
        };
        Some([one, zero, self.word(op, operands.to_vec(), Width::TRUTH)])
    }

    pub fn chain(&mut self, op: MachineOp, args: &[Arg], widths: &[Width]) -> Vec<Arg> {
        let mut args: Vec<Arg> = args.iter().map(|&arg| self.cut(arg)).collect();
        for pair in args.chunks_mut(2).filter(|_| op == MachineOp::Add) {
            if pair[0] == Imm(0) || self.rank(pair[0]) > self.rank(pair[1]) && pair[1] != Imm(0) {
                pair.swap(0, 1);
            }
        }
        // No carry comes out of low words that add nothing.
        let idle = args.chunks(2).take_while(|pair| pair[1] == Imm(0)).count();
        let mut results: Vec<Arg> = args.iter().copied().step_by(2).take(idle).collect();
        match &args[2 * idle..] {
            [] => {}
            last @ [_, _] => results.push(self.word(op, last.to_vec(), widths[idle])),
            pairs => {
                let pairs = self.with_registers_first(pairs);
                results.extend(
                    self.shared(Op::Chain(op), Class::Pe, pairs, &widths[idle..]).into_iter().map(Arg::from),
                );
            }
        }
        results
    }

    pub fn compare(&mut self, mut op: MachineOp, args: &[Arg]) -> Arg {
        use MachineOp::*;
        let args: Vec<Arg> = args.iter().map(|&arg| self.cut(arg)).collect();
        let (pairs, borrow) = args.as_chunks::<2>();
        let borrow = borrow.first().copied().filter(|&borrow| borrow != Imm(0));
        if pairs.last().is_some_and(|[a, b]| a == b) {
            op = if matches!(op, Lt | Ltu) { Ltu } else { Geu };
        }
        let pairs: Vec<[Arg; 2]> = pairs.iter().copied().filter(|[a, b]| a != b).collect();
        let lower = pairs.iter().take(pairs.len().saturating_sub(1));
        let idle = lower.take_while(|[_, b]| *b == Imm(0) && borrow.is_none()).count();
        match (&pairs[idle..], borrow) {
            ([], _) => self.word(op, vec![Imm(0), borrow.unwrap_or(Imm(0))], Width::TRUTH),
            ([only], None) => self.word(op, only.to_vec(), Width::TRUTH),
            (pairs, _) => {
                let mut args = self.with_registers_first(pairs.as_flattened());
                args.extend(borrow.map(|borrow| self.in_register(borrow)));
                self.single(Op::Compare(op), Class::Pe, args, Width::TRUTH)
            }
        }
    }

    fn with_registers_first(&mut self, pairs: &[Arg]) -> Vec<Arg> {
        pairs.chunks(2).flat_map(|pair| [self.in_register(pair[0]), pair[1]]).collect()
    }

    pub fn bank_number(&mut self, word: Vec<Arg>, width: Width) -> Arg {
        self.single(Op::BankNumber, Class::Pe, word, width)
    }

    pub fn pick(&mut self, word: Arg, bank: Arg, width: Width) -> Arg {
        if self.out.names.is_uniform(word) {
            word
        } else {
            self.single(Op::Pick, Class::Pe, vec![word, bank], width)
        }
    }
}
