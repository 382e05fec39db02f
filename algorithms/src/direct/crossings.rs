//! Whether two segments meet, by trying [`pairs`](super::pairs). The exact test runs only when the boxes of some pair
//! meet, and the window stops at the first find.

use meshwright_gen::movements::{any, first};
use meshwright_gen::{Bool, Int, Maybe, choose_by_any, dimensions, index, phase, record, select};

use super::pairs::{Local, Pairing, search};
use crate::orthogonal::rectangle::Rectangle;
use crate::plane::Point;
use crate::setup::Setup;
use crate::sweep::meeting::output_pair;

record! {
    /// A segment, as a diagonal of its box.
    struct Diagonal {
        extent: Rectangle,
        falls: Bool,
        /// Segments with one label do not count. It is none if each is a set by itself.
        label: Maybe<Int>,
        id: Int,
    }
}

impl Diagonal {
    fn ends(self) -> [Point; 2] {
        let Rectangle { low, high } = self.extent;
        let [west, east] = select(self.falls, &[high.y, low.y], &[low.y, high.y]);
        [Point::new(low.x, west), Point::new(high.x, east)]
    }

    /// Whether its line has both ends of `other` strictly on one side.
    fn line_misses(self, other: Diagonal) -> Bool {
        let [from, to] = self.ends();
        let [one, two] = other.ends().map(|end| (to - from).cross(end - from));
        one.gt(0) & two.gt(0) | one.lt(0) & two.lt(0)
    }
}

struct Meeting;

impl Pairing for Meeting {
    type Shape = Diagonal;
    /// The id of a segment that it meets.
    type Tally = Maybe<Int>;

    fn nothing(_: Diagonal) -> Maybe<Int> {
        Maybe::new(false.into(), Int::from(0))
    }

    fn meet(own: Maybe<Diagonal>, other: Maybe<Diagonal>, found: Maybe<Int>) -> Maybe<Int> {
        let (both, own, other) = (own.present & other.present, own.value, other.value);
        let is_kin = own.label.present & own.label.value.eq(other.label.value);
        let may_meet = both & !is_kin & own.extent.meets(other.extent);
        let tested =
            || Maybe::new(may_meet & !own.line_misses(other) & !other.line_misses(own), other.id).or(&found);
        choose_by_any(may_meet, tested, || found)
    }
}

impl Local for Meeting {
    const LOOKS_BOTH_WAYS: bool = false;

    fn span(shape: Diagonal) -> [Int; 2] {
        [shape.extent.low.x, shape.extent.high.x]
    }

    fn seeks(found: Maybe<Maybe<Int>>, gap: Int) -> Bool {
        gap.le(0) & !any(dimensions(), found.value.present)
    }
}

pub fn kernel(setup: &Setup) {
    let [x1, y1, x2, y2] = setup.numbers();
    let label = match setup.may_have_labels {
        true => Maybe::new(setup.is_labelled(), setup.label()),
        false => Maybe::new(false.into(), Int::from(0)),
    };
    let own =
        Diagonal { extent: Rectangle::loaded(setup).value, falls: x1.lt(x2) ^ y1.lt(y2), label, id: index() };
    let (found, ()) = search::<Meeting, ()>(setup, Maybe::new(setup.present(), own), ());
    let pair = Maybe::new(found.tally.present, [found.own.value.id, found.tally.value]);
    output_pair(phase("report", || first(dimensions(), &pair)));
}
