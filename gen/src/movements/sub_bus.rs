//! Sub-buses of any shape, on the `reconfigurable` network (Miller and Stout 1988, II-B).

use meshwright_isa::Axis;

use crate::{Bool, Int, Maybe, Range, Switches, Var, bus_or, col, grid, repeat, row, while_any};

/// The sets of PEs that are joined by facing closed switches. Bends and rings are allowed.
///
/// The hardware has only straight segments, so a value goes along the rows, then along the columns, until no PE
/// changes. A rectangle takes one such round and one that finds no change, whatever its size. Each two bends on
/// the way take a round more, and the whole mesh waits for its worst sub-bus.
#[derive(Clone, Copy, Debug)]
pub struct SubBus(pub Switches);

impl SubBus {
    /// The OR of `value` over the PE's sub-bus.
    pub fn or(self, value: Int) -> Int {
        let (heard, is_news) = (Var::new(value), Var::new(Bool::from(true)));
        while_any(
            || is_news.get(),
            || {
                let further = bus_or(Axis::Col, self.0, bus_or(Axis::Row, self.0, heard.get()));
                is_news.set(further.ne(heard.get()));
                heard.set(further);
            },
        );
        heard.get()
    }

    /// Whether `condition` holds anywhere on the PE's sub-bus.
    pub fn any(self, condition: Bool) -> Bool {
        self.or(condition.into()).ne(0)
    }

    /// The least present value on the PE's sub-bus. It takes an [`any`](SubBus::any) for each bit.
    pub fn minimum(self, value: Maybe<Int>) -> Maybe<Int> {
        let range = value.value.range();
        let bits = Range::new(0, range.greatest() - range.least()).bits().max(1);
        // The value's bits leave at the top as those of the minimum enter at the bottom.
        let state = Var::new((value.present, value.value - range.least().clone()));
        repeat(bits, || {
            state.update(|(is_least, digits)| {
                let is_high = digits.bits(bits - 1, 1).ne(0);
                let has_low = self.any(is_least & !is_high);
                (is_least & !(has_low & is_high), (digits << 1 | !has_low).bits(0, bits))
            });
        });
        Maybe::new(self.any(value.present), (state.get().1 + range.least().clone()).within(&range))
    }

    /// The row-major number of the first PE on the sub-bus for which `stands` holds.
    pub fn leader(self, stands: Bool) -> Maybe<Int> {
        self.minimum(Maybe::new(stands, row() * grid().1 + col()))
    }
}
