//! Folds constants. Lowering leaves many words that are known, such as the zeros round a packed field and
//! above a short factor. This pass computes with them, and moves those that remain to where an instruction
//! can take them.

use meshwright_isa::{FieldA, Machine, Op as MachineOp};
use rustc_hash::FxHashMap;

use crate::ir::{Arg, Arg::Imm, Class, Inst, Op, Program, Rewriter, Value};

struct Folder {
    word_bits: u32,
    ones: u32,
    replaced: FxHashMap<Value, Arg>,
    /// The comparisons that have an opposite, which can stand for their negation.
    opposites: FxHashMap<Value, (MachineOp, Vec<Arg>)>,
}

pub fn run(program: &mut Program, machine: &Machine) {
    let (replaced, opposites) = Default::default();
    let mut folder = Folder { word_bits: machine.word_bits, ones: machine.word_mask(), replaced, opposites };
    program.rewrite(|out, mut inst| {
        for arg in &mut inst.args {
            *arg = arg.value().and_then(|value| folder.replaced.get(&value).copied()).unwrap_or(*arg);
        }
        match inst.op {
            Op::Word(op) if !inst.results.is_empty() => folder.word(out, op, inst.results[0], inst.args),
            Op::Chain(op) => folder.chain(out, op, inst),
            Op::Compare(op) => folder.compare(out, op, inst),
            Op::Exchange => folder.exchange(out, inst),
            Op::Branch(..) | Op::BranchAny(..) => {
                let class = if matches!(inst.op, Op::Branch(..)) { Class::Scalar } else { Class::Pe };
                let args: Vec<Arg> = inst.args.iter().map(|&arg| in_register(out, arg, class)).collect();
                out.push(inst.op, &[], &args);
            }
            Op::CopyWhere => {
                let guard = in_register(out, inst.args[1], Class::Pe);
                out.push(inst.op, &inst.results, &[inst.args[0], guard]);
            }
            _ => out.code.push(inst),
        }
    });
}

fn in_register(out: &mut Rewriter<'_>, arg: Arg, class: Class) -> Arg {
    match class {
        _ if arg.value().is_some_and(|value| out.names.class(value) == class) => arg,
        Class::Pe => out.word(MachineOp::Mov, &[arg]),
        Class::Scalar => out.scalar(MachineOp::Smov, &[arg]),
    }
}

fn commutes(op: MachineOp) -> bool {
    use MachineOp::*;
    matches!(op, Add | And | Or | Xor | Mul | Mulhu | Mulhs | Eq | Ne | Test)
}

impl Folder {
    fn word(&mut self, out: &mut Rewriter<'_>, mut op: MachineOp, result: Value, mut args: Vec<Arg>) {
        if commutes(op)
            && (matches!(args[0], Imm(_)) || out.names.is_uniform(args[0]) && args[1].value().is_some())
        {
            args.swap(0, 1);
        }
        if let Some(known) = self.known(op, &args) {
            self.replaced.insert(result, known);
            return;
        }
        if let (MachineOp::Eq, [Arg::Value(value), Imm(0)]) = (op, &args[..]) {
            (op, args) = self.opposites.get(value).cloned().unwrap_or((op, args));
        }
        match op.spec().a {
            FieldA::Reg => args[0] = in_register(out, args[0], Class::Pe),
            FieldA::Scalar => args[0] = in_register(out, args[0], Class::Scalar),
            FieldA::None => {}
        }
        if op.spec().effects.reads_flag {
            let flag = if op == MachineOp::Sel { 2 } else { 1 };
            args[flag] = in_register(out, args[flag], Class::Pe);
        }
        let opposite = match op {
            MachineOp::Lt => Some(MachineOp::Ge),
            MachineOp::Ltu => Some(MachineOp::Geu),
            MachineOp::Ne => Some(MachineOp::Eq),
            _ => None,
        };
        self.opposites.extend(opposite.map(|opposite| (result, (opposite, args.clone()))));
        out.push(Op::Word(op), &[result], &args);
    }

    /// The result, if it is a constant or one of the arguments.
    fn known(&self, op: MachineOp, args: &[Arg]) -> Option<Arg> {
        use MachineOp::*;
        Some(match (op, args) {
            (Sel, &[one, zero, Imm(condition)]) => [zero, one][condition as usize],
            (Sel, &[one, zero, _]) if one == zero => one,
            (Sel, &[Imm(1), Imm(0), condition]) => condition,
            (And | Or | Xor | Shl | Shr | Sar | Eq | Ne | Test | Mul, &[Imm(a), Imm(b)]) => {
                Imm(self.evaluate(op, a, b))
            }
            (Add | Sub | Or | Xor | Shl | Shr | Sar | Sadd | Ssub | Sshl | Sshr, &[a, Imm(0)]) => a,
            (And | Test | Mul | Mulhu | Mulhs | Mulhsu | Ltu, &[_, Imm(0)]) | (Mulhu, &[_, Imm(1)]) => Imm(0),
            (Mulhsu | GetN | GetS | GetW | GetE | RowBus | ColBus | RowOr | ColOr, &[Imm(0), ..]) => Imm(0),
            (Parent | Child | Fetch | Store, &[Imm(0), ..]) => Imm(0),
            (Mul, &[a, Imm(1)]) => a,
            (And, &[a, Imm(mask)]) if mask == self.ones => a,
            (And | Or, &[a, b]) if a == b => a,
            _ => return None,
        })
    }

    fn evaluate(&self, op: MachineOp, a: u32, b: u32) -> u32 {
        let spare = 32 - self.word_bits;
        let whole = match op {
            MachineOp::And => a & b,
            MachineOp::Or => a | b,
            MachineOp::Xor => a ^ b,
            MachineOp::Mul => a.wrapping_mul(b),
            MachineOp::Shl => a << b,
            MachineOp::Shr => a >> b,
            MachineOp::Sar => ((a << spare) as i32 >> spare >> b) as u32,
            MachineOp::Eq => u32::from(a == b),
            MachineOp::Ne => u32::from(a != b),
            _ => u32::from(a & b != 0),
        };
        whole & self.ones
    }

    fn chain(&mut self, out: &mut Rewriter<'_>, op: MachineOp, mut inst: Inst) {
        for pair in inst.args.chunks_mut(2).filter(|_| op == MachineOp::Add) {
            if pair[0] == Imm(0) || out.names.is_uniform(pair[0]) && pair[1] != Imm(0) {
                pair.swap(0, 1);
            }
        }
        // No carry comes out of low words that add nothing.
        let idle = inst.args.chunks(2).take_while(|pair| pair[1] == Imm(0)).count();
        self.replaced
            .extend(inst.results.iter().copied().zip(inst.args.iter().copied().step_by(2)).take(idle));
        if idle < inst.results.len() {
            push_pairs(out, inst.op, &inst.results[idle..], &mut inst.args[2 * idle..]);
        }
    }

    fn compare(&mut self, out: &mut Rewriter<'_>, op: MachineOp, mut inst: Inst) {
        let lower = inst.args[..inst.args.len() - 2].chunks(2);
        let idle = lower.take_while(|pair| pair[1] == Imm(0) || pair[0] == pair[1]).count();
        match &mut inst.args[2 * idle..] {
            last @ [_, _] => self.word(out, op, inst.results[0], last.to_vec()),
            pairs => push_pairs(out, inst.op, &inst.results, pairs),
        }
    }

    /// A word that is the same in every PE need not travel.
    fn exchange(&mut self, out: &mut Rewriter<'_>, inst: Inst) {
        let pairs = inst.results.iter().copied().zip(inst.args.iter().copied());
        let (uniform, varying): (Vec<_>, Vec<_>) = pairs.partition(|&(_, arg)| out.names.is_uniform(arg));
        self.replaced.extend(uniform);
        let (results, mut args): (Vec<_>, Vec<_>) = varying.into_iter().unzip();
        args.extend(inst.args.last());
        out.push(Op::Exchange, &results, &args);
    }
}

fn push_pairs(out: &mut Rewriter<'_>, op: Op, results: &[Value], pairs: &mut [Arg]) {
    for first in pairs.iter_mut().step_by(2) {
        *first = in_register(out, *first, Class::Pe);
    }
    out.push(op, results, pairs);
}
