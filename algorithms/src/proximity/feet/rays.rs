//! Rays from each end along the axes and the diagonals, by [`multilocate`] in a turned plane.

use meshwright_gen::{Bool, Int, Maybe, Scalar, Test, record, select};

use super::Approach;
use crate::copies::copies;
use crate::plane::{Fraction, Point, foot};
use crate::proximity::eighths::{Site, mirrored};
use crate::proximity::gaps::Item;
use crate::proximity::segments::Ends;
use crate::sweep::events::{Given, events};
use crate::sweep::multilocate::{Search, multilocate};
use crate::sweep::segment::Segment;

/// Rays go both ways in each. The diagonals are first, so that the windows have nearer pairs to beat.
pub const DIRECTIONS: u32 = 4;

pub fn is_along_axis(direction: Scalar) -> Test {
    Scalar::from(1).lt(direction)
}

fn is_diagonal(direction: Scalar) -> Bool {
    Int::from(direction).lt(2)
}

record! {
    /// An end and its ray, in a plane that is turned so that the ray goes east.
    pub struct Ray {
        pub end: Site,
        /// The other end of its segment.
        pub other: Point,
        /// The first segment in its way that the end is not on.
        pub hit: Item<Ends>,
    }
}

/// Both rays of each end, in each half of the mesh. For a diagonal the plane is stretched by √2.
pub fn shoot(segment: Item<Ends>, direction: Scalar) -> [Ray; 2] {
    let upright = |Point { x, y }: Point| {
        let point = select(is_diagonal(direction), &Point::new(x - y, x + y), &Point::new(x, y));
        select(Int::from(direction).bit(0), &Point::new(point.y, point.x), &point)
    };
    let event =
        events(Given { label: segment.label, ..Given::new(segment.present, segment.shape.map(upright)) });
    let found = multilocate(event, &Search { tag: event.label, weight: |_| Int::from(0), may_cross: false });

    let end = Site { is_absent: event.is_absent, point: event.at, tag: event.label };
    let (_, (end, other, [below, above])) =
        copies(2, &(end, event.other, [found.below.nearest, found.above.nearest]));
    let ray = |Maybe { present, value: hit }: Maybe<Segment>| {
        let hit = Item { present: present & !end.is_absent, label: hit.tag, shape: [hit.left, hit.right] };
        Ray { end, other, hit }
    };
    [
        ray(below).moved(|point| Point::new(mirrored(point.y), point.x)),
        ray(above).moved(|point| Point::new(point.y, point.x)),
    ]
}

impl Ray {
    fn moved(self, to: impl Fn(Point) -> Point) -> Ray {
        Ray {
            end: Site { point: to(self.end.point), ..self.end },
            other: to(self.other),
            hit: Item { shape: self.hit.shape.map(to), ..self.hit },
        }
    }

    /// Between its end and the segment that it hits.
    pub(super) fn approach(self, direction: Scalar) -> Maybe<Approach> {
        let Fraction { n, d } = foot(self.hit.shape[0], self.hit.shape[1], self.end.point).distance_squared;
        let distance_squared = Fraction { n, d: select(is_diagonal(direction), &(d * 2), &d) };
        Maybe::new(self.hit.present, Approach { labels: [self.end.tag, self.hit.label], distance_squared })
    }

    /// One along an axis, with coordinates as narrow as those of `like` again. South is up where it `is_mirrored`.
    pub fn framed(self, like: Point, is_mirrored: Bool) -> Ray {
        let range = like.x.range();
        self.moved(|Point { x, y }| {
            Point::new(x.within(&range), select(is_mirrored, &mirrored(y), &y).within(&range))
        })
    }
}
