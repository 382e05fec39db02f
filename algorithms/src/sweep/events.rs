//! The ends of segments, in the order in which a sweep meets them.
//!
//! Records fill at most a quarter of the mesh, and their events its lower half. An event's rank is the index of
//! its PE.

use meshwright_gen::movements::{can_read_together, latest, next, offset, read, rotate, route};
use meshwright_gen::movements::{run_starts, scan_runs, sort, sort_by, valiant};
use meshwright_gen::{Bool, Int, Maybe, Record, dimensions, equal, exchange, less, phase, record};
use meshwright_gen::{select, side};

use super::segment::Segment;
use crate::merging::{Merging, joined};
use crate::{plane::Point, setup::Setup};

/// The level of the block that holds the events.
pub fn level() -> u32 {
    dimensions().saturating_sub(1)
}

/// At one point, segments close before others open: two that only share an end never meet a sweep line together.
const CLOSES: i32 = 0;
const ALONE: i32 = 1;
const OPENS: i32 = 2;

record! {
    /// One end of a segment. A segment of no length has one event, and serves as a query point.
    pub struct Event {
        pub is_absent: Bool,
        /// Groups are swept one after another, so that a segment sees only those of its own.
        pub group: Int,
        pub at: Point,
        role: Int,
        /// The segment's other end.
        pub other: Point,
        /// Whether `at` is the end that was given second.
        pub is_second: Bool,
        /// The index of the PE that gave the segment.
        pub id: Int,
        pub label: Int,
    }
}

/// A segment for [`events`]. `group` and `label` cost nothing if they are constants.
pub struct Given {
    pub present: Bool,
    pub ends: [Point; 2],
    pub group: Int,
    pub label: Int,
    /// Whether a segment of no length has two events, as any other.
    pub doubles_points: bool,
}

impl Given {
    /// The PE's record, in the one group and with no label.
    pub fn segment(setup: &Setup) -> Given {
        Given::new(setup.present(), super::segment::ends(setup))
    }

    /// The edge that leaves the PE's vertex, grouped by polygon.
    pub fn ring_edge(setup: &Setup) -> Given {
        let (present, point) = (setup.present(), setup.point());
        let following = rotate(level().saturating_sub(1), setup.starts_ring() | !present, &point);
        Given { group: setup.polygon(), ..Given::new(present, [point, following]) }
    }

    pub fn new(present: Bool, ends: [Point; 2]) -> Given {
        Given { present, ends, group: Int::from(0), label: Int::from(0), doubles_points: false }
    }
}

/// Sorts the ends by group, x and y. Of those at one point, the ones that open go from the bottom up.
pub fn events(given: Given) -> Event {
    events_with(Merging::Bitonic, given)
}

/// [`events`], by either merge.
pub fn events_with(merging: Merging, Given { present, ends, group, label, doubles_points }: Given) -> Event {
    let quarter = level().saturating_sub(1);
    let (is_second, own) = (side(quarter), (present, ends, group.bits(0, quarter), label));
    let (present, [first, second], group, label) = select(is_second, &exchange(quarter, &own), &own);
    let (at, other) = select(is_second, &(second, first), &(first, second));
    let is_point = equal(&at, &other);
    let role = select(at.precedes(other), &Int::from(OPENS), &Int::from(CLOSES));
    let event = Event {
        is_absent: !present | is_point & is_second & Bool::from(!doubles_points),
        group,
        at,
        role: select(is_point, &Int::from(ALONE), &role),
        other,
        is_second,
        id: offset(quarter),
        label,
    };
    let key = |event: &Event| (event.is_absent, event.group, event.at, event.role);
    let way = |event: &Event| event.other - event.at;
    phase("sort ends", || match merging {
        Merging::Bitonic => {
            sort_by(level(), &event, |one, other| is_sooner((key(one), way(one)), (key(other), way(other))))
        }
        Merging::Valiant => {
            let own = ((joined(&key(&event)), way(&event)), offset(level()));
            read(level(), &event, valiant::sort_by(level(), &own, |one, other| is_sooner(one.0, other.0)).1)
        }
    })
}

fn is_sooner<K: Record>((key, way): (K, Point), (other_key, other_way): (K, Point)) -> Bool {
    select(equal(&key, &other_key), &way.turns_left_to(other_way), &less(&key, &other_key))
}

impl Event {
    pub fn opens(self) -> Bool {
        !self.is_absent & self.role.eq(OPENS)
    }

    pub fn closes(self) -> Bool {
        !self.is_absent & self.role.eq(CLOSES)
    }

    /// Its segment, if that has a length.
    pub fn segment(self, tag: Int) -> Maybe<Segment> {
        let (left, right) = select(self.opens(), &(self.at, self.other), &(self.other, self.at));
        Maybe::new(self.opens() | self.closes(), Segment { left, right, tag })
    }

    /// The rank of the event at the other end.
    pub fn partner(self) -> Int {
        let (_, _, rank) = sort(level(), &(self.id, self.is_second, offset(level())));
        sort(level(), &(rank, exchange(0, &rank))).1
    }

    /// Its place before the sort: first ends, then second ends, each by id.
    pub fn home(self) -> Int {
        Int::from(self.is_second) << level().saturating_sub(1) | self.id
    }

    /// Sends `answer` from each segment's first end to the PE that gave the segment.
    pub fn reply<R: Record>(self, answer: &R) -> R {
        phase("reply", || match can_read_together() {
            true => route(level(), &Maybe::everywhere(answer.clone()), self.home()).value,
            false => sort(level(), &(self.is_second, self.id, answer.clone())).2,
        })
    }

    /// The run of events at its point.
    pub fn vertex(self) -> Vertex {
        let is_first = run_starts(level(), &(self.is_absent, self.group, self.at));
        let is_last = next(level(), &Maybe::everywhere(is_first)).unwrap_or(&true.into());
        Vertex { is_first, is_last }
    }
}

/// Where an event stands among those of its group at the same point.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub is_first: Bool,
    pub is_last: Bool,
}

impl Vertex {
    /// The first record that is present at any of the vertex's events.
    pub fn first<R: Record>(self, record: &Maybe<R>) -> Maybe<R> {
        scan_runs(level(), self.is_first, record, &record.filter(false.into()), Maybe::or).total
    }

    /// A number for the vertex: the rank of its first event.
    pub fn name(self) -> Int {
        latest(level(), &Maybe::new(self.is_first, offset(level()))).value
    }
}
