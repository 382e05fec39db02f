//! Drops dead code: whatever no output or trap depends on, down to single words of a sum, arguments of a
//! subroutine, and loops that nothing is left in. Movements can so offer every result that a caller might want, at no
//! cost.
//!
//! ```text
//! low, high = Chain(Add) a0, b0, a1, b1        low = Chain(Add) a0, b0
//! Count 0, 6                              =>   Return low
//!   unused = Xchg high, counter
//! Return low
//! ```

use rustc_hash::FxHashSet;

use crate::ir::{Block, Inst, Names, Op, Program, Value, each_block};

struct Marks {
    live: Vec<bool>,
    /// By function: its parameters, which of its results are wanted, and whether it may trap.
    parameters: Vec<Vec<Value>>,
    wanted: Vec<Vec<bool>>,
    traps: Vec<bool>,
    changed: bool,
}

pub fn run(program: &mut Program) {
    let functions = &mut program.functions;
    let kernel = functions.len() - 1;
    let mut marks = Marks {
        live: vec![false; program.names.values.len()],
        parameters: functions.iter().map(|code| code[0].results.clone()).collect(),
        wanted: (functions.iter().enumerate())
            .map(|(at, code)| vec![at == kernel; code[code.len() - 1].args.len()])
            .collect(),
        traps: Vec::new(),
        changed: true,
    };
    for code in functions.iter() {
        let mut traps = false;
        crate::ir::walk(code, &mut |inst| traps |= marks.may_trap(inst));
        marks.traps.push(traps);
    }
    // The host loads every input, wanted or not.
    marks.parameters[kernel].clone().into_iter().for_each(|input| marks.need(input));
    while std::mem::take(&mut marks.changed) {
        for (function, code) in functions.iter().enumerate().rev() {
            marks.block(code, function);
        }
    }
    for (function, code) in functions.iter_mut().enumerate() {
        each_block(code, &mut |block| marks.sweep(block, function));
    }
    drop_uncalled(functions);
}

impl Marks {
    fn need(&mut self, value: Value) {
        self.changed |= !std::mem::replace(&mut self.live[value.index()], true);
    }

    fn need_args(&mut self, inst: &Inst, is_needed: impl Fn(&Marks, usize) -> bool) {
        for (position, arg) in inst.args.iter().enumerate() {
            if let Some(value) = arg.value().filter(|_| is_needed(self, position)) {
                self.need(value);
            }
        }
    }

    fn may_trap(&self, inst: &Inst) -> bool {
        match inst.op {
            Op::Call(callee) => self.traps[callee.index()],
            op => op == Op::Word(meshwright_isa::Op::Trap),
        }
    }

    fn last_live(&self, inst: &Inst) -> Option<usize> {
        inst.results.iter().rposition(|result| self.live[result.index()])
    }

    /// Marks what the live instructions of `code` read, and says whether there are any.
    fn block(&mut self, code: &[Inst], function: usize) -> bool {
        let mut any = false;
        for inst in code.iter().rev() {
            let last_live = self.last_live(inst);
            let is_live = match inst.regions.is_empty() {
                true => last_live.is_some() || self.may_trap(inst),
                false => inst.regions.iter().fold(false, |any, region| self.block(region, function) | any),
            };
            any |= is_live;
            match inst.op {
                Op::Return => self.need_args(inst, |marks, at| marks.wanted[function][at]),
                _ if !is_live => {}
                Op::Chain(_) => self.need_args(inst, |_, at| Some(at / 2) <= last_live),
                Op::ExchangeWhere => self.need_args(inst, |marks, at| {
                    inst.results.get(at).is_none_or(|result| marks.live[result.index()])
                }),
                Op::Call(callee) => {
                    for (wanted, result) in self.wanted[callee.index()].iter_mut().zip(&inst.results) {
                        self.changed |= self.live[result.index()] && !std::mem::replace(wanted, true);
                    }
                    self.need_args(inst, |marks, at| {
                        marks.live[marks.parameters[callee.index()][at].index()]
                    });
                }
                Op::Loop => {
                    let tests = inst.regions[0].iter().filter(|inner| matches!(inner.op, Op::While(_)));
                    tests.for_each(|test| self.need_args(test, |_, _| true));
                }
                _ => self.need_args(inst, |_, _| true),
            }
        }
        any
    }

    fn sweep(&self, code: &mut Block, function: usize) {
        fn keep<T>(items: &mut Vec<T>, mut marks: impl Iterator<Item = bool>) {
            items.retain(|_| marks.next().unwrap_or(true));
        }
        let is_live = |value: &Value| self.live[value.index()];
        code.retain_mut(|inst| {
            let last_live = self.last_live(inst);
            match inst.op {
                Op::Entry => inst.results.retain(is_live),
                Op::Return => keep(&mut inst.args, self.wanted[function].iter().copied()),
                Op::While(_) => {}
                _ if !inst.regions.is_empty() => {
                    return inst.regions.iter().flatten().any(|inner| !matches!(inner.op, Op::While(_)));
                }
                _ if last_live.is_none() && !self.may_trap(inst) => return false,
                Op::Chain(_) => {
                    inst.results.truncate(last_live.map_or(0, |last| last + 1));
                    inst.args.truncate(2 * inst.results.len());
                }
                Op::ExchangeWhere => {
                    keep(&mut inst.args, inst.results.iter().map(is_live));
                    inst.results.retain(is_live);
                }
                Op::Call(callee) => {
                    keep(&mut inst.args, self.parameters[callee.index()].iter().map(is_live));
                    keep(&mut inst.results, self.wanted[callee.index()].iter().copied());
                }
                _ => {}
            }
            true
        });
    }
}

fn drop_uncalled(functions: &mut Vec<Block>) {
    let mut is_called = vec![false; functions.len()];
    is_called[functions.len() - 1] = true;
    for (function, code) in functions.iter().enumerate().rev() {
        if is_called[function] {
            crate::ir::walk(code, &mut |inst| {
                if let Op::Call(callee) = inst.op {
                    is_called[callee.index()] = true;
                }
            });
        }
    }
    if is_called.contains(&false) {
        let mut marks = is_called.iter();
        functions.retain(|_| marks.next() == Some(&true));
        let mut renumber = |block: &mut Block| {
            for inst in block {
                if let Op::Call(callee) = &mut inst.op {
                    callee.0 = is_called[..callee.index()].iter().filter(|&&kept| kept).count() as u32;
                }
            }
        };
        functions.iter_mut().for_each(|code| each_block(code, &mut renumber));
    }
}

/// Drops what defines only temporaries that nothing in the flat `code` reads.
pub fn drop_unread(code: &mut Block, names: &Names) {
    let mut read = FxHashSet::default();
    code.reverse();
    code.retain(|inst| {
        // A counter is written more than once, and is read before its last write.
        let is_needed = |result: &Value| {
            read.contains(result) || names.is_cell(*result) || inst.args.contains(&(*result).into())
        };
        let stays = !inst.op.is_pure() || inst.results.iter().any(is_needed);
        if stays {
            read.extend(inst.reads());
        }
        stays
    });
    code.reverse();
}
