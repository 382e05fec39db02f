//! Finds the values that can differ between the banks of a PE. Looking at another bank's copy of any other is a copy.
//!
//! ```text
//! v1 = Side 3                 v1 = Side 3
//! v2 = Peek v1, 4       =>    v2 = Copy v1
//! ```

use meshwright_isa::{Machine, Op as MachineOp};

use crate::ir::{Arg, Block, Class, Inst, Op, Program, Role, Value, each_block};

/// By value, whether it can differ between banks.
pub struct Banked(Vec<bool>);

/// Whether `inst` is straight code that stays in its own bank, given which functions are.
pub fn stays_in_bank(inst: &Inst, local: &[bool]) -> bool {
    match inst.op {
        Op::Call(callee) => local[callee.index()],
        Op::Word(MachineOp::Peek) | Op::Pick | Op::Put | Op::Label(_) | Op::Branch(..) | Op::While(_) => {
            false
        }
        _ => inst.regions.is_empty(),
    }
}

/// By function, whether it is straight code that never asks for its bank. A turn of a bank loop can call such a one.
pub fn is_local(functions: &[Block]) -> Vec<bool> {
    let mut local = Vec::new();
    for code in functions {
        local.push(code.iter().all(|inst| inst.op != Op::BankNumber && stays_in_bank(inst, &local)));
    }
    local
}

pub fn run(program: &mut Program, machine: &Machine) {
    let banked = Banked::of(program, machine);
    let mut spare = |block: &mut Block| {
        for inst in block.iter_mut().filter(|inst| matches!(inst.op, Op::Pick | Op::Word(MachineOp::Peek))) {
            if !banked.holds(inst.args[0]) {
                inst.op = Op::Copy;
                inst.args.truncate(1);
            }
        }
    };
    program.functions.iter_mut().for_each(|code| each_block(code, &mut spare));
}

struct Search<'a> {
    program: &'a Program,
    local: Vec<bool>,
    banked: Banked,
    changed: bool,
}

impl Banked {
    pub fn of(program: &Program, machine: &Machine) -> Banked {
        let (banked, local) = (Banked(vec![false; program.names.values.len()]), is_local(&program.functions));
        let mut search = Search { program, local, banked, changed: false };
        let kernel = program.functions.len() - 1;
        if machine.fold > 1 {
            program.functions[kernel][0].results.iter().for_each(|&input| search.mark(input));
            search.changed = true;
        }
        while std::mem::take(&mut search.changed) {
            for (function, code) in program.functions.iter().enumerate().rev() {
                if function == kernel || !search.local[function] {
                    search.block(code, false);
                }
            }
        }
        search.banked
    }

    pub fn has(&self, value: Value) -> bool {
        self.0.get(value.index()) == Some(&true)
    }

    pub fn holds(&self, arg: Arg) -> bool {
        arg.value().is_some_and(|value| self.has(value))
    }

    pub fn add(&mut self, value: Value) {
        self.0.resize(self.0.len().max(value.index() + 1), false);
        self.0[value.index()] = true;
    }
}

impl Search<'_> {
    fn mark(&mut self, value: Value) {
        let info = self.program.names.info(value);
        if info.class == Class::Pe && info.role != Role::Carried {
            self.changed |= !std::mem::replace(&mut self.banked.0[value.index()], true);
        }
    }

    fn pass(&mut self, from: &[Arg], to: &[Value]) {
        for (&from, &to) in from.iter().zip(to) {
            if self.banked.holds(from) {
                self.mark(to);
            }
        }
    }

    fn block(&mut self, code: &[Inst], in_bank_loop: bool) {
        for inst in code {
            match inst.op {
                Op::Pick => {}
                Op::Call(callee) if !self.local[callee.index()] => {
                    let callee = &self.program.functions[callee.index()];
                    self.pass(&inst.args, &callee[0].results);
                    self.pass(&callee[callee.len() - 1].args, &inst.results);
                }
                op => {
                    let is_source = in_bank_loop || matches!(op, Op::BankNumber | Op::Put);
                    if is_source || inst.reads().any(|value| self.banked.has(value)) {
                        inst.results.iter().for_each(|&result| self.mark(result));
                    }
                }
            }
            let inside = in_bank_loop || matches!(inst.op, Op::Banks(_));
            inst.regions.iter().for_each(|region| self.block(region, inside));
        }
    }
}
