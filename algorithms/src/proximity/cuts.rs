//! The nearest other label among shapes of any size, by cuts.
//!
//! Each block is halved by a line, in the direction that fewest shapes cross. A shape whose nearest neighbour
//! lies beyond the line comes within reach of it, or else that neighbour crosses it. Only such shapes visit the
//! rest of the block, √n at a time. So if k shapes reach a cut, its level takes Θ(√n + k) cycles. In the plane
//! k is mostly O(√n), but it is n if no direction parts the shapes.

use meshwright_gen::movements::{
    any, broadcast, concentrate, copy_across, distribute, minimum_by, offset, read,
};
use meshwright_gen::movements::{sort, sums, tour, write};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_down, count_up, dimensions, exchange, phase, select, side};
use meshwright_gen::{lesser, when, while_any};

use super::eighths::{FRAMES, Near, Site, WAYS, nearest_in_eighth, next_frame};
use super::gaps::{Found, Item, Search, meet, nearer};
use crate::{plane::Point, setup::Setup};

/// The cycles that [`search`] takes.
pub const BOUND: &str = "Θ(√n + k), k ≤ n shapes at cuts";

/// What a cut needs to know of a shape.
pub trait Cuttable: Record + Copy + 'static {
    /// The least and the greatest product of `normal` with a point of it.
    fn extent(self, normal: Point) -> [Int; 2];

    /// The vector along it, if shapes of its kind can be thin.
    fn slant(self) -> Option<Point>;
}

/// For the PE's loaded record, a distance within which its label has a neighbour, if it has any: about that between
/// the labels' first points.
pub fn first_reach(setup: &Setup, label: Int) -> Int {
    phase("first reach", || {
        let (all, site) = (dimensions(), Site::loaded(setup, label));
        let (point, least) = (Var::new(site.point), Var::new(Near::none(site.point).distance_squared));
        count_up(0, (WAYS * FRAMES) as u32, |frame| {
            let near = nearest_in_eighth(all, Site { point: point.get(), ..site });
            when(near.tag.ne(label), || least.update(|least| least.min(near.distance_squared)));
            point.update(|point| next_frame(point, frame.into()));
        });
        let of_label = write(all, &Maybe::new(!site.is_absent, least.get()), label, lesser).value;
        read(all, &of_label, label).sqrt() + 1
    })
}

/// Gives each item the nearest of another label, if one is within its `reach`. They come back in another order.
///
/// In blocks of `tour_level` every item visits every other.
pub fn search<S: Search<Shape: Cuttable>>(
    item: Item<S::Shape>,
    reach: Int,
    tour_level: u32,
) -> (Item<S::Shape>, Found<S>) {
    let toured = tour_level.min(dimensions());
    let state = Var::new((item, reach));
    let found = Var::new(meet::<S>(item, item)[0]);
    count_down(toured, dimensions(), |dimension| {
        let (item, reach) = state.get();
        let normal = phase("choose cut", || best_normal(dimension, item, reach));
        let (_, _, item, reach, known) = phase("cut", || {
            sort(dimension + 1, &(!item.present, middle(item, normal), item, reach, found.get()))
        });

        // Among thin shapes in a bundle, the next in this order is far nearer than any point showed.
        found.set(nearer::<S>(known, meet::<S>(item, exchange(0, &item))[0]));
        let reach = select(found.get().present, &reach.min(S::reach(found.get().value.gap)), &reach);
        state.set((item, reach));

        phase("cross cut", || {
            let level = dimension + 1;
            let first_label = broadcast(level, &Maybe::new(offset(level).eq(0), item.label)).value;
            let is_needed = any(level, item.present & item.label.ne(first_label))
                & any(level, item.present & reach.ge(0));
            let cut = Cut::new(dimension, normal, Maybe::new(item.present, middle(item, normal)));
            visit_block::<S>(level, item, is_needed & cut.is_reached(item, side(dimension), reach), &found);
        });
    });
    let (item, _) = state.get();
    phase("small blocks", || {
        tour(toured, &item, |guest| {
            found.set(nearer::<S>(found.get(), meet::<S>(item, guest)[0]));
            guest
        })
    });
    (item, found.get())
}

/// Twice the middle of the item's extent.
fn middle<T: Cuttable>(item: Item<T>, normal: Point) -> Int {
    let [least, greatest] = item.shape.extent(normal);
    least + greatest
}

/// The strip between the middles of a block's two halves.
struct Cut {
    normal: Point,
    lower_end: Int,
    upper_start: Maybe<Int>,
}

impl Cut {
    /// From the middles, in order.
    fn new(dimension: Scalar, normal: Point, middle: Maybe<Int>) -> Cut {
        let level = dimension + 1;
        let at = |place: Scalar| broadcast(level, &middle.filter(offset(level).eq(place)));
        Cut {
            normal,
            lower_end: at(dimension.low_bits()).value,
            upper_start: at(Scalar::from(1) << dimension),
        }
    }

    /// Whether the item enters the strip, or its reach passes over it. Of two items on either side, one within the
    /// other's reach, one does.
    fn is_reached<T: Cuttable>(&self, item: Item<T>, is_upper: Bool, reach: Int) -> Bool {
        let [least, greatest] = item.shape.extent(self.normal).map(|end| end * 2);
        let (to_strip, across) = (
            select(is_upper, &(least - self.upper_start.value), &(self.lower_end - greatest)),
            self.upper_start.value - self.lower_end,
        );
        let reach = reach * (self.normal.x.abs() + self.normal.y.abs()) * 2;
        item.present & self.upper_start.present & (to_strip.le(0) | (to_strip + across).le(reach))
    }
}

/// Tries the two axes, and the slant of the block's longest shape.
fn best_normal<T: Cuttable>(dimension: Scalar, item: Item<T>, reach: Int) -> Point {
    let level = dimension + 1;
    let longest = item.shape.slant().map(|slant| {
        let own = Maybe::new(item.present, (slant.length_squared(), slant.turned()));
        minimum_by(level, &own, |one, other| one.0.gt(other.0)).value.1
    });
    let normals: Vec<Point> = [Point::new(1, 0), Point::new(0, 1)].into_iter().chain(longest).collect();
    let best = Var::new(Maybe::new(false.into(), (Int::from(0), normals[0])));
    count_up(0, normals.len() as u32, |k| {
        let normal = (0..)
            .zip(&normals)
            .fold(normals[0], |kept, (at, normal)| select(Int::from(k).eq(at), normal, &kept));
        let own = middle(item, normal);
        let (is_absent, sorted) = sort(level, &(!item.present, own));
        let cut = Cut::new(dimension, normal, Maybe::new(!is_absent, sorted));
        // Entering counts for more, since a reach may yet shrink.
        let [enters, reaches] =
            [Int::from(0), reach].map(|reach| cut.is_reached(item, own.gt(cut.lower_end), reach));
        let cost = sums(level, &(Int::from(enters) + reaches)).total;
        when(!best.get().present | cost.lt(best.get().value.0), || {
            best.set(Maybe::everywhere((cost, normal)))
        });
    });
    best.get().value.1
}

/// Has each item for which `travels` holds meet every item of its block. A batch is copied to each sub-block
/// of √n PEs, tours it, and gathers what its copies found.
fn visit_block<S: Search>(level: Scalar, item: Item<S::Shape>, travels: Bool, found: &Var<Found<S>>) {
    let (waits, batch_level) = (Var::new(travels), (level + 1) >> 1);
    while_any(
        || waits.get(),
        || {
            let rank = sums(level, &Int::from(waits.get())).before;
            let goes = waits.get() & rank.lt(Scalar::from(1) << batch_level);
            waits.update(|waits| waits & !goes);
            let batch = concentrate(level, &Maybe::new(goes, (item, offset(level))), rank);

            let guest = copy_across(batch_level, level, &Item { present: batch.present, ..batch.value.0 });
            let nothing = found.get().filter(false.into());
            let (_, brought) = tour(batch_level, &(guest, nothing), |(guest, brought)| {
                let [by_host, by_guest] = meet::<S>(item, guest);
                found.set(nearer::<S>(found.get(), by_host));
                (guest, nearer::<S>(brought, by_guest))
            });
            let brought = Var::new(brought);
            count_up(batch_level, level, |dimension| {
                brought.update(|own| nearer::<S>(own, exchange(dimension, &own)))
            });

            let returned = distribute(level, &Maybe::new(batch.present, brought.get()), batch.value.1);
            found.set(nearer::<S>(found.get(), returned.value.filter(returned.present)));
        },
    );
}
