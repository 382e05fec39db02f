//! The nearest pair of points between each label and the others, in Θ(√n) on any input.
//!
//! Points are sorted by x and merged in slabs. No point lies in the disc that has such a pair as a diameter. So
//! where the pair crosses the line between two half slabs, its ends are the points of either half that are
//! nearest to that place, whatever their labels. Each half divides the line by its nearest point, which is a
//! convex chain, and the two divisions overlap in only as many pairs as there are points (Miller and Stout 1989,
//! Lemma 5.4). The paper needs 128 uses of the lemma for each level; this needs one.

use meshwright_gen::movements::{broadcast, compress, distribute, merge, merge_by, next, offset, previous};
use meshwright_gen::movements::{run_starts, scan_runs, sort, tour};
use meshwright_gen::{Bool, Int, Maybe, Range, Scalar, Var};
use meshwright_gen::{count_up, dimensions, if_uniform, less, phase, record, select, side};

use crate::convex::chain::{Run, chain};
use crate::convex::corners::Half;
use crate::{plane::Point, setup::Setup};

/// Up to this level a block is quicker by taking every point to every other.
const TOUR_LEVEL: u32 = 8;

record! {
    /// A point, or none. Records put those that are absent last.
    pub struct Site {
        pub is_absent: Bool,
        pub point: Point,
        /// Its label, followed by any number of bits that tell it from others of the label.
        pub tag: Int,
    }

    /// The nearest that has been found so far. Records order them by distance, then by tag.
    pub struct Near {
        pub distance_squared: Int,
        pub tag: Int,
    }

    /// The stretch of the line to which a site is nearest, by where it ends.
    struct Stretch {
        is_absent: Bool,
        is_endless: Bool,
        /// Its slope is twice the y at the end.
        end: Point,
        place: Int,
    }
}

impl Site {
    /// The PE's point as it was loaded; of a segment its start, and of a circle its centre.
    pub fn loaded(setup: &Setup, tag: Int) -> Site {
        Site { is_absent: !setup.present(), point: setup.point(), tag }
    }
}

impl Near {
    /// Farther than any two points like `point` can be.
    pub fn none(point: Point) -> Near {
        let farthest = Range::unsigned(2 * point.x.range().bits() + 1).greatest().clone();
        Near { distance_squared: Int::from(farthest), tag: Int::from(0) }
    }

    /// The nearer of the two.
    pub fn or(self, other: Near) -> Near {
        select(less(&other, &self), &other, &self)
    }
}

impl Stretch {
    fn precedes(&self, other: &Stretch) -> Bool {
        let (kind, other_kind) = ((self.is_absent, self.is_endless), (other.is_absent, other.is_endless));
        let bend = self.end.cross(other.end).only_if(!self.is_endless & !other.is_endless).signum();
        less(&(kind, -bend, self.place), &(other_kind, Int::from(0), other.place))
    }
}

/// Labels are the tags without their last `bits` bits.
#[derive(Clone, Copy)]
pub struct Tags {
    pub bits: u32,
}

impl Tags {
    /// Each tag is a label.
    pub const LABELS: Tags = Tags { bits: 0 };

    /// How near `other` is to `own`; as far as can be unless they are two sites of different labels.
    fn near(self, own: Site, other: &Maybe<Site>) -> Near {
        let Maybe { present, value: other } = *other;
        let counts = present & !own.is_absent & !other.is_absent & ((own.tag ^ other.tag) >> self.bits).ne(0);
        let distance_squared = (own.point - other.point).length_squared();
        Near {
            distance_squared: select(counts, &distance_squared, &Near::none(own.point).distance_squared),
            tag: other.tag,
        }
    }

    /// Gives each site a near one of another label, unless what is `known` is nearer; for some site of each
    /// label it is the nearest that the label has. The sites come back in another order.
    pub fn nearest_others(self, site: Site, known: Near) -> (Site, Near) {
        let (all, toured) = (dimensions(), TOUR_LEVEL.min(dimensions()));
        let (site, known) = phase("sort", || sort(all, &(site, known)));
        let near = Var::new(known);
        phase("small slabs", || {
            let meet = |other: &Maybe<Site>| near.update(|near| near.or(self.near(site, other)));
            if toured < all {
                // Equal points lie side by side here, and later only one of them takes part.
                meet(&previous(all, &Maybe::everywhere(site)));
                meet(&next(all, &Maybe::everywhere(site)));
            }
            tour(toured, &site, |other| {
                meet(&Maybe::everywhere(other));
                other
            });
        });
        if toured == all {
            return (site, near.get());
        }

        let transposed = |site: Site| Site { point: Point::new(site.point.y, site.point.x), ..site };
        let by_y = Var::new(phase("sort", || sort(toured, &(transposed(site), near.get()))));
        count_up(toured, all, |dimension| {
            let (level, (own, near)) = (dimension + 1, by_y.get());
            let is_first_on_right = offset(level).eq(Scalar::from(1) << dimension);
            let line = broadcast(level, &Maybe::new(is_first_on_right, site.point.x)).value;
            by_y.set((own, near.or(self.across(dimension, transposed(own), line))));
            if_uniform(level.lt(all), || {
                by_y.update(|own| phase("merge slabs", || merge(level, &own).record))
            });
        });
        let (site, near) = by_y.get();
        (transposed(site), near)
    }

    /// The nearest of a site's candidates beyond the line x = `line`. Each half slab is in order of y, then x.
    fn across(self, dimension: Scalar, site: Site, line: Int) -> Near {
        let none = Near::none(site.point);
        let (kept, link) = phase("divide the line", || {
            let height = Maybe::new(!site.is_absent, site.point.y);
            let nearer = select(side(dimension), &previous(dimension, &height), &next(dimension, &height));
            let is_hidden = nearer.present & nearer.value.eq(site.point.y);
            let kept = compress(
                dimension,
                &Maybe::new(height.present & !is_hidden, (site.point, site.tag, offset(dimension))),
            );
            let point = kept.value.0;
            let lifted = Point::new(point.y, Point::new(point.x - line, point.y).length_squared());
            let run = Run::in_blocks(dimension, offset(dimension).eq(0) | !kept.present);
            (kept, chain(&Half { is_upper: false.into() }, lifted, run))
        });
        phase("pair stretches", || {
            let (level, (point, tag, home)) = (dimension + 1, kept.value);
            let is_endless = !link.edge.present | !kept.present;
            let stretch =
                Stretch { is_absent: !kept.present, is_endless, end: link.edge.value, place: offset(level) };
            let merged = merge_by(level, &(stretch, point, tag), |one, other| one.0.precedes(&other.0));
            let (Stretch { is_absent, place, .. }, point, tag) = merged.record;
            let own = Site { is_absent, point, tag };

            // A run of one half's stretches all end within the other half's next, and are offered to it.
            let starts = run_starts(level, &place.bit(dimension));
            let found = self.near(own, &next(level, &Maybe::new(starts, own)));
            let offers =
                scan_runs(level, starts, &Near { tag, ..found }, &none, |one, other| one.or(*other)).total;
            let offered = previous(level, &Maybe::everywhere(offers)).filter(starts).unwrap_or(&none);
            let near = merged.undo(&found.or(offered));
            distribute(dimension, &Maybe::new(kept.present, near), home).unwrap_or(&none)
        })
    }
}
