//! The paper's BUILDUP (Atallah and Goodrich 1985, 3.2), with two merges and no scan at each level.
//!
//! A block's lower half lists the segments that leave it to the left, the paper's L, and its upper half those that
//! leave to the right, R. The segments that join two siblings, I, are sorted beforehand. Those that head for the
//! sibling and are not among them span it: H. Each entry carries the weights of its list up to itself.

use meshwright_gen::movements::valiant::Runs;
use meshwright_gen::movements::{offset, read, route, scan};
use meshwright_gen::{Int, Maybe, Scalar, Var};
use meshwright_gen::{count_up, dimensions, if_uniform, index, phase, record, select, side};

use super::segments::{self, Segments, nothing};
use super::shelves::Shelves;
use crate::copies::side_by_side;
use crate::sweep::events::{self, Event};
use crate::sweep::tree::is_inner;

record! {
    /// A place in a list. Empty ones are at the back.
    pub struct Listed {
        pub name: Int,
        pub weight_so_far: Int,
    }
}

/// Each node's H, in the half of its block that is nearer to its sibling.
pub fn spanning_lists(event: Event, segments: &Segments) -> Shelves<Listed> {
    let joining = phase("sort by node", || Joining::new(segments));
    let (id, opens, closes) = side_by_side(&(event.id, event.opens(), event.closes()));
    let leaves = select(side(0), &opens, &closes);
    let leaving = Var::new(Listed {
        name: select(leaves, &id, &nothing()),
        weight_so_far: read(dimensions(), &segments.weight, id).only_if(leaves),
    });
    let spanning = Shelves::new(&leaving.get());
    phase("span slabs", || {
        count_up(1, events::level(), |level| {
            let own = leaving.get();
            let own = select(
                is_inner(level),
                &passed_to_sibling(level, own, joining.of_parent(level, segments)),
                &own,
            );
            segments.watch_neighbours(own.name);
            spanning.put(level, &own);
            if_uniform((level + 1).lt(events::level()), || {
                let runs = Runs::halves(level);
                let rank = segments.ranks(&runs, level, own.name);
                let weight_so_far = own.weight_so_far ^ weight_before(&runs, own, rank);
                leaving.set(runs.merge(rank, &Listed { weight_so_far, ..own }));
            });
        });
    });
    spanning
}

/// The weights of the first `count` entries of the other run.
fn weight_before(runs: &Runs, listed: Listed, count: Int) -> Int {
    runs.read_other(&listed.weight_so_far, count - 1).only_if(count.ne(0))
}

/// The two inner quarters of each parent drop the segments that join them, and swap what is left (Lemma 3.2).
///
/// The outer quarters look up where each of those stands in the list beside them. A merge of these places with all
/// places then tells each entry how many are dropped below it.
fn passed_to_sibling(level: Scalar, own: Listed, joining: Listed) -> Listed {
    let (runs, is_listed, half) = (Runs::halves(level), is_inner(level), Scalar::from(1) << (level - 1));
    let place = runs.place();
    // A segment is in at most one list that leaves to the left, and one that leaves to the right.
    let pigeonhole = |name: Int| name + nothing().only_if(side(level));
    let places =
        route(dimensions(), &Maybe::new(is_listed & own.name.lt(nothing()), place), pigeonhole(own.name));
    let dropped = read(dimensions(), &places.value, pigeonhole(joining.name));
    let dropped = select(joining.name.lt(nothing()), &dropped, &half.into());
    let count = runs.ranks(select(is_listed, &(place << 1 | 1), &(dropped << 1)));

    let stays = is_listed & (count.eq(0) | runs.read_other(&dropped, count - 1).ne(place));
    let kept = Listed { weight_so_far: own.weight_so_far ^ weight_before(&runs, joining, count), ..own };
    let sibling = offset(level + 1) ^ ((half << 1) + half);
    let empty =
        Listed { name: nothing(), weight_so_far: read(level + 1, &kept.weight_so_far, sibling | (half - 1)) };
    route(level + 1, &Maybe::new(stays, kept), sibling - count).unwrap_or(&empty)
}

/// The segments in order of the lowest node that holds both ends, and within a node from the bottom up.
struct Joining {
    listed: Listed,
    /// In the PE with a node's number: where its segments start and end, and the weights before them.
    directory: [Int; 3],
}

impl Joining {
    fn new(segments: &Segments) -> Joining {
        let table = segments::level();
        let held =
            Var::new((lowest_node(segments.ranks).only_if(segments.name.lt(nothing())), segments.name));
        count_up(1, table + 1, |level| {
            let (runs, (node, name)) = (Runs::halves(level), held.get());
            let rank = segments.ranks_by(&runs, level, &(node, segments.get(name).value), |one, other| {
                select(one.0.ne(other.0), &one.0.lt(other.0), &segments.is_below(&one.1, &other.1))
            });
            held.set(runs.merge(rank, &(node, name)));
        });
        let (node, name) = held.get();
        let weight = read(dimensions(), &segments.weight, name);
        let weight_before = scan(table, &weight, &Int::from(0), |one, other| *one ^ *other).before;

        let (place, is_listed) = (offset(table), name.lt(nothing()) & segments.have_order());
        let note = |step: i32, note: Int| {
            let is_outermost = read(dimensions(), &node, index() + step).ne(node);
            route(dimensions(), &Maybe::new(is_listed & is_outermost, note), node).unwrap_or(&0.into())
        };
        Joining {
            listed: Listed { name, weight_so_far: weight_before ^ weight },
            directory: [note(-1, place), note(1, place + 1), note(-1, weight_before)],
        }
    }

    /// A copy in each quarter of the parent of each block of `level`. It is empty once segments have crossed, since
    /// the lists may then be in another order than these.
    fn of_parent(&self, level: Scalar, segments: &Segments) -> Listed {
        let rank = index() >> 1;
        let node = (rank ^ (rank & level.low_bits())) | (Scalar::from(1) << (level - 1));
        let [start, end, weight_before] = read(dimensions(), &self.directory, node);
        let place = start + offset(level - 1);
        let Listed { name, weight_so_far } = read(dimensions(), &self.listed, place);
        Listed {
            name: select(place.lt(end) & segments.have_order(), &name, &nothing()),
            weight_so_far: weight_so_far ^ weight_before,
        }
    }
}

/// The number of the lowest node that holds two events: the rank of the first event of its right child. It is not 0.
fn lowest_node([one, other]: [Int; 2]) -> Int {
    let shifts =
        std::iter::successors(Some(1), |shift| Some(shift * 2)).take_while(|&shift| shift < dimensions());
    let below_parting = shifts.fold((one ^ other) >> 1, |bits, shift| bits | bits >> shift);
    let later = one.max(other);
    later ^ (later & below_parting)
}
