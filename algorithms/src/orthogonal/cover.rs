//! The area that overlapping regions cover, and what each covers alone (Miller and Stout 1989, 8.3 and 8.4).
//!
//! A region is a sum of quadrants with signs, so rectangles and polygons are alike. Slabs are merged by y as in
//! [`slabs`](super::slabs), and each corner describes the strip of its slab from its own y to the next. It need
//! not know how many regions span the whole strip: only where the depth of cover is least, since nowhere else
//! can it be 0. So no spanning rectangle is ever copied.

use meshwright_gen::movements::{merge_by_key, next, partition, previous, reduce, reverse, sort, sums};
use meshwright_gen::{Bool, Int, Maybe, Range, Record, Scalar, Var};
use meshwright_gen::{
    count_down, count_up, dimensions, exchange, if_uniform, index, pes, phase, record, select, side,
};

use crate::plane::Point;

/// The lengths along which the depth is least, and then 1 more, and so on.
type Lengths<const N: usize> = [Int; N];

record! {
    /// The depth of cover along a strip, counted from that at its left end.
    struct Strip<L> {
        at_right_end: Int,
        least: Int,
        widths: L,
    }

    /// How the strip above a corner is made of those of its slab's halves.
    struct Joint<L> {
        is_right: Bool,
        left_widths: L,
        /// By how much the least depth of each half passes the strip's.
        rises: [Int; 2],
    }
}

/// The same lengths, counted from a depth that is `rise` less.
fn deepened<const N: usize>(lengths: Lengths<N>, rise: Int) -> Lengths<N> {
    let at = |depth: usize| {
        (0..=depth).fold(Int::from(0), |found, by| select(rise.eq(by), &lengths[depth - by], &found))
    };
    std::array::from_fn(at)
}

/// The corners in order of x, each standing for the slab from it to the next.
struct Leaves {
    y: Int,
    sign: Int,
    width: Int,
    home: Int,
}

/// What the corners of each block know once they are merged.
struct Merged<const N: usize> {
    y: Int,
    strip: Strip<Lengths<N>>,
    joint: Joint<Lengths<N>>,
    width: Int,
}

/// The distance from `own` to the next PE's, which is no less; 0 in the last.
fn step_to_next(own: Int) -> Int {
    let following = next(dimensions(), &Maybe::everywhere(own)).unwrap_or(&own);
    (following - own).within(&Range::unsigned(own.range().bits()))
}

/// A strip of one depth. One of no width is put so deep that it is never the least.
fn even_strip<const N: usize>(depth: Int, width: Int) -> Strip<Lengths<N>> {
    let least = depth + Int::from(4 * pes()).only_if(width.eq(0));
    Strip {
        at_right_end: depth,
        least,
        widths: std::array::from_fn(|k| if k == 0 { width } else { 0.into() }),
    }
}

impl Leaves {
    fn new(point: Point, sign: Int) -> Leaves {
        let (point, sign, home) = phase("sort", || sort(dimensions(), &(point, sign, index())));
        Leaves { y: point.y, sign, width: step_to_next(point.x), home }
    }

    fn merged<const N: usize>(&self, level: Scalar) -> Merged<N> {
        let (lengths, depths) = (self.width.range(), Range::signed(dimensions() + 4));
        let strip = even_strip::<N>(self.sign, self.width);
        let joint =
            Var::new(Joint { is_right: false.into(), left_widths: strip.widths, rises: [0.into(); 2] });
        let (held, width) = (Var::new((self.y, index(), strip)), Var::new(self.width));
        count_up(0, level, |dimension| {
            let (y, rank, own) = held.get();
            let ((y, rank), own) =
                phase("merge slabs", || merge_by_key(dimension + 1, &(y, rank), &own).record);
            let widths = [width.get(), exchange(dimension, &width.get())];
            let widths = select(side(dimension), &[widths[1], widths[0]], &widths);
            let is_right = rank.bit(dimension);
            phase("join strips", || {
                let [left, right] = [(!is_right, widths[0]), (is_right, widths[1])].map(|(is_own, width)| {
                    let own = Maybe::new(is_own, own);
                    own.or(&previous(dimension + 1, &own)).unwrap_or(&even_strip(0.into(), width))
                });
                let leasts = [left.least, left.at_right_end + right.least];
                let least = leasts[0].min(leasts[1]);
                let rises = leasts.map(|half| (half - least).min(N).within(&Range::new(0, N)));
                let (from_left, from_right) =
                    (deepened(left.widths, rises[0]), deepened(right.widths, rises[1]));
                let strip = Strip {
                    at_right_end: (left.at_right_end + right.at_right_end).within(&depths),
                    least: least.within(&depths),
                    widths: from_left.zip(&from_right, |one, other| (one + other).within(&lengths)),
                };
                held.set((y, rank, strip));
                joint.set(Joint { is_right, left_widths: left.widths, rises });
            });
            width.set((widths[0] + widths[1]).within(&lengths));
        });
        let (y, _, strip) = held.get();
        Merged { y, strip, joint: joint.get(), width: width.get() }
    }
}

fn area_range(point: Point) -> Range {
    Range::unsigned(point.x.range().bits() + point.y.range().bits())
}

/// The area of the union of the regions whose corners these are. `sign` is 0 where a PE holds none.
pub fn union_area(point: Point, sign: Int) -> Int {
    let Merged { y, strip, width, .. } = Leaves::new(point, sign).merged::<1>(dimensions().into());
    phase("sum strips", || {
        let (covered, areas) = (width - strip.widths[0].only_if(strip.least.eq(0)), area_range(point));
        reduce(dimensions(), &(covered * step_to_next(y)).within(&areas), |one, other| {
            (*one + *other).within(&areas)
        })
    })
}

/// Each corner's share of the area that its region alone covers.
///
/// That is, with its sign, the area of depth 1 to its upper left. Slabs are taken widest first, and each tells
/// its halves for how much of each strip's height their least depth is truly 0, or 1. Merging anew for each
/// level keeps a PE's memory constant, and the levels still sum to Θ(√n).
pub fn unique_area_shares(point: Point, sign: Int) -> Int {
    let (leaves, all) = (Leaves::new(point, sign), dimensions());
    let (lengths, areas) = (Range::unsigned(point.y.range().bits()), area_range(point));
    let (heights, upper_left) = (Var::new([Int::from(0); 2]), Var::new(Int::from(0)));
    count_down(0, all, |dimension| {
        let level = dimension + 1;
        let Merged { y, strip, joint, .. } = leaves.merged::<2>(level);
        phase("split slabs", || {
            if_uniform(level.eq(all), || heights.set(deepened([step_to_next(y), 0.into()], strip.least)));
            let halves = joint.rises.map(|rise| deepened(heights.get(), rise));
            let alone = halves[0][1] * joint.left_widths[0] + halves[0][0] * joint.left_widths[1];
            let own = (alone.within(&areas), halves);
            let (alone, halves) = sums(level, &own).after.zip(&own, |above, own| above + own);

            let area = (upper_left.get() + alone.only_if(joint.is_right)).within(&areas);
            let upwards =
                select(joint.is_right, &halves[1], &halves[0]).map(|length| length.within(&lengths));
            let parted = partition(level, &(upwards, area), joint.is_right).record;
            let (upwards, area) = select(side(dimension), &reverse(dimension, &parted), &parted);
            let from_next = next(dimension, &Maybe::everywhere(upwards)).unwrap_or(&upwards.zeroed());
            heights.set(upwards.zip(&from_next, |own, next| (own - next).within(&lengths)));
            upper_left.set(area);
        });
    });
    phase("return", || sort(all, &(leaves.home, upper_left.get())).1) * -sign
}
