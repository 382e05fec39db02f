//! All nearest neighbours. As in Olariu and Stojmenović 1996, section 5, each point collects a few others whose
//! nearest it may be, by merges that each take O(1), and a sort then hands each point its best offer.
//!
//! The candidates are simpler than theirs, and need no general position. If q is nearest to p, the disc about p
//! through q is empty. It covers all that lies nearer to q than p does, along the axes, in the eighth of the plane
//! about q that holds p. So q need only offer itself to its nearest point in each eighth.

use meshwright_gen::movements::first_row::{levels, merge, read, send, sort};
use meshwright_gen::{Direction, Int, Maybe, Var};
use meshwright_gen::{col, count_up, less, lesser, neighbour, phase, select};

use super::{least, loaded};
use crate::convex::pair::output_pair;
use crate::plane::Point;
use crate::proximity::eighths::Near;
use crate::proximity::neighbours::output_near;
use crate::setup::Setup;

/// For each column's point, a nearest other.
fn nearest(point: Maybe<Point>) -> Near {
    let (turned, near) = (Var::new(point.value), Var::new(Near::none(point.value)));
    let none = near.get();
    count_up(0, 8, |eighth| {
        let (Point { x, y }, is_steep) = (turned.get(), Int::from(eighth).bit(0));
        let sheared = select(is_steep, &Point::new(x, y - x), &Point::new(x - y, y));
        let (id, target) =
            phase("nearest in an eighth", || least_beyond(Maybe::new(point.present, sheared), x + y));
        phase("offer", || {
            let [own, other] = [id, target.value].map(|column| read(&point.value, column).value);
            let offer = Near { distance_squared: (own - other).length_squared(), tag: id };
            // Of equal points the first gets no offer, so each also keeps what it found.
            let found =
                send(&Maybe::new(target.present, Near { tag: target.value, ..offer }), id).unwrap_or(&none);
            let (is_absent, to, offer) = sort(&(!target.present, target.value, offer));
            let is_best = !is_absent & (col().eq(0) | neighbour(Direction::West, 1, &to).ne(to));
            near.update(|near| {
                lesser(&lesser(&near, &found), &send(&Maybe::new(is_best, offer), to).unwrap_or(&none))
            });
        });
        // A quarter turn that keeps the range, since it is about the middle of it.
        turned.set(select(is_steep, &Point::new(-y - 1, x), &turned.get()));
    });
    near.get()
}

/// Finds for each point the one of least `weight` among those with a greater x and no less a y. Equal points
/// find each other instead, but for the last of them. Returns ids in pairs: a point's, and that which it found.
fn least_beyond(point: Maybe<Point>, weight: Int) -> (Int, Maybe<Int>) {
    let (is_absent, _, depth, weight, id) =
        sort(&(!point.present, point.value.x, -point.value.y, weight, col()));
    let lighter = |one: (_, Int, Int), other: Maybe<_>| {
        select(other.present & less(&other.value, &one), &other.value, &one)
    };
    let (own, nothing) = ((is_absent, weight, id), (true.into(), weight, id));
    // A point carries the least from itself upwards in its slab, and the least that is also to its right.
    let held = Var::new((-depth, (id, is_absent, own, nothing)));
    count_up(0, levels(), |dimension| {
        held.update(|held| {
            merge(dimension, held, |(id, is_absent, above, beyond), next| {
                let across = Maybe::new(next.present, next.value.2);
                (id, is_absent, lighter(above, across), lighter(beyond, across.filter(!col().bit(dimension))))
            })
        });
    });
    let (id, is_absent, _, (found_none, _, found)) = held.get().1;
    (id, Maybe::new(!is_absent & !found_none, found))
}

pub fn all_nearest(setup: &Setup) {
    let point = loaded(setup);
    output_near(nearest(point), point.value);
}

pub fn closest_pair(setup: &Setup) {
    let (near, id) = least(&(nearest(loaded(setup)), col()));
    output_pair(near.distance_squared, [near.tag, id]);
}
