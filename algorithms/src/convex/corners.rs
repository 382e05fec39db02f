//! The corners of the convex hull of each set of points (Miller and Stout 1989, 3.1 and 3.2).

use meshwright_gen::movements::{compress, previous, run_starts, sort, sums_in_runs};
use meshwright_gen::{Bool, Int, Maybe, dimensions, index, machine, phase, record, select};
use meshwright_isa::Network;

use super::chain::{Rules, Run, chain};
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
    let (starts, run) = phase("find sets", || match arrangement {
        Arrangement::Sorted => (index().eq(0) | !present, Run::of_front(present)),
        _ => {
            let starts = run_starts(all, &member.label) | !present;
            (starts, Run::new(starts))
        }
    });
    let [upper, lower] = [("upper hull", true), ("lower hull", false)].map(|(name, is_upper)| {
        let half = Half { is_upper: is_upper.into() };
        phase(name, || match joining {
            Joining::Merge => chain(&half, member.point, run),
            Joining::Search => chain_by_search(&half, member.point, run),
            Joining::Regions => chain_by_regions(&half, Maybe::new(present, member.point)),
        })
    });

    phase("order corners", || {
        // The greatest point counts as upper and the least as lower; a lone point as upper.
        let is_lower = lower.is_on_chain & lower.edge.present;
        let is_upper = upper.is_on_chain & !is_lower;
        let counts = sums_in_runs(all, starts, &[Int::from(is_upper), Int::from(is_lower)]);
        let leftwards = previous(all, &Maybe::new(upper.is_on_chain, member.point)).value;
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
