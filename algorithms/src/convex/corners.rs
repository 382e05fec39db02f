//! The corners of the convex hull of each set of points (Miller and Stout 1989, 3.1 and 3.2).

use meshwright_gen::movements::{
    Scan, compress, latest, next, partition, previous, run_starts, sort, sums_in_runs,
};
use meshwright_gen::{Bool, Int, Maybe, Range, dimensions, index, machine, phase, record, select};
use meshwright_isa::Network;

use super::chain::{Link, Run, chain};
use super::half::Half;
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

/// Which of a set's points, in order, are corners of each half, and how many of those there are about each.
pub struct Ranks {
    is_upper: Bool,
    pub is_lower: Bool,
    counts: Scan<[Int; 2]>,
}

impl Ranks {
    /// The greatest point counts as upper and the least as lower; a lone point as upper. So `is_lower` must leave out
    /// the greatest. `sums` adds up within the set.
    pub fn new(is_on_upper: Bool, is_lower: Bool, sums: impl FnOnce(&[Int; 2]) -> Scan<[Int; 2]>) -> Ranks {
        let is_upper = is_on_upper & !is_lower;
        Ranks { is_upper, is_lower, counts: sums(&[Int::from(is_upper), Int::from(is_lower)]) }
    }

    /// `member` as a corner, if it is one. Its rank is one of `places`.
    pub fn corner(&self, member: Member, next: Point, places: &Range) -> Maybe<Corner> {
        let Scan { before, after, total } = self.counts;
        let rank = select(self.is_upper, &after[0], &(total[0] + before[1])).within(places);
        Maybe::new(self.is_upper | self.is_lower, Corner { member, next, rank, count: total[0] + total[1] })
    }
}

/// Each PE's point as it was loaded, in the set that `label` names.
pub fn members(setup: &Setup, label: Int) -> Maybe<Member> {
    Maybe::new(setup.present(), Member { label, point: setup.point(), id: index() })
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
        let ranks = Ranks::new(is_on_upper, lower.is_on_chain & lower.edge.present, |own| {
            sums_in_runs(all, starts, own)
        });
        let leftwards = previous(all, &Maybe::new(is_on_upper, member.point)).value;
        let next = select(
            ranks.is_lower,
            &(member.point + lower.edge.value),
            &select(starts, &member.point, &leftwards),
        );
        let next = Point::new(next.x.within(&member.point.x.range()), next.y.within(&member.point.y.range()));
        (ranks.corner(member, next, &index().range()).filter(present), starts)
    })
}
