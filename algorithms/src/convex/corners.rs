//! The corners of the convex hull of each set of points (Miller and Stout 1989, 3.1 and 3.2).

use meshwright_gen::movements::{
    compress, latest, next, partition, previous, run_starts, sort, sums_in_runs,
};
use meshwright_gen::{Bool, Int, Maybe, dimensions, index, machine, phase, record, select};
use meshwright_isa::Network;

use super::chain::{Link, Rules, Run, chain};
use super::regions::chain_by_regions;
use super::search::chain_by_search;
use crate::{Arrangement, plane::Point, setup::Setup};

record! {
    /// A point of a set.
    pub struct Member {
        pub label: Int,
        pub point: Point,
        pub id: Int,
    }

    /// A corner of a set's hull.
    pub struct Corner {
        pub member: Member,
        /// The next corner counterclockwise; itself, if it is the only one.
        pub next: Point,
        /// Its place counterclockwise from the greatest corner.
        pub rank: Int,
        /// How many corners the hull has.
        pub count: Int,
    }
}

/// Each PE's point as it was loaded, in the set that `label` names.
pub fn members(setup: &Setup, label: Int) -> Maybe<Member> {
    Maybe::new(setup.present(), Member { label, point: setup.point(), id: index() })
}

/// The upper or the lower half of a hull, from its least point to its greatest.
pub struct Half {
    pub is_upper: Bool,
}

impl Rules for Half {
    type Site = Point;
    type Edge = Point;

    fn precedes(&self, one: Point, other: Point) -> Bool {
        one.precedes(other)
    }

    fn edge(&self, from: Point, to: Point) -> Point {
        to - from
    }

    fn is_sooner(&self, one: Point, other: Point) -> Bool {
        let (one, other) = select(self.is_upper, &(other, one), &(one, other));
        one.turns_left_to(other)
    }

    fn clears(&self, from: Point, edge: Point, site: Point) -> Bool {
        self.is_sooner(edge, site - from)
    }
}

/// How the chains of smaller blocks are joined.
#[derive(Clone, Copy)]
pub enum Joining {
    Merge,
    Search,
    Regions,
}

/// Whether each point is on its set's upper chain, and the lower chain, for the price of one. The line from a set's
/// least point to its greatest parts the two. The points above it are turned by a half, which makes theirs a lower
/// chain too. That one lacks the line's ends, which are put back afterwards.
fn both_halves(members: Maybe<Member>, starts: Bool) -> (Bool, Link<Point, Point>) {
    let (all, Member { label, point, .. }) = (dimensions(), members.value);
    let (ends, [least, greatest], is_above, parted, run) = phase("part the halves", || {
        let ends = next(all, &Maybe::everywhere(starts)).unwrap_or(&true.into());
        let least = latest(all, &Maybe::new(starts, point)).value;
        let greatest = select(ends, &point, &next(all, &Maybe::new(ends, point)).value);
        let is_above = (greatest - least).turns_left_to(point - least);
        let turned = select(is_above, &(Point::new(-1, -1) - point), &point);
        let parted = partition(all, &(members.present, (is_above, label), turned), is_above);
        let (present, half, _) = parted.record;
        (ends, [least, greatest], is_above, parted, Run::new(run_starts(all, &half) | !present))
    });
    let link = phase("chains", || chain(&Half { is_upper: false.into() }, parted.record.2, run));
    phase("join the halves", || {
        let (is_on_chain, edge) = parted.undo(&(link.is_on_chain, link.edge));
        let hides = |end: Point| edge.present & !(end - point).turns_left_to(edge.value);
        let incoming = next(all, &Maybe::new(ends | is_above & is_on_chain, is_above & hides(least)));
        let stays = is_above & is_on_chain & !hides(greatest) & !incoming.value;
        (starts | ends | stays, Link { is_on_chain: is_on_chain & !is_above, from: point, edge })
    })
}

/// The corners, which stay among the other points in order of label, x and y; and where each set starts.
pub fn corners(members: Maybe<Member>) -> (Maybe<Corner>, Bool) {
    let has_buses = machine().network == Network::Reconfigurable && machine().fold == 1;
    corners_by(if has_buses { Joining::Search } else { Joining::Merge }, members, Arrangement::Any)
}

/// [`corners`], with a choice of method.
pub fn corners_by(
    joining: Joining,
    members: Maybe<Member>,
    arrangement: Arrangement,
) -> (Maybe<Corner>, Bool) {
    let all = dimensions();
    let (absent, member) = match arrangement {
        Arrangement::Sorted => (!members.present, members.value),
        _ => phase("sort", || sort(all, &(!members.present, members.value))),
    };
    let Maybe { present, value: member } = match joining {
        Joining::Search => Maybe::new(!absent, member),
        _ => phase("drop duplicates", || {
            compress(all, &Maybe::new(!absent & run_starts(all, &(member.label, member.point)), member))
        }),
    };
    let starts = phase("find sets", || match arrangement {
        Arrangement::Sorted => index().eq(0) | !present,
        _ => run_starts(all, &member.label) | !present,
    });
    let each_half = |chain: &dyn Fn(&Half) -> Link<Point, Point>| {
        let [upper, lower] = [("upper hull", true), ("lower hull", false)]
            .map(|(name, is_upper)| phase(name, || chain(&Half { is_upper: is_upper.into() })));
        (upper.is_on_chain, lower)
    };
    let (is_on_upper, lower) = match joining {
        Joining::Merge => both_halves(Maybe::new(present, member), starts),
        Joining::Search => {
            let is_one_set = arrangement == Arrangement::Sorted;
            let run =
                phase("find sets", || if is_one_set { Run::of_front(present) } else { Run::new(starts) });
            each_half(&|half| chain_by_search(half, member.point, run))
        }
        Joining::Regions => each_half(&|half| chain_by_regions(half, Maybe::new(present, member.point))),
    };

    phase("order corners", || {
        // The greatest point counts as upper and the least as lower; a lone point as upper.
        let is_lower = lower.is_on_chain & lower.edge.present;
        let is_upper = is_on_upper & !is_lower;
        let counts = sums_in_runs(all, starts, &[Int::from(is_upper), Int::from(is_lower)]);
        let leftwards = previous(all, &Maybe::new(is_on_upper, member.point)).value;
        let next =
            select(is_lower, &(member.point + lower.edge.value), &select(starts, &member.point, &leftwards));
        let corner = Corner {
            member,
            next: Point::new(next.x.within(&member.point.x.range()), next.y.within(&member.point.y.range())),
            rank: select(is_upper, &counts.after[0], &(counts.total[0] + counts.before[1]))
                .within(&index().range()),
            count: counts.total[0] + counts.total[1],
        };
        (Maybe::new(present & (is_upper | is_lower), corner), starts)
    })
}
