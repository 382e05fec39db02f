//! Subroutines: code that stands once in the program, however often it is called.

use std::any::TypeId;
use std::{hash::BuildHasher, mem, rc::Rc};

use rustc_hash::FxBuildHasher;

use super::origin::Origin;
use super::record::{refill, settled};
use super::tracer::{FieldKey, Traced, with};
use super::{Int, Record, machine};
use crate::Range;
use crate::ir::{Class, FunctionId, Op, Value};

/// Calls `function` as a subroutine: all such calls share one copy of its code, made wide enough for all
/// their arguments. Straight code is still written out where the call would cost too much.
///
/// The function must capture nothing and not call itself. Its argument may hold [`Scalar`](super::Scalar)s;
/// its result may not.
#[track_caller]
pub fn subroutine<A: Record + 'static, R: Record + 'static, F: Fn(A) -> R + 'static>(
    function: F,
    argument: A,
) -> R {
    const { assert!(size_of::<F>() == 0, "a subroutine must capture nothing: pass it in the argument") };
    call(TypeId::of::<F>(), 0, &function, argument)
}

/// [`subroutine`], for functions that their types do not tell apart. One `number` must stand for one function, the same in
/// each run of the kernel, and it must use no staged value but its argument.
#[track_caller]
pub fn numbered_subroutine<A: Record + 'static, R: Record + 'static>(
    number: usize,
    function: &dyn Fn(A) -> R,
    argument: A,
) -> R {
    call(TypeId::of::<(A, R)>(), number, function, argument)
}

#[track_caller]
fn call<A: Record, R: Record + 'static>(
    kind: TypeId,
    number: usize,
    function: &dyn Fn(A) -> R,
    argument: A,
) -> R {
    let argument = settled(&argument);
    let arguments: Vec<Value> = argument.fields().iter().map(|field| field.0).collect();
    let classes: Vec<Class> = arguments.iter().map(|&value| Int(value).class()).collect();
    let (key, made_at) = ((kind, number, classes, machine().fold), Origin::of_caller());
    let place = FxBuildHasher.hash_one(&key);

    let earlier = with(|tracer| tracer.subroutines.get(&key).cloned());
    let ranges: Vec<Range> = with(|tracer| {
        let widen = |(field, &value): (usize, &Value)| {
            tracer.widen(
                FieldKey { place, field, fields: arguments.len() },
                &tracer.range(value).clone(),
                earlier.is_some(),
                &made_at,
            )
        };
        arguments.iter().enumerate().map(widen).collect()
    });
    let traced = match earlier {
        Some(Some(traced)) => traced,
        Some(None) => panic!("the subroutine called at {made_at} calls itself"),
        None => {
            with(|tracer| tracer.subroutines.insert(key.clone(), None));
            let traced = record(function, &argument, ranges, place);
            with(|tracer| tracer.subroutines.insert(key, Some(traced.clone())));
            traced
        }
    };
    let results: Vec<Value> = with(|tracer| {
        let results: Vec<_> =
            traced.ranges.iter().map(|range| tracer.value(Class::Pe, range.clone())).collect();
        tracer.push(Op::Call(traced.id), &results, &arguments);
        results
    });
    refill(
        traced.result.downcast_ref().expect("one function has one result type"),
        results.into_iter().map(Int),
    )
}

fn record<A: Record, R: Record + 'static>(
    function: &dyn Fn(A) -> R,
    like: &A,
    ranges: Vec<Range>,
    place: u64,
) -> Traced {
    let classes = like.fields().into_iter().map(|field| field.class()).collect::<Vec<_>>();
    let (caller, parameters) = with(|tracer| {
        let caller = (
            mem::take(&mut tracer.code),
            mem::take(&mut tracer.known),
            mem::take(&mut tracer.conditions),
            tracer.first_own.take(),
            tracer.deferred_checks.take(),
        );
        tracer.enter(place);
        let all = classes.into_iter().zip(ranges);
        (caller, all.map(|(class, range)| tracer.value(class, range)).collect::<Vec<_>>())
    });
    let result = settled(&function(refill(like, parameters.iter().copied().map(Int))));
    let fields = result.fields();
    let ranges = fields.iter().map(|field| field.range()).collect();
    let id = with(|tracer| {
        let results: Vec<Value> = fields.iter().map(|field| field.0).collect();
        tracer.finish_function(parameters, &results);
        tracer.exit();
        (tracer.code, tracer.known, tracer.conditions, tracer.first_own, tracer.deferred_checks) = caller;
        FunctionId(tracer.program.functions.len() as u32 - 1)
    });
    Traced { id, result: Rc::new(result), ranges }
}
