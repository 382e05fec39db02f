//! Half of a hull of ordered points in Θ(log n) exchanges (Miller and Stout 1988, section IV).
//!
//! A block of n PEs joins the chains of n^(1/4) regions at once. Each region looks for its first edge that clears
//! all earlier regions, and its first that fails to clear a later one. A round of that search tries n^(1/4) edges
//! of each region. Those are few enough to be sorted by counting, and every region merges them with its own
//! chain to find the point that reaches farthest past each. Three or four rounds finish a search.

use meshwright_gen::movements::{
    broadcast, compress, group_sorted, latest, minimum_by, next, offset, reduce, sums,
};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_up, dimensions, exchange, index, phase, record, select, subroutine, while_any};

use super::chain::{Link, Rules, Run, chain};
use super::half::Half;
use crate::plane::Point;

/// A smaller block has no room to sort the edges of two regions, and merges its halves instead.
const LEAST_LEVEL: u32 = 4;

record! {
    /// A block and its regions.
    struct Split {
        level: Scalar,
        region_level: Scalar,
        /// Each region tries 2^this edges in a round.
        probe_level: Scalar,
        /// The level of all the regions' probes together.
        few_level: Scalar,
    }

    /// An edge that is being tried, and its place in the block.
    struct Probe {
        from: Point,
        edge: Point,
        place: Int,
    }

    /// Orders edges, with no probe before them and a chain's end after them.
    struct Slope {
        rank: Int,
        edge: Point,
    }
}

/// The chain of the present points, which must be distinct, in order, and at the front of the mesh.
pub fn chain_by_regions(half: &Half, point: Maybe<Point>) -> Link<Point, Point> {
    let smaller = |&level: &u32| (level >= LEAST_LEVEL).then(|| level - level / 4);
    let levels: Vec<u32> = std::iter::successors(Some(dimensions()), smaller).collect();
    let least = levels[levels.len() - 1];
    let first = chain(half, point.value, Run::in_blocks(least.into(), offset(least).eq(0) | !point.present));
    levels.windows(2).rev().fold(first, |link, pair| {
        let [level, region_level, probe_level, few_level] =
            [pair[0], pair[1], pair[0] / 2 - pair[0] / 4, pair[0] / 2].map(Scalar::from);
        subroutine(join, (Split { level, region_level, probe_level, few_level }, half.is_upper, point, link))
    })
}

fn join(
    (split, is_upper, point, link): (Split, Bool, Maybe<Point>, Link<Point, Point>),
) -> Link<Point, Point> {
    let (half, Split { level, region_level, .. }) = (Half { is_upper }, split);
    let ends = Var::new([offset(level); 2]);
    count_up(0, 2, |turn| {
        let found =
            phase("search", || split.search(&half, Int::from(turn).eq(1), Maybe::new(point.present, link)));
        ends.update(|[_, earlier]| [earlier, found]);
    });
    phase("link regions", || {
        let [first, last] = ends.get();
        let corners = [first, last].map(|end| broadcast(region_level, &point.filter(offset(level).eq(end))));
        let is_kept = offset(level).ge(first)
            & offset(level).le(last)
            & (first.lt(last) | split.is_corner(&half, corners));
        let vertex = point.filter(link.is_on_chain & is_kept);
        let (from, to) = (latest(level, &vertex).value, next(level, &vertex));
        Link { is_on_chain: vertex.present, from, edge: Maybe::new(to.present, to.value - from) }
    })
}

/// Gives the present record among the PEs that differ only in these dimensions to them all.
fn shared<R: Record>(from: Scalar, to: Scalar, record: &Maybe<R>) -> Maybe<R> {
    let held = Var::new(record.clone());
    count_up(from, to, |dimension| held.update(|own| own.or(&exchange(dimension, &own))));
    held.get()
}

impl Split {
    /// Where the region that holds `place` starts.
    fn region_of(self, place: Int) -> Int {
        place - (place & self.region_level.low_bits())
    }

    /// The place of the region's first edge that fails to clear the later regions, or else of its first that clears
    /// the earlier ones. The chain's end counts as either.
    fn search(self, half: &Half, is_for_later: Bool, link: Maybe<Link<Point, Point>>) -> Int {
        let (own, region) = (offset(self.level), self.region_of(offset(self.level)));
        let (edge, places) = (link.value.edge.filter(link.present), index().range());
        // The answer lies in the run of `span + 1` PEs that ends at `last`, the same for all regions.
        let (last, span) =
            (Var::new(own | self.region_level.low_bits()), Var::new(Int::from(self.region_level.low_bits())));
        while_any(
            || span.get().ne(0),
            || {
                let stride = Var::new(span.get());
                count_up(0, self.probe_level, |_| stride.update(|stride| stride >> 1));
                let is_probe = (own | span.get()).eq(last.get()) & (own | stride.get()).eq(own);
                let probe = self.sorted(
                    half,
                    Maybe::new(
                        is_probe & edge.present,
                        Probe { from: link.value.from, edge: edge.value, place: own },
                    ),
                );

                let slope =
                    Slope { rank: select(edge.present, &Int::from(1), &Int::from(2)), edge: edge.value };
                let asked = Slope { rank: probe.present.into(), edge: probe.value.edge };
                let farthest = group_sorted(
                    self.region_level,
                    &Maybe::new(link.present, (slope, link.value.from)),
                    &asked,
                    |one, other| {
                        select(
                            one.rank.eq(1) & other.rank.eq(1),
                            &half.is_sooner(one.edge, other.edge),
                            &one.rank.lt(other.rank),
                        )
                    },
                )
                .above;
                let source = self.region_of(probe.value.place);
                let is_rival = select(is_for_later, &region.gt(source), &region.lt(source));
                let blocks = farthest.present
                    & is_rival
                    & !half.clears(probe.value.from, probe.value.edge, farthest.value.1);
                let is_blocked = shared(self.region_level, self.level, &Maybe::new(blocks, ())).present;

                let stops = Maybe::new(
                    probe.present & source.eq(region) & !(is_blocked ^ is_for_later),
                    probe.value.place,
                );
                let stop =
                    stops.unwrap_or(&last.get()).min(select(is_probe & !edge.present, &own, &last.get()));
                last.set(
                    reduce(self.region_level, &stop, |one, other| Int::min(*one, *other)).within(&places),
                );
                span.set(stride.get());
            },
        );
        last.get()
    }

    /// The block's probes at the front of each region, latest slope first. They are at most √n, so each has a row
    /// of PEs in which to count those that go before it.
    fn sorted(self, half: &Half, probe: Maybe<Probe>) -> Maybe<Probe> {
        let (few, square) = (self.few_level, self.few_level + self.few_level);
        let by_column = shared(few, square, &compress(self.level, &probe));
        let is_diagonal = (offset(few) * (Scalar::from(1) << few) + offset(few)).eq(offset(self.level));
        let by_row = broadcast(few, &by_column.filter(is_diagonal));
        let (one, other) = (by_column.value, by_row.value);
        let goes_before = half.is_sooner(other.edge, one.edge)
            | !half.is_sooner(one.edge, other.edge) & one.place.lt(other.place);
        let rank = sums(few, &Int::from(by_column.present & goes_before)).total;
        shared(few, self.level, &by_row.filter(offset(few).eq(rank)))
            .filter(offset(self.region_level).eq(offset(few)))
    }

    /// Whether a region whose `corners` are one point keeps it: whether it lies beyond its tangents to the others'.
    fn is_corner(self, half: &Half, corners: [Maybe<Point>; 2]) -> Bool {
        let Split { level, region_level, .. } = self;
        let (region, rival) =
            (self.region_of(offset(level)), offset(region_level) * (Scalar::from(1) << region_level));
        let [first, last] = shared(region_level, level, &Maybe::new(rival.eq(region), corners)).value;
        let own = corners[0].value;
        let arrival = Maybe::new(last.present & rival.lt(region), own - last.value);
        let departure =
            Maybe::new(first.present & rival.gt(region) & rival.le(level.low_bits()), first.value - own);
        let arrival = minimum_by(region_level, &arrival, |one, other| half.is_sooner(*other, *one));
        let departure = minimum_by(region_level, &departure, |one, other| half.is_sooner(*one, *other));
        !arrival.present | !departure.present | half.is_sooner(arrival.value, departure.value)
    }
}
