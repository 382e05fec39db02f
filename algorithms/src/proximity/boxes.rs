//! The nearest other label among segments, by √n [`clusters`] that meet in pairs.
//!
//! Within a cluster every segment meets every other. A segment's *reach* is the least distance that its label has found so
//! far. Two clusters must meet only if a segment of one reaches the other's [box](super::bounding), and a segment of the
//! other comes as near to the first one's box. In a round √n such pairs meet whole, the nearest first; or, if that
//! settles more pairs, each sends one of those segments across. Then the reaches shrink.
//!
//! A round takes Θ(√n) cycles, so k pairs take O(√n + k). Where a cluster has O(1) others to meet, on average, that is
//! Θ(√n). Nothing keeps k below n on every input.

use meshwright_gen::movements::{latest, offset, reduce, run_starts, sort, sums, tour};
use meshwright_gen::{Bool, Int, Maybe, Range, Var};
use meshwright_gen::{
    choose_by_any, count_up, dimensions, if_any, index, phase, select, subroutine, while_any,
};

use super::bisect::into_clusters;
use super::bounding::OtherCluster;
use super::clusters::{self, Meetings, Queue, of_both_halves, transposed};
use super::gaps::{Found, Item, gather, meet, nearer, nearest_among, nothing};
use super::segments::{Ends, Segments};

/// The cycles that [`search`] takes.
pub const BOUND: &str = "O(√n + k), k ≤ n pairs of clusters in reach";

/// Up to this level the mesh is one cluster.
const TOUR_LEVEL: u32 = 6;

/// For each segment, what it finds. That is the nearest of all for at least one segment of each label. They come back
/// in another order.
pub fn search(segment: Item<Ends>) -> (Item<Ends>, Found<Segments>) {
    let within = |level, own| {
        phase("within clusters", || nearest_among::<Segments>(level, own, own, nothing::<Segments>(own)))
    };
    if dimensions() <= TOUR_LEVEL {
        return (segment, within(dimensions(), segment));
    }
    let segment = phase("form clusters", || into_clusters(segment));
    let found = Var::new(within(clusters::level(), segment));
    let other = phase("fit boxes", || OtherCluster::new(segment));

    // The segments of the PE's cluster before this place have met the other cluster.
    let (start, goes_on) = (Var::new(Int::from(0)), Var::new(Bool::from(true)));
    while_any(
        || goes_on.get(),
        || {
            let reach = phase("reach of labels", || reach_of_label(segment, found.get()));
            let (wants, queue) = phase("try boxes", || try_box(segment, reach, &other, start.get()));
            goes_on.set(wants);
            if_any(wants, || {
                let met = meet_in_round(segment, &other, wants, queue, &found);
                start.update(|start| start.max(met));
            });
        },
    );
    (segment, found.get())
}

/// The least square of a distance that a segment of its label has found, rounded up.
fn reach_of_label(segment: Item<Ends>, found: Found<Segments>) -> Int {
    let (all, gap) = (dimensions(), found.value.gap);
    let squares = Range::unsigned(2 * segment.shape[0].x.range().bits() + 1);
    let rounded = (gap.n + gap.d - 1).div_rem(gap.d).0.within_if(found.present & segment.present, &squares);
    let own = select(found.present & segment.present, &rounded, &Int::from(squares.greatest().clone()));
    let (label, reach, home) = sort(all, &(segment.label, own, index()));
    sort(all, &(home, latest(all, &Maybe::new(run_starts(all, &label), reach)).value)).1
}

/// Whether the PE's cluster may find something nearer in the other; and those of its segments from `start` on that may
/// find something there, or be found from there.
fn try_box(segment: Item<Ends>, reach: Int, other: &OtherCluster, start: Int) -> (Bool, Queue) {
    let (scale, reach) = (other.scale(), reach.only_if(segment.present));
    let other_reach =
        transposed(&reduce(clusters::level(), &reach, |one, other| Int::max(*one, *other))) * scale;
    let either = |one: &[Bool; 2], other: &[Bool; 2]| [one[0] | other[0], one[1] | other[1]];
    let so_far = Var::new([Bool::from(false); 2]);
    let queue =
        Queue::new(&(segment, reach, offset(clusters::pair_level())), start, |&(segment, reach, place)| {
            let has_other_label = !(other.label.present & other.label.value.eq(segment.label));
            let (counts, gap) =
                (segment.present & has_other_label & place.ge(start), other.least_gap(segment.shape));
            let [seeks, is_sought] = [reach * scale, other_reach].map(|reach| counts & gap.lt(reach));
            so_far.update(|so_far| either(&so_far, &[seeks, is_sought]));
            seeks | is_sought
        });
    let [seeks, is_sought] = of_both_halves(&so_far.get(), either);
    (other.present & seeks & transposed(&is_sought), queue)
}

/// Serves the pairs that want to meet, in whichever way settles more of them. Returns the place before which the PE's
/// cluster has now met the other.
fn meet_in_round(
    segment: Item<Ends>,
    other: &OtherCluster,
    wants: Bool,
    queue: Queue,
    found: &Var<Found<Segments>>,
) -> Int {
    let (is_wanted, other_length) = transposed(&(wants, queue.length));
    let queue = Queue { length: queue.length.only_if(wants | is_wanted), ..queue };
    // A meeting serves both ways. If both want it, each cluster asks for about half of its own.
    let [number, other_number] = clusters::pair();
    let asks = wants & (!is_wanted | (number.lt(other_number) ^ (number ^ other_number).bit(0)));

    // In quarters of a pair, what sending one segment each way would settle.
    let shorter =
        of_both_halves(&[queue.length, other_length], |one, other| [0, 1].map(|k| one[k].max(other[k])));
    let shorter = shorter[0].min(shorter[1]);
    let share = (Int::from(shorter.le(1)) * 2 + shorter.le(2) + shorter.le(4)).only_if(asks);
    let sends_singles = sums(dimensions(), &share).total.gt(4 << clusters::level());

    let (news, met) = choose_by_any(
        sends_singles,
        || phase("send segments", || send_segments(segment, queue)),
        || {
            phase("send clusters", || {
                send_clusters(segment, &Meetings::choose(asks, &other.distance_squared))
            })
        },
    );
    found.update(|known| nearer::<Segments>(known, news));
    met
}

fn send_segments(segment: Item<Ends>, queue: Queue) -> (Found<Segments>, Int) {
    let [by_host, by_guest] = meet_all(segment, Item::of(queue.send_first(&segment)));
    let returned = gather::<Segments>(clusters::pair_level(), transposed(&by_guest), queue.first);
    (nearer::<Segments>(by_host, returned), (queue.first + 1).min(Queue::end()).only_if(queue.length.ne(0)))
}

fn send_clusters(segment: Item<Ends>, meetings: &Meetings) -> (Found<Segments>, Int) {
    let brought = Var::new([segment; 2]);
    count_up(0, 2, |turn| {
        brought.update(|[_, earlier]| [earlier, Item::of(meetings.bring(Int::from(turn).ne(0), &segment))]);
    });
    let [host, guest] = brought.get();
    let ([by_host, by_guest], news) = (meet_all(host, guest), Var::new(nothing::<Segments>(segment)));
    count_up(0, 2, |turn| {
        let is_guest = Int::from(turn).ne(0);
        let found = transposed(&select(is_guest, &by_guest, &by_host));
        let returned =
            transposed(&gather::<Segments>(clusters::pair_level(), found, meetings.cluster(is_guest)));
        news.update(|news| nearer::<Segments>(news, returned));
    });
    (news.get(), Queue::end().only_if(meetings.is_chosen))
}

/// What the PE's host finds among the guests of its cluster, and its guest among the hosts.
fn meet_all(host: Item<Ends>, guest: Item<Ends>) -> [Found<Segments>; 2] {
    let meet_all = |(host, guest): (Item<Ends>, Item<Ends>)| {
        let none = nothing::<Segments>(host);
        let by_host = Var::new(none);
        let (_, by_guest) = tour(clusters::level(), &(guest, none), |(guest, by_guest)| {
            let [of_guest, of_host] = meet::<Segments>(host, guest);
            by_host.update(|known| nearer::<Segments>(known, of_guest));
            (guest, nearer::<Segments>(by_guest, of_host))
        });
        [by_host.get(), by_guest]
    };
    subroutine(meet_all, (host, guest))
}
