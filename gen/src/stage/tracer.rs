//! The record that a running kernel adds to, and the search for ranges that hold in every turn of a loop.

use std::any::{Any, TypeId};
use std::{cell::RefCell, fmt::Display, hash::BuildHasher, rc::Rc, sync::Arc};

use meshwright_isa::{Layout, Machine, MachineError};
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Bool;
use crate::ir::{
    Arg, Block, Class, FunctionId, Inst, Names, Op, PhaseId, Program, Role, Value, ValueInfo, Wide,
};
use crate::options::LONG_FORMS;
use crate::{CompileError, Options, Range};

/// A range that has grown in this many runs of the kernel, or to this many bits, will not stop.
const MOST_GROWTHS: u32 = 40;
const MOST_BITS: u32 = 1 << 15;

/// Names one field of a variable by its place in the kernel, so that it is found again in the next run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FieldKey {
    pub place: u64,
    pub field: usize,
    /// A list, or a packed record, may have another length in the next run, and its fields are then others.
    pub fields: usize,
}

struct FieldRange {
    range: Range,
    growths: u32,
    grown_in: u32,
}

/// What is kept from one run of the kernel to the next.
#[derive(Default)]
struct FieldRanges {
    all: FxHashMap<FieldKey, FieldRange>,
    run: u32,
    grew: bool,
}

/// Checks that must wait for a bank loop to end: their trap codes, and where each has failed.
#[derive(Default)]
pub(super) struct Deferred {
    pub codes: Vec<u16>,
    pub are_wrong: Vec<Bool>,
}

/// What tells subroutines apart: the function by its type and number, where its arguments live, and the fold that it sees.
pub(super) type Signature = (TypeId, usize, Vec<Class>, u32);

/// A subroutine that has been recorded in this run of the kernel.
#[derive(Clone)]
pub(super) struct Traced {
    pub id: FunctionId,
    pub result: Rc<dyn Any>,
    pub ranges: Vec<Range>,
}

struct Scope {
    id: usize,
    place: u64,
    children: u32,
}

pub(super) struct Tracer {
    pub machine: Machine,
    pub program: Program,
    /// The region being recorded.
    pub code: Vec<Inst>,
    pub inputs: Vec<Value>,
    pub outputs: Vec<Value>,
    pub phase: PhaseId,
    pub check_ranges: bool,
    pub has_long_forms: bool,
    /// The line that a kernel in another language has reached.
    pub origin: Option<Arc<str>>,
    pub deferred_checks: Option<Deferred>,
    /// While code runs once for each PE: the first value that it made. Earlier ones are taken from bank 0.
    pub first_own: Option<usize>,
    /// The conditions of the `when`s around this point, outermost first.
    pub conditions: Vec<Bool>,
    /// What cells are known to hold.
    pub known: FxHashMap<Value, Value>,
    pub subroutines: FxHashMap<Signature, Option<Traced>>,
    scopes: Vec<Scope>,
    scope_is_open: Vec<bool>,
    scope_of: Vec<usize>,
    ranges_so_far: FieldRanges,
    error: Option<CompileError>,
}

thread_local! {
    static TRACER: RefCell<Option<Tracer>> = const { RefCell::new(None) };
}

pub(super) fn with<T>(action: impl FnOnce(&mut Tracer) -> T) -> T {
    TRACER
        .with_borrow_mut(|tracer| action(tracer.as_mut().expect("staged values exist only inside `compile`")))
}

/// The first mistake of the kernel that is being traced, if it has made one.
pub fn first_error() -> Option<CompileError> {
    with(|tracer| tracer.error.clone())
}

/// The tracer that was at work before, which is put back even if the kernel unwinds.
struct Outer(Option<Tracer>);

impl Drop for Outer {
    fn drop(&mut self) {
        TRACER.set(self.0.take());
    }
}

/// Runs the kernel until no variable's range grows, and returns the IR of the last run.
pub fn trace(machine: &Machine, options: &Options, kernel: &dyn Fn()) -> Result<Program, CompileError> {
    let mut ranges_so_far = FieldRanges::default();
    loop {
        ranges_so_far = FieldRanges { run: ranges_so_far.run + 1, grew: false, ..ranges_so_far };
        let _outer = Outer(TRACER.replace(Some(Tracer::new(*machine, options, ranges_so_far))));
        kernel();
        let mut tracer = TRACER.take().expect("it was put there above");
        if let Some(error) = tracer.error.take() {
            return Err(error);
        }
        if !tracer.ranges_so_far.grew {
            let (inputs, outputs) = (tracer.inputs.clone(), tracer.outputs.clone());
            tracer.finish_function(inputs, &outputs);
            return Ok(tracer.program);
        }
        ranges_so_far = tracer.ranges_so_far;
    }
}

impl Tracer {
    fn new(machine: Machine, options: &Options, ranges_so_far: FieldRanges) -> Tracer {
        let program = Program {
            functions: Vec::new(),
            names: Names::default(),
            ranges: Vec::new(),
            phases: vec![String::new()],
            inputs: Vec::new(),
            outputs: Vec::new(),
            range_checks: Vec::new(),
            layout: if machine.shape().is_full() { Layout::Shuffled } else { Layout::RowMajor },
        };
        Tracer {
            machine,
            program,
            code: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            phase: PhaseId(0),
            check_ranges: options.check_ranges,
            has_long_forms: !options.skips(LONG_FORMS),
            origin: None,
            deferred_checks: None,
            first_own: None,
            conditions: Vec::new(),
            known: FxHashMap::default(),
            subroutines: FxHashMap::default(),
            scopes: vec![Scope { id: 0, place: 0, children: 0 }],
            scope_is_open: vec![true],
            scope_of: Vec::new(),
            ranges_so_far,
            error: None,
        }
    }

    /// Keeps the first error. Recording goes on, so that operators need not return a `Result`.
    pub fn fail(&mut self, error: CompileError) {
        self.error.get_or_insert(error);
    }

    pub fn misuse(&mut self, message: &str, help: &str) {
        let phase = &self.program.phases[self.phase.0 as usize];
        let place = if phase.is_empty() { String::new() } else { format!(", in phase `{phase}`") };
        self.fail(CompileError::kernel(format!("{message}{place}"), help));
    }

    pub fn require(&mut self, holds: bool, message: &str, help: &str) {
        if !holds {
            self.fail(
                MachineError::new(format!("{message}, and the machine is {}", self.machine), help).into(),
            );
        }
    }

    pub fn range(&self, value: Value) -> &Range {
        &self.program.ranges[value.index()]
    }

    pub fn add(&mut self, info: ValueInfo, mut range: Range) -> Value {
        if range.bits() > MOST_BITS {
            self.misuse(&format!("a value has more than {MOST_BITS} bits"), GROWTH_HELP);
            range = Range::unsigned(1);
        }
        let scope =
            if range.constant().is_some() && info.role == Role::Temporary { 0 } else { self.scope().id };
        self.scope_of.push(scope);
        self.program.ranges.push(range);
        self.program.names.add(info)
    }

    pub fn value(&mut self, class: Class, range: Range) -> Value {
        self.add(ValueInfo::new(class, Role::Temporary), range)
    }

    pub fn constant(&mut self, class: Class, number: BigInt) -> Value {
        self.value(class, Range::only(number))
    }

    /// Lets `value` be seen from the scope at `depth` on.
    pub fn lift(&mut self, value: Value, depth: usize) {
        self.scope_of[value.index()] = self.scopes[depth].id;
    }

    pub fn push(&mut self, op: Op, results: &[Value], args: &[Value]) {
        if !results.iter().chain(args).all(|value| self.scope_is_open[self.scope_of[value.index()]]) {
            self.misuse("a value is used outside the loop or branch that made it", "carry it out in a `Var`");
        }
        let args: Vec<Arg> = args.iter().map(|&value| self.own(op, value).into()).collect();
        self.code.push(Inst::new(op, results, &args, self.phase));
    }

    /// `value` as `op` sees it.
    fn own(&mut self, op: Op, value: Value) -> Value {
        let info = self.program.names.info(value);
        let is_outer =
            self.first_own.is_some_and(|first| value.index() < first) && info.role == Role::Temporary;
        if !is_outer || info.class == Class::Scalar || op == Op::Wide(Wide::Pick) {
            return value;
        }
        let bank = self.constant(Class::Scalar, BigInt::ZERO);
        self.compute(Op::Wide(Wide::Pick), Class::Pe, &[value, bank], self.range(value).clone())
    }

    /// `results` belong to the regions' scope, which has ended.
    pub fn push_regions(&mut self, op: Op, results: &[Value], args: &[Value], regions: Vec<Block>) {
        self.push(op, &[], args);
        let inst = self.code.last_mut().expect("it was just pushed");
        (inst.results, inst.regions) = (results.to_vec(), regions);
    }

    /// Records an operation with one result, unless its range leaves only one answer.
    pub fn compute(&mut self, op: Op, class: Class, args: &[Value], range: Range) -> Value {
        let result = self.value(class, range);
        if self.range(result).constant().is_none() {
            self.push(op, &[result], args);
        }
        result
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the kernel's own scope is never left")
    }

    /// How many scopes lie around the current one.
    pub fn depth(&self) -> usize {
        self.scopes.len() - 1
    }

    /// A name for the next variable or scope that is the same in every run.
    pub fn next_place(&mut self) -> u64 {
        let scope = self.scope();
        scope.children += 1;
        FxBuildHasher.hash_one((scope.place, scope.children))
    }

    pub fn enter(&mut self, place: u64) {
        self.scopes.push(Scope { id: self.scope_is_open.len(), place, children: 0 });
        self.scope_is_open.push(true);
    }

    pub fn exit(&mut self) {
        let id = self.scope().id;
        self.scope_is_open[id] = false;
        self.scopes.pop();
    }

    /// Widens a field to hold `range`, and returns all that it is known to need.
    pub fn widen(&mut self, key: FieldKey, range: &Range, was_read: bool, made_at: &dyn Display) -> Range {
        let run = self.ranges_so_far.run;
        let field = self.ranges_so_far.all.entry(key).or_insert(FieldRange {
            range: range.clone(),
            growths: 0,
            grown_in: 0,
        });
        if !field.range.contains(range) {
            field.range = field.range.join(range);
            field.growths += u32::from(was_read && field.grown_in != run);
            field.grown_in = run;
            self.ranges_so_far.grew |= was_read;
        }
        let (range, growths) = (field.range.clone(), field.growths);
        if growths > MOST_GROWTHS {
            let message = format!("field {} of the variable at {made_at} grows without bound", key.field);
            self.misuse(&message, GROWTH_HELP);
        }
        range
    }

    pub fn finish_function(&mut self, parameters: Vec<Value>, results: &[Value]) {
        self.push(Op::Return, &[], results);
        let mut code = std::mem::take(&mut self.code);
        code.insert(0, Inst::new(Op::Entry, &parameters, &[], code[0].phase));
        self.program.functions.push(code);
    }
}

const GROWTH_HELP: &str = "where a loop adds to a variable, say how far it can get with `Int::within`";
