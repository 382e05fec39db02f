//! Ports, variables, loops, branches and subroutines.

use std::sync::{Mutex, MutexGuard, PoisonError};

use meshwright::compiler::banks::{self, Way};
use meshwright::compiler::front_end::{Open, numbered_subroutine};
use meshwright::compiler::{Test, Var, choose, choose_by_any, input, output, trap_if_any, use_layout};
use meshwright::isa::Layout;

use super::call::{Call, Object};
use super::fields::Fields;

type KeptVar = Mutex<Var<Fields>>;
type KeptBlock = Mutex<Option<Open>>;

/// No lock is ever waited for: they only let Python's collector drop a handle on any thread.
fn locked<T>(kept: &Mutex<T>) -> MutexGuard<'_, T> {
    kept.lock().unwrap_or_else(PoisonError::into_inner)
}

fn test(c: &Call<'_>) -> Test {
    let (one, other, is_order, is_negated) = (c.scalar(), c.scalar(), c.plain::<bool>(), c.plain::<bool>());
    let test = if is_order { one.lt(other) } else { one.eq(other) };
    if is_negated { !test } else { test }
}

pub fn apply<'py>(operation: &str, c: &Call<'py>) -> Option<Object<'py>> {
    let opened = |block: Open| c.keep(KeptBlock::new(Some(block)));
    let branch = || {
        let body = c.function();
        move || body.call(())
    };
    Some(match operation {
        "input" => c.give(input(&c.plain::<String>(), c.range())),

        "var" => c.keep(KeptVar::new(Var::new(c.record()))),
        "var.get" => c.give(locked(&c.kept::<KeptVar>()).get()),

        "count" => c.tell(
            Open::count(c.scalar(), c.scalar(), c.plain())
                .map(|(block, counter)| (opened(block), c.give(counter))),
        ),
        "endless" => opened(Open::endless()),
        "if_any" => opened(Open::if_any(c.truth())),
        // Python cannot skip the body of a `with`, so one that never runs is recorded, and dropped later.
        "if_uniform" => opened(Open::if_uniform(test(c)).unwrap_or_else(|| Open::if_any(false.into()))),
        "when" => opened(Open::when(c.truth())),
        "phase" => opened(Open::phase(&c.plain::<String>())),

        "choose" => c.give(choose(test(c), branch(), branch())),
        "choose_by_any" => c.give(choose_by_any(c.truth(), branch(), branch())),
        "subroutine" => {
            let (number, body) = (c.plain(), c.function());
            c.give(numbered_subroutine(number, &|argument: Fields| body.call(argument), c.argument_record()))
        }

        "banks.levels" => c.tell(banks::levels()),
        "banks.number" => c.give(banks::number()),
        "banks.pick" => c.give(banks::pick(&c.record(), c.scalar())),
        "banks.unfolded" => c.give(banks::unfolded(branch())),
        "banks.along" => {
            let (way, initial, step) = (c.one_of(&[Way::Up, Way::Down]), c.record(), c.function());
            c.give(banks::along(way, &initial, |state| {
                let mut next = step.call(state);
                let result = next.split_off(initial.len());
                (next, result)
            }))
        }
        _ => return perform(operation, c).map(|()| c.give(())),
    })
}

/// The operations that have no result.
fn perform(operation: &str, c: &Call<'_>) -> Option<()> {
    match operation {
        "output" => output(&c.plain::<String>(), c.int()),
        "use_layout" => use_layout(c.one_of(&[Layout::RowMajor, Layout::Shuffled])),
        "var.set" => locked(&c.kept::<KeptVar>()).set(c.record()),
        "stay_while_any" => locked(&c.kept::<KeptBlock>()).as_ref()?.stay_while_any(c.truth()),
        "close" => locked(&c.kept::<KeptBlock>()).take()?.close(),
        "trap_if_any" => trap_if_any(c.truth(), c.plain()),
        "banks.put" => banks::put(&locked(&c.kept::<KeptVar>()), c.scalar(), &c.record()),
        "banks.in_turn" => {
            let body = c.function();
            banks::in_turn(|bank| drop(body.call(bank)));
        }
        _ => return None,
    }
    Some(())
}
