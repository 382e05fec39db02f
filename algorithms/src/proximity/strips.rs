//! Neighbours among discs of any sizes, by √n columns and √n rows of √n centres each.
//!
//! This is the scheme of Miller and Stout 1989, 5.1 and 5.2, with so many slabs that it needs no recursion: within a
//! strip every disc meets every other. Let disc i seek its neighbours out to ρ from its centre, and let j, of radius
//! r, be one that shares no strip with it. The edge of i's row and the edge of j's column cross at a corner z in the box
//! of the two centres. So |zi|² + |zj|² ≤ |ij|² ≤ (ρ + r)² ≤ 2ρ² + 2r², and either |zi| ≤ √2 ρ or |zj| ≤ √2 r. In the
//! first case i visits j's column, and in the second j visits i's row.
//!
//! Each strip sends one visitor to each of the other kind in a round, which takes Θ(√n) cycles. Rounds are few. A disc
//! that is apart from the others of its strip, and seeks no farther than the nearest of them, has the disc of radius
//! ρ / 2 about its centre to itself. Only O(1) such discs with ρ within a factor of 2 fit within √2 ρ of a corner. So
//! there are O(s) rounds, where s counts the powers of two among the sizes of the discs at one corner. That is at most
//! the bits of a coordinate, whatever n is, and more than 2 or 3 only if discs shrink geometrically towards a point.

use meshwright_gen::movements::{reduce, sort};
use meshwright_gen::{Bool, Int, Record, Var};
use meshwright_gen::{dimensions, if_any, phase, record, select, while_any};

use super::clusters::{self, Queue, transposed};
use super::disc::Disc;
use super::gaps::{Found, Item, Search, gather, nearer, nearest_among, nothing};
use crate::plane::Point;

record! {
    /// The least and the greatest coordinate of a strip's centres.
    pub struct Walls {
        pub low: Int,
        pub high: Int,
    }

    /// A disc's coordinate along its strip, and how far from there a corner of the strip is near it; -1 if none is.
    pub struct Window {
        pub middle: Int,
        reach: Int,
    }
}

impl Walls {
    /// In a strip without centres they are meaningless.
    fn of(present: Bool, coordinate: Int) -> Walls {
        let [least, greatest] =
            [coordinate.range().least(), coordinate.range().greatest()].map(|end| Int::from(end.clone()));
        let own = select(
            present,
            &Walls { low: coordinate, high: coordinate },
            &Walls { low: greatest, high: least },
        );
        reduce(clusters::level(), &own, |one, other| Walls {
            low: one.low.min(other.low),
            high: one.high.max(other.high),
        })
    }

    /// How far `coordinate` lies outside; below 0 for one that can only be of this strip.
    pub fn distance_to(self, coordinate: Int) -> Int {
        (self.low - coordinate).max(coordinate - self.high)
    }

    /// For a disc of this strip with its centre so far `across` and `along` it, if it `takes_part`.
    fn window(self, takes_part: Bool, [across, along]: [Int; 2], radius: Int) -> Window {
        let room = radius.square() * 2 - self.distance_to(across).square();
        Window { middle: along, reach: select(takes_part & room.ge(0), &room.sqrt(), &Int::from(-1)) }
    }
}

impl Window {
    /// Whether the disc is near a corner that its strip has with this one.
    pub fn shows(self, crossing: Walls) -> Bool {
        let distance = crossing.distance_to(self.middle);
        distance.ge(0) & distance.le(self.reach)
    }
}

/// The discs in order of one coordinate: a strip to each cluster.
pub struct Layout {
    pub disc: Item<Disc>,
    pub walls: Walls,
    /// Those of the strip of the other kind that the PE's pair has.
    pub crossing: Walls,
}

/// Each disc twice. The copy in a row collects what the disc finds.
pub struct Strips<S: Search> {
    pub columns: Layout,
    pub rows: Layout,
    /// What the disc in a column has found there.
    pub found_in_column: Found<S>,
    pub found: Var<Found<S>>,
}

/// What each disc finds, in the PE of its label. `cross` must find what lies in neither of its strips. Up to
/// `tour_level` the mesh is one strip.
pub fn search<S: Search<Shape = Disc>>(
    disc: Item<Disc>,
    tour_level: u32,
    cross: impl FnOnce(&Strips<S>),
) -> Found<S> {
    let all = dimensions();
    if all <= tour_level {
        return phase("within strips", || nearest_among::<S>(all, disc, disc, nothing::<S>(disc)));
    }
    let strips = Strips::new(disc);
    cross(&strips);
    phase("return", || sort(all, &(strips.rows.disc.label, strips.found.get())).1)
}

/// Sorts the discs by x, then y, with what they carry.
fn sorted<R: Record>(disc: Item<Disc>, carried: R) -> (Item<Disc>, R) {
    let (is_absent, shape, label, carried) =
        phase("sort", || sort(dimensions(), &(!disc.present, disc.shape, disc.label, carried)));
    (Item { present: !is_absent, label, shape }, carried)
}

fn mirrored(disc: Item<Disc>) -> Item<Disc> {
    let Point { x, y } = disc.shape.centre;
    Item { shape: Disc { centre: Point::new(y, x), ..disc.shape }, ..disc }
}

impl<S: Search<Shape = Disc>> Strips<S> {
    fn new(disc: Item<Disc>) -> Strips<S> {
        let within =
            |disc, known| phase("within strips", || nearest_among::<S>(clusters::level(), disc, disc, known));
        let (in_column, ()) = sorted(disc, ());
        let found_in_column = within(in_column, nothing::<S>(disc));
        let (in_row, known) = sorted(mirrored(in_column), found_in_column);
        let in_row = mirrored(in_row);
        let walls = [(in_column, in_column.shape.centre.x), (in_row, in_row.shape.centre.y)]
            .map(|(disc, across)| Walls::of(disc.present, across));
        let crossing = transposed(&walls);
        Strips {
            columns: Layout { disc: in_column, walls: walls[0], crossing: crossing[1] },
            rows: Layout { disc: in_row, walls: walls[1], crossing: crossing[0] },
            found_in_column,
            found: Var::new(within(in_row, known)),
        }
    }

    /// The corners that the disc in a column covers, or nearly, if it `takes_part`.
    pub fn column_window(&self, takes_part: Bool) -> Window {
        let Item { present, shape: Disc { centre, radius }, .. } = self.columns.disc;
        self.columns.walls.window(present & takes_part, [centre.x, centre.y], radius)
    }

    /// The corners near which the disc in a row still seeks. One that has found nothing seeks to `first_reach`.
    pub fn row_window(&self, first_reach: Int) -> Window {
        let (Item { present, shape: Disc { centre, radius }, .. }, found) =
            (self.rows.disc, self.found.get());
        let reach = select(found.present, &S::reach(found.value.gap), &first_reach);
        self.rows.walls.window(present & reach.ge(0), [centre.y, centre.x], radius + reach)
    }

    /// Has each disc of a column that `takes_part` visit the rows whose corners it is near.
    pub fn send_large(&self, takes_part: Bool) {
        phase("visit rows", || {
            let window = self.column_window(takes_part);
            rounds(|start| {
                let queue = Queue::new(&window, start, |window| window.shows(self.columns.crossing));
                if_any(queue.length.ne(0), || {
                    let visitor = Item::of(queue.send_first(&self.columns.disc));
                    self.found.update(|known| {
                        nearest_among::<S>(clusters::level(), self.rows.disc, visitor, known)
                    });
                });
                queue
            });
        });
    }

    /// Has each disc of a row visit the columns whose corners are within its reach.
    pub fn seek_past_corners(&self, first_reach: Int) {
        phase("visit columns", || {
            rounds(|start| {
                let queue = Queue::new(&self.row_window(first_reach), start, |window| {
                    window.shows(self.rows.crossing)
                });
                self.visit_columns(queue);
                queue
            });
        });
    }

    /// The first of each row's queues visits its column.
    pub fn visit_columns(&self, queue: Queue) {
        if_any(queue.length.ne(0), || {
            let visitor = Item::of(queue.send_first(&self.rows.disc));
            let found =
                nearest_among::<S>(clusters::level(), visitor, self.columns.disc, nothing::<S>(visitor));
            let found = gather::<S>(clusters::pair_level(), transposed(&found), queue.first);
            self.found.update(|known| nearer::<S>(known, found));
        });
    }
}

/// Until no queue has more than its first, has `serve` form them from a place on, and serve the first of each.
pub fn rounds(serve: impl FnOnce(Int) -> Queue) {
    let start = Var::new(Int::from(0));
    while_any(
        || start.get().lt(Queue::end()),
        || {
            let Queue { first, length } = serve(start.get());
            start.set(select(length.gt(1), &(first + 1).min(Queue::end()), &Queue::end()));
        },
    );
}
