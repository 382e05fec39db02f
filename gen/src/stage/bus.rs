//! The row and column buses, for kernels that exist to use them. They take no fold.

use meshwright_isa::{Axis, Feature, Op as MachineOp};

use super::target::{machine, require, require_feature};
use super::{Bool, Int, Maybe, Record};
use crate::{Range, ir::Wide};

/// How each PE sets its four switches. Neighbours share a segment where both facing switches are closed.
#[derive(Clone, Copy, Debug)]
pub struct Switches(Int);

impl Switches {
    /// Whole rows and columns: the one setting that the `broadcast` network has too.
    pub fn all_closed() -> Switches {
        Switches(Int::from(0b1111))
    }

    /// Each switch is closed where its argument holds.
    pub fn closed(west: Bool, east: Bool, north: Bool, south: Bool) -> Switches {
        let sides = [west, east, north, south].into_iter().zip(0..);
        Switches(sides.fold(Int::from(0), |sum, (closed, place)| sum | Int::from(closed) << place))
    }

    /// A new segment, of the row and of the column, begins at each PE where `first` holds.
    pub fn cut_before(first: Bool) -> Switches {
        Switches(super::select(first, &Int::from(0b1010), &Int::from(0b1111)))
    }
}

fn send(op: MachineOp, value: Int, writes: Int, switches: Switches, range: Range) -> Int {
    require_feature(op.spec().needs, &format!("`{}` is used", op.spec().mnemonic));
    if switches.0.constant() != Some(0b1111.into()) {
        require_feature(Feature::Switches, "switches are set");
    }
    require(machine().fold == 1, "a bus needs a PE for each virtual PE", "use --fold 1");
    Int::compute(Wide::EachWord(op), &[value, writes, switches.0], range)
}

/// What is written on the PE's segment of its bus along `axis`; PEs where `message` is present write it.
///
/// On `broadcast` a bus takes one writer; on `reconfigurable` a segment's writers must agree.
pub fn bus<R: Record>(axis: Axis, switches: Switches, message: &Maybe<R>) -> Maybe<R> {
    let op = if axis == Axis::Row { MachineOp::RowBus } else { MachineOp::ColBus };
    deliver(message, |part| send(op, part, message.present.into(), switches, part.range().with_zero()))
}

/// Passes `message` through `carry`, which gives 0 to a PE that no one writes to.
pub(super) fn deliver<R: Record>(message: &Maybe<R>, carry: impl Fn(Int) -> Int) -> Maybe<R> {
    let writes = Int::from(message.present);
    // A word is carried sooner than a field is packed. Whether anyone wrote costs nothing unless it is used.
    let value = message.value.map(&mut |field| if field.constant().is_some() { field } else { carry(field) });
    Maybe::new(Bool::from_bit(carry(writes)), value)
}

/// The OR of `value` over the PE's segment of its bus along `axis`. It needs `reconfigurable`.
pub fn bus_or(axis: Axis, switches: Switches, value: Int) -> Int {
    let op = if axis == Axis::Row { MachineOp::RowOr } else { MachineOp::ColOr };
    send(op, value, Int::from(1), switches, value.range().with_zero().envelope())
}
