//! Where a PE is, and its links, buses and crossbar; and the movements that exist to use one network.

use meshwright::compiler::movements::valiant::{self, Runs};
use meshwright::compiler::movements::{SubBus, can_read_together, first_row, stream};
use meshwright::compiler::{self as mesh, Direction, Maybe, Switches};
use meshwright::isa::Axis;

use super::call::{Call, Object, split};
use crate::image::describe;

pub fn apply<'py>(operation: &str, c: &Call<'py>) -> Option<Object<'py>> {
    use Direction::{East, North, South, West};
    let (axis, switches) = (|| c.one_of(&[Axis::Row, Axis::Col]), || *c.kept::<Switches>());
    Some(match operation {
        "machine" => c.tell(describe(&mesh::machine())),
        "dimensions" => c.tell(mesh::dimensions()),
        "grid" => c.tell(mesh::grid()),
        "can_read_together" => c.tell(can_read_together()),
        "index" => c.give(mesh::index()),
        "row" => c.give(mesh::row()),
        "col" => c.give(mesh::col()),
        "side" => c.give(mesh::side(c.scalar())),
        "exchange" => c.give(mesh::exchange(c.scalar(), &c.record())),
        "neighbour" => {
            c.give(mesh::neighbour(c.one_of(&[North, South, West, East]), c.scalar(), &c.record()))
        }
        "fetch" => c.give(mesh::fetch(&c.record(), c.int())),
        "store" => c.give(mesh::store(&c.maybe(), c.int())),

        "switches.all_closed" => c.keep(Switches::all_closed()),
        "switches.closed" => c.keep(Switches::closed(c.truth(), c.truth(), c.truth(), c.truth())),
        "switches.cut_before" => c.keep(Switches::cut_before(c.truth())),
        "bus" => c.give(mesh::bus(axis(), switches(), &c.maybe())),
        "bus_or" => c.give(mesh::bus_or(axis(), switches(), c.int())),
        "sub_bus.or" => c.give(SubBus(switches()).or(c.int())),
        "sub_bus.any" => c.give(SubBus(switches()).any(c.truth())),
        "sub_bus.minimum" => c.give(SubBus(switches()).minimum(c.maybe_int())),
        "sub_bus.leader" => c.give(SubBus(switches()).leader(c.truth())),
        "stream" => {
            let (level, count, send, receive) = (c.scalar(), c.scalar(), c.function(), c.function());
            stream(level, count, |k| split(send.call(k)), |k, record| drop(receive.call((k, record))));
            c.give(())
        }
        _ => return on_first_row(operation, c).or_else(|| on_pram(operation, c)),
    })
}

fn on_first_row<'py>(operation: &str, c: &Call<'py>) -> Option<Object<'py>> {
    Some(match operation.strip_prefix("first_row.")? {
        "levels" => c.tell(first_row::levels()),
        "spread" => c.give(first_row::spread(&c.record())),
        "read" => c.give(first_row::read(&c.record(), c.int())),
        "send" => c.give(first_row::send(&c.maybe(), c.int())),
        "prefix" => c.give(first_row::prefix(c.truth(), &c.record(), c.combine())),
        "sums" => c.give(first_row::sums(&c.record())),
        "sort" => c.give(first_row::sort(&c.record())),
        "ask" => {
            let (question, answer) = (c.record(), c.function());
            c.give(first_row::ask(&question, |question| split(answer.call(question))))
        }
        "merge" => {
            let (dimension, own, update) = (c.scalar(), (c.record(), c.record()), c.function());
            c.give(first_row::merge(dimension, own, |own, next| update.call((own, next))))
        }
        _ => return None,
    })
}

fn on_pram<'py>(operation: &str, c: &Call<'py>) -> Option<Object<'py>> {
    let runs = || *c.kept::<Runs>();
    Some(match operation.strip_prefix("valiant.")? {
        "halves" => c.keep(Runs::halves(c.scalar())),
        "between" => c.keep(Runs::between(c.int(), c.int(), c.int())),
        "is_second" => c.give(runs().is_second()),
        "place" => c.give(runs().place()),
        "read_other" => c.give(runs().read_other(&c.record(), c.int())),
        "ranks" => c.give(runs().ranks(c.int())),
        "ranks_by" => c.give(runs().ranks_by(&c.record(), c.less())),
        "merge" => c.give(runs().merge(c.int(), &c.record())),
        "sort" => c.give(valiant::sort(c.scalar(), c.int(), &c.record())),
        "sort_by" => c.give(valiant::sort_by(c.scalar(), &c.record(), c.less())),
        "try_ranks_by" => {
            let (runs, key, less) = (runs(), c.record(), c.function());
            c.give(runs.try_ranks_by(&key, |one, other| {
                let answer = less.call((one, other));
                Maybe::new(answer[0].truth(), answer[1].truth())
            }))
        }
        "each_level" => {
            let (first, last, body) = (c.plain(), c.scalar(), c.function());
            valiant::each_level(first, last, |level| drop(body.call(level)));
            c.give(())
        }
        "each_level_unrolled" => {
            let (last, body) = (c.scalar(), c.function());
            valiant::each_level_unrolled(last, |level| drop(body.call(level)));
            c.give(())
        }
        _ => return None,
    })
}
