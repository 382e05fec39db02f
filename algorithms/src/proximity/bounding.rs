//! A box round each cluster of segments, turned to suit each other cluster.
//!
//! One side of the box faces the other cluster. So across a wide gap, where the clusters span an angle θ, the distance
//! to the box is wrong by a share of only about θ², and an arc of an island has only O(1) arcs of its shore to meet.

use meshwright_gen::movements::{any, first, minimum_by};
use meshwright_gen::{Bool, Int, Maybe, Record, Var, count_up, record, repeat, select, when};

use super::bisect::longest;
use super::clusters::{self, of_both_halves, survey, transposed};
use super::cuts::Cuttable;
use super::gaps::Item;
use super::segments::Ends;
use crate::plane::{Fraction, Point};

record! {
    /// Roughly where a cluster lies.
    struct Outline {
        /// Two ends that are at least half as far apart as any two.
        span: Ends,
        /// The direction in which it is long.
        axis: Point,
        /// Its label, if it has only one.
        label: Maybe<Int>,
    }

    /// The least and the greatest product with a vector, and with that vector turned.
    struct Bounds {
        along: [Int; 2],
        across: [Int; 2],
    }
}

impl Outline {
    fn of(segment: Item<Ends>) -> Outline {
        let level = clusters::level();
        let span = Var::new(first(level, &Maybe::new(segment.present, segment.shape)).value);
        repeat(2, || {
            let from = span.get()[1];
            let [one, other] = segment.shape.map(|end| ((end - from).length_squared(), end));
            let farther = Maybe::new(segment.present, select(one.0.gt(other.0), &one, &other));
            span.set([from, minimum_by(level, &farther, |one, other| one.0.gt(other.0)).value.1]);
        });
        let (span, slant) = (span.get(), longest(level, segment));
        let chord = span[1] - span[0];
        let is_bundle = (slant.length_squared() * 4).gt(chord.length_squared());

        let some_label = first(level, &Maybe::new(segment.present, segment.label)).value;
        let is_mixed = any(level, segment.present & segment.label.ne(some_label));
        Outline { span, axis: select(is_bundle, &slant, &chord), label: Maybe::new(!is_mixed, some_label) }
    }

    fn size_squared(self) -> Int {
        (self.span[1] - self.span[0]).length_squared()
    }

    /// From its middle to the other's.
    fn way_to(self, other: Outline) -> Point {
        let twice = other.span[0] + other.span[1] - self.span[0] - self.span[1];
        Point::new(twice.x >> 1, twice.y >> 1)
    }

    /// Two directions for the clusters' boxes: from one to the other, and that of the larger. The likelier is first.
    fn frames_with(self, other: Outline) -> [Point; 2] {
        let (way, sizes) = (self.way_to(other), [self, other].map(Outline::size_squared));
        let axis = select(sizes[0].ge(sizes[1]), &self.axis, &other.axis);
        let frames = select(way.length_squared().gt(sizes[0] + sizes[1]), &[way, axis], &[axis, way]);
        frames.map(|frame| select(frame.is_zero(), &Point::new(1, 0), &frame))
    }
}

impl Bounds {
    fn of(segment: Ends, frame: Point) -> Bounds {
        Bounds { along: segment.extent(frame), across: segment.extent(frame.turned()) }
    }

    fn joined(one: &Maybe<Bounds>, other: &Maybe<Bounds>) -> Maybe<Bounds> {
        let join = |one: [Int; 2], other: [Int; 2]| [one[0].min(other[0]), one[1].max(other[1])];
        let (first, second) = (one.unwrap_or(&other.value), other.unwrap_or(&one.value));
        let both =
            Bounds { along: join(first.along, second.along), across: join(first.across, second.across) };
        Maybe::new(one.present | other.present, both)
    }

    /// The square of the distance between the two, times that of the frame's length.
    fn gap_to(self, other: Bounds) -> Int {
        let gap = |one: [Int; 2], other: [Int; 2]| (one[0] - other[1]).max(other[0] - one[1]).max(0).square();
        gap(self.along, other.along) + gap(self.across, other.across)
    }
}

/// What the PE of a pair knows of the other cluster.
pub struct OtherCluster {
    /// Whether it is another, and has segments.
    pub present: Bool,
    /// Its label, if it has only one.
    pub label: Maybe<Int>,
    /// About that between the two clusters' middles.
    pub distance_squared: Int,
    frame: Point,
    bounds: Bounds,
}

impl OtherCluster {
    /// Of the pair's two frames it takes the one in which their boxes are farther apart.
    pub fn new(segment: Item<Ends>) -> OtherCluster {
        let own = Outline::of(segment);
        let (other, [number, other_number]) = (transposed(&own), clusters::pair());
        let (lower, upper) = select(number.lt(other_number), &(own, other), &(other, own));
        let frames = lower.frames_with(upper);

        let none = Maybe::new(false.into(), Bounds::of(segment.shape, frames[0])).zeroed();
        let best = Var::new((Fraction::whole(Int::from(-1)), frames[0], none));
        count_up(0, 2, |turn| {
            let (frame, own) = (select(Int::from(turn).eq(0), &frames[0], &frames[1]), Var::new(none));
            survey(&Maybe::new(segment.present, segment.shape), |segment| {
                let bounds = Maybe::new(segment.present, Bounds::of(segment.value, frame));
                own.update(|own| Bounds::joined(&own, &bounds));
            });
            let own = of_both_halves(&own.get(), Bounds::joined);
            let other = transposed(&own);
            let gap = Fraction { n: own.value.gap_to(other.value), d: frame.length_squared() };
            when(best.get().0.lt(gap), || best.set((gap, frame, other)));
        });
        let (_, frame, bounds) = best.get();
        OtherCluster {
            present: bounds.present & number.ne(other_number),
            label: other.label,
            distance_squared: lower.way_to(upper).length_squared(),
            frame,
            bounds: bounds.value,
        }
    }

    /// At most the square of the distance from `segment` to it, times [`OtherCluster::scale`].
    pub fn least_gap(&self, segment: Ends) -> Int {
        Bounds::of(segment, self.frame).gap_to(self.bounds)
    }

    pub fn scale(&self) -> Int {
        self.frame.length_squared()
    }
}
