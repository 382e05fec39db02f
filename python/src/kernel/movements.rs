//! The data movements that are the same on every network.

use meshwright::compiler::Maybe;
use meshwright::compiler::movements::{self as m, Merged, Order, Routed};

use super::call::{Call, Object};
use super::fields::{Fields, Flat};

pub fn apply<'py>(operation: &str, c: &Call<'py>) -> Option<Object<'py>> {
    let level = || c.scalar();
    let order = || c.one_of(&[Order::RowMajor, Order::Shuffled, Order::Snake, Order::Proximity]);
    let items = || Maybe::new(c.truth(), (c.record(), c.record()));
    Some(match operation {
        "order.number" => c.give(order().number()),
        "sort_into" => c.give(m::sort_into(order(), &c.record())),
        "sort" => c.give(m::sort(level(), &c.record())),
        "sort_by" => c.give(m::sort_by(level(), &c.record(), c.less())),
        "sort_by_key" => c.give(m::sort_by_key(level(), &c.record(), &c.record())),
        "merge" => merged(c, m::merge(level(), &c.record())),
        "merge_by" => merged(c, m::merge_by(level(), &c.record(), c.less())),
        "merge_by_key" => merged(c, m::merge_by_key(level(), &c.record(), &c.record())),
        "merge_interleaved_by" => c.give(m::merge_interleaved_by(level(), &c.record(), c.truth(), c.less())),
        "partition" => {
            let routed: Routed<Fields> = m::partition(level(), &c.record(), c.truth());
            c.tell((c.give(&routed.record), c.keep::<WayBack>(Box::new(move |reply| routed.undo(reply)))))
        }
        "undo" => c.give(c.kept::<WayBack>()(&c.record())),

        "scan" => c.give(m::scan(level(), &c.record(), &c.record(), c.combine())),
        "scan_runs" => c.give(m::scan_runs(level(), c.truth(), &c.record(), &c.record(), c.combine())),
        "reduce" => c.give(m::reduce(level(), &c.record(), c.combine())),
        "sums" => c.give(m::sums(level(), &c.record())),
        "sums_in_runs" => c.give(m::sums_in_runs(level(), c.truth(), &c.record())),
        "greatest" => c.give(m::greatest(level(), &c.maybe())),
        "minimum_by" => c.give(m::minimum_by(level(), &c.maybe(), c.less())),
        "any" => c.give(m::any(level(), c.truth())),
        "union" => c.give(m::union(level(), c.int())),
        "run_starts" => c.give(m::run_starts(level(), &c.record())),

        "broadcast" => c.give(m::broadcast(level(), &c.maybe())),
        "first" => c.give(m::first(level(), &c.maybe())),
        "last" => c.give(m::last(level(), &c.maybe())),
        "previous" => c.give(m::previous(level(), &c.maybe())),
        "next" => c.give(m::next(level(), &c.maybe())),
        "latest" => c.give(m::latest(level(), &c.maybe())),
        "copy_across" => c.give(m::copy_across(level(), level(), &c.record())),

        "offset" => c.give(m::offset(level())),
        "compress" => c.give(m::compress(level(), &c.maybe())),
        "concentrate" => c.give(m::concentrate(level(), &c.maybe(), c.int())),
        "distribute" => c.give(m::distribute(level(), &c.maybe(), c.int())),
        "route" => c.give(m::route(level(), &c.maybe(), c.int())),
        "reverse" => c.give(m::reverse(level(), &c.record())),
        "rotate" => c.give(m::rotate(level(), c.truth(), &c.record())),
        "tour" => {
            let (level, record, visit) = (level(), c.record(), c.function());
            c.give(m::tour(level, &record, |guest| visit.call(guest)))
        }

        "read" => c.give(m::read(level(), &c.record(), c.int())),
        "read_in_order" => c.give(m::read_in_order(level(), &c.record(), c.int())),
        "write" => c.give(m::write(level(), &c.maybe(), c.int(), c.combine())),
        "write_in_order" => c.give(m::write_in_order(level(), &c.maybe(), c.maybe_int(), c.combine())),
        "group" => c.give(m::group(level(), &items(), &c.record(), c.less())),
        "group_sorted" => c.give(m::group_sorted(level(), &items(), &c.record(), c.less())),
        _ => return None,
    })
}

/// Sends a reply to where a moved record came from.
type WayBack = Box<dyn Fn(&Fields) -> Fields + Send + Sync>;

fn merged<'py, R: Flat + Send + Sync + 'static>(c: &Call<'py>, merged: Merged<R>) -> Object<'py> {
    c.tell((c.give(&merged.record), c.keep::<WayBack>(Box::new(move |reply| merged.undo(reply)))))
}
