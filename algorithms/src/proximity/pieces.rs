//! Cuts polygons with axis-parallel edges into rectangles (Miller and Stout 1989, Fig. 15).
//!
//! A rectangle begins at each corner that has the inside just east of it, and reaches from the floor there to
//! the ceiling. It ends where the next begins on the same floor, or the floor ends.

use meshwright_gen::movements::{compress, next, sort};
use meshwright_gen::{Int, Maybe, dimensions, exchange, phase, select};

use crate::copies::copies;
use crate::orthogonal::outline::{Outline, Turn, within_label};
use crate::orthogonal::{rectangle::Rectangle, slabs::sweep};
use crate::plane::Point;

/// The rectangles with their labels, at the front of the mesh. There are no more than corners.
pub fn pieces(outline: Outline) -> Maybe<(Rectangle, Int)> {
    let all = dimensions();
    phase("cut into rectangles", || {
        // In this order, the two ends of each level edge are neighbours.
        let (is_absent, label, y, x, turn) = sort(
            all,
            &(!outline.turn.present, outline.owner, outline.point.y, outline.point.x, outline.turn.value),
        );
        let (part, (is_absent, label, y, [x, far_x], turn)) =
            copies(2, &(is_absent, label, y, [x, exchange(0, &x)], turn));
        let Turn { goes_east, goes_north, is_convex } = turn;
        let holds = |is_east: bool, is_north: bool| {
            is_convex ^ ((goes_east ^ is_east.into()) | (goes_north ^ is_north.into()))
        };

        // The first part holds the edges, and the second a place just inside each rectangle's left side.
        let is_query = part.ne(0);
        let step = Int::from(1).negated_if(!holds(true, true)).only_if(is_query);
        let place = Point::new(within_label(label, x) * 2 + is_query, y * 2 + step);
        let edge = (!is_absent & !is_query, within_label(label, far_x) * 2);
        let bounds = [y.range().least(), y.range().greatest()].map(|end| Int::from(end.clone()));
        let [floor, ceiling] =
            sweep(all, place, (edge, bounds), |slab, (is_edge, far_x), [floor, ceiling]| {
                let height =
                    Maybe::new(is_edge & slab.is_spanned_to(far_x), (slab.y >> 1).within(&y.range()));
                let below = slab
                    .across(&height.unwrap_or(&bounds[0]), &bounds[0], |one, other| Int::max(*one, *other))
                    .before;
                let above = slab
                    .across(&height.unwrap_or(&bounds[1]), &bounds[1], |one, other| Int::min(*one, *other))
                    .after;
                [floor.max(below), ceiling.min(above)]
            });

        let counts =
            select(is_query, &(holds(true, true) | holds(true, false)), &(!goes_east & holds(false, true)));
        let (is_absent, label, floor, x, begins, ceiling) =
            sort(all, &(is_absent | !counts, label, select(is_query, &floor, &y), x, is_query, ceiling));
        let high = Point::new(next(all, &Maybe::everywhere(x)).value, ceiling);
        compress(
            all,
            &Maybe::new(!is_absent & begins, (Rectangle { low: Point::new(x, floor), high }, label)),
        )
    })
}
