//! The nearest other label among labelled rectangles (Miller and Stout 1989, 8.5).
//!
//! Two rectangles are nearest at two corners, unless they overlap in x or in y. Where they overlap in x, a side
//! of one lies in a half slab that the other spans, and then only their distance in y counts. One half of the
//! mesh finds those pairs while the other does so with x and y exchanged.

use meshwright_gen::{Bool, Int, Maybe, Range, Var, count_up, dimensions, lesser, phase, record, select};

use super::eighths::{Near, Site};
use super::labels::{Pair, Tags};
use super::neighbours::output_near;
use crate::copies::copies;
use crate::orthogonal::rectangle::{CORNERS, Rectangle};
use crate::orthogonal::slabs::{Slab, sweep};
use crate::plane::Point;

record! {
    struct Labelled {
        key: Int,
        label: Int,
    }

    /// The least key, and the least with another label: between them, the least that any label can ask for.
    struct Least {
        first: Labelled,
        second: Labelled,
    }

    /// A side of a rectangle, from the y at which it stands in its slab.
    struct Side {
        is_absent: Bool,
        far_x: Int,
        top: Int,
        label: Int,
    }
}

impl Least {
    fn without(self, label: Int) -> Labelled {
        select(self.first.label.ne(label), &self.first, &self.second)
    }

    fn with(&self, other: &Least) -> Least {
        let (low, high) = select(other.first.key.lt(self.first.key), &(*other, *self), &(*self, *other));
        Least { first: low.first, second: lesser(&low.second, &high.without(low.first.label)) }
    }
}

/// Outputs each label's nearest. The rectangles must lie in the first quarter of the mesh.
pub fn output_nearest_rectangles(rectangle: Maybe<(Rectangle, Int)>) {
    let (number, Maybe { present, value: (rectangle, label) }) = copies(CORNERS, &rectangle);
    let corner = rectangle.corner(number);
    let none = Near::none(corner.point);
    let facing = phase("facing sides", || {
        let Rectangle { low, high } = rectangle;
        let [low, high] =
            [low, high].map(|point| select(corner.is_north, &Point::new(point.y, point.x), &point));
        let (x, far_x) = select(corner.is_east, &(high.x, low.x), &(low.x, high.x));
        // Left sides go before right sides at the same x, so that rectangles that touch there overlap.
        let [x, far_x] =
            [(x, corner.is_east), (far_x, !corner.is_east)].map(|(x, is_right)| x * 2 + is_right);
        let gaps = Range::unsigned(low.y.range().bits() + 1);
        let start = Labelled { key: Int::from(gaps.greatest().clone()), label: Int::from(0) };
        let side = Side { is_absent: !present, far_x, top: high.y, label };
        sweep(dimensions() - 1, Point::new(x, low.y), (side, start), |slab, side, nearest| {
            let Labelled { key, label } = lesser(&nearest, &nearest_across(slab, side));
            Labelled { key: key.within(&gaps), label }
        })
    });
    let near = Near { distance_squared: facing.key.square().min(none.distance_squared), tag: facing.label };
    let best =
        Var::new(Pair::none(corner.point).or_offered(Maybe::new(present, Pair { near, own: label }), label));
    // Corners that are nearest lie on like diagonals. So half of them at a time take part, in half of the mesh.
    count_up(0, 2, |diagonal| {
        let is_north = corner.is_east ^ Int::from(diagonal).eq(1);
        let point = Point::new(corner.point.x, select(is_north, &rectangle.high.y, &rectangle.low.y));
        best.update(|best| {
            Tags::LABELS.nearest_of_other_labels(Site { is_absent: !present, point, tag: label }, best)
        });
    });
    output_near(best.get().near, corner.point);
}

/// The least distance in y to a side of another label in the other half, of which one spans the other's half.
fn nearest_across(slab: &Slab, side: Side) -> Labelled {
    let far = Labelled {
        key: Int::from(Range::unsigned(side.top.range().bits() + 2).greatest().clone()),
        label: 0.into(),
    };
    let (nothing, spans) = (Least { first: far, second: far }, slab.is_spanned_to(side.far_x));
    let from = |key: Int, are_below: bool| {
        let own = Least { first: Labelled { key, label: side.label }, second: far };
        let [any, spanning] = [!side.is_absent, !side.is_absent & spans].map(|gives| {
            let found = slab.across(&select(gives, &own, &nothing), &nothing, Least::with);
            if are_below { found.before } else { found.after }.without(side.label)
        });
        select(spans, &any, &spanning)
    };
    let (below, above) = (from(-side.top, true), from(slab.y, false));
    let gap = |found: Labelled, start: Int| Labelled { key: (found.key + start).max(0), ..found };
    lesser(&gap(below, slab.y), &gap(above, -side.top))
}
