//! The hull of one set by gift wrapping (Jarvis 1973): from each corner, one reduction finds the next. It gives up on a
//! hull with more corners than scattered points have.

use meshwright_gen::{Bool, Int, Maybe, Range, Record, Var};
use meshwright_gen::{count_up, dimensions, equal, index, machine, phase, record, select, while_any};

use super::meetings::{best_of_all, pe};
use crate::plane::Point;

record! {
    pub struct Corner {
        pub id: Int,
        pub point: Point,
        /// The next corner counterclockwise; itself, if it is the only one.
        pub next: Point,
    }
}

/// The most corners in the upper or the lower half. Points in a square have about log₂ n in each.
fn most_in_half() -> u32 {
    2 * dimensions() + 2
}

/// The corners that were found, in order.
pub struct Wrapped {
    pub is_whole: Bool,
    pub corner: Maybe<Corner>,
    /// Whether each corner has a whole PE, so that work on it is done once for all the banks. It has if there are enough.
    pub is_unfolded: bool,
}

/// The point, or where `mask` is -1 its image through the middle of the grid, which turns the plane half round.
pub fn flipped(point: Point, mask: Int) -> Point {
    Point::new((point.x ^ mask).within(&point.x.range()), (point.y ^ mask).within(&point.y.range()))
}

/// Keys for two vectors that lead back to a corner of the upper hull. The lesser is that of the point which comes first round
/// the hull, or of two in line with the corner, of the farther.
fn clockwise_keys(rival: &Point, known: &Point) -> [(Int, Point); 2] {
    // Along the hull's edge the first part that is not 0 is positive, so the parts may be compared without their signs.
    let plain = |vector: &Point| {
        vector.map(&mut |part| part.bits(0, part.range().bits().next_multiple_of(machine().word_bits)))
    };
    [(known.x * rival.y, plain(known)), (known.y * rival.x, plain(rival))]
}

/// Every PE holds a point with its id, and is told the greatest, with its id, and the least.
/// No step is taken unless `is_wanted`.
pub fn wrap((point, id): (Point, Int), (greatest, least): ((Point, Int), Point), is_wanted: Bool) -> Wrapped {
    let is_unfolded = machine().pes() >= 2 * most_in_half() as usize;
    let (slot, counts) = (if is_unfolded { pe() } else { index() }, Range::new(0, 2 * most_in_half()));

    let held = Var::new(Corner { id: greatest.1, point: greatest.0, next: greatest.0 });
    let (points, from, to) = (Var::new(point), Var::new(greatest), Var::new(least));
    let (count, is_whole) = (Var::new(Int::from(0)), Var::new(is_wanted));
    // The lower half is the upper half of the flipped points.
    count_up(0, 2, |half| {
        let (mask, most) = (-Int::from(half), (count.get() + most_in_half()).only_if(is_whole.get()));
        let has_arrived = || equal(&from.get().0, &to.get());
        phase("wrap", || {
            while_any(
                || !has_arrived() & count.get().lt(most),
                || {
                    let (corner, corner_id) = from.get();
                    let (edge, next_id) = best_of_all(&(corner - points.get()), id, clockwise_keys);
                    let next = corner - edge;
                    let next = Point::new(next.x.within(&point.x.range()), next.y.within(&point.y.range()));
                    let found =
                        Corner { id: corner_id, point: flipped(corner, mask), next: flipped(next, mask) };
                    held.update(|held| select(slot.eq(count.get()), &found, &held));
                    count.update(|count| (count + 1).within(&counts));
                    from.set((next, next_id));
                },
            );
        });
        is_whole.update(|so_far| so_far & has_arrived());
        let half_turn = |point: Point| flipped(point, Int::from(-1));
        points.update(half_turn);
        from.update(|(point, id)| (half_turn(point), id));
        to.set(half_turn(greatest.0));
    });
    Wrapped {
        is_whole: is_whole.get(),
        corner: Maybe::new(slot.lt(count.get().max(1)), held.get()),
        is_unfolded,
    }
}
