//! Each point's nearest in each eighth of the plane about it, where near is measured along one direction.
//!
//! That is a question of dominance, so a [`sweep`] answers it. And it leads to true distances. If `a` lies in an
//! eighth about `b`, the points there that are no farther along than `a` fill a triangle, and all of it but `b`
//! is nearer to `a` than `b` is. So what `b` finds is `a`, or is nearer to `a`; and it is at most √5/2 times as
//! far from `b`.

use meshwright_gen::{Bool, Int, Maybe, Range, Record, Var, count_up, less, phase, record, select};

use crate::copies::{copies, part_level};
use crate::orthogonal::slabs::{Ties, sweep_with};
use crate::{plane::Point, setup::Setup};

/// A point takes two PEs, one in each half of the mesh, which look opposite ways.
pub const WAYS: usize = 2;

/// So each looks into this many eighths.
pub const FRAMES: usize = 4;

record! {
    /// A point, or none. Records put those that are absent last.
    pub struct Site {
        pub is_absent: Bool,
        pub point: Point,
        /// Its label, followed by any number of bits that tell it from others of the label.
        pub tag: Int,
    }

    /// A site that has been found. Records order them by distance, then by tag.
    pub struct Near {
        pub distance_squared: Int,
        pub tag: Int,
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

    /// Whether it is not the [`Near::none`] of `point`.
    pub fn is_found(self, point: Point) -> Bool {
        self.distance_squared.lt(Near::none(point).distance_squared)
    }
}

/// The mirror image of a coordinate, about the middle of its range.
pub fn mirrored(coordinate: Int) -> Int {
    -coordinate - 1
}

/// The point after half a turn of the plane.
pub fn opposite(point: Point) -> Point {
    Point::new(mirrored(point.x), mirrored(point.y))
}

/// How far the point lies along (2, 1), times √5.
pub fn along(point: Point) -> Int {
    point.x * 2 + point.y
}

/// The point as the next frame has it. Two steps are a quarter turn.
pub fn next_frame(point: Point, frame: Int) -> Point {
    select(frame.bit(0), &Point::new(point.x, mirrored(point.y)), &Point::new(point.y, point.x))
}

/// Among the sites of the block that lie to the west-south-west, the point and the tag of the farthest [`along`]. Of equal
/// points, all but the first find an earlier one. A site that is absent looks too.
pub fn first_in_eighth(level: u32, Site { is_absent, point, tag }: Site) -> Maybe<(Point, Int)> {
    let nothing = Maybe::new(false.into(), (along(point), point.y, tag).zeroed());
    let sheared = Point::new(point.x - point.y, point.y);
    let Maybe { present, value: (other_along, y, tag) } = phase("nearest in an eighth", || {
        sweep_with(
            Ties::Count,
            level,
            sheared,
            ((!is_absent, point.x, tag), nothing),
            |slab, (present, x, tag), best| {
                let own = (along(Point::new(x, slab.y)), slab.y, tag);
                let found = slab.lower_left_greatest(&Maybe::new(present, own));
                select(less(&best, &found), &found, &best)
            },
        )
    });
    Maybe::new(present, (Point::new(((other_along - y) >> 1).within(&point.x.range()), y), tag))
}

/// How near the [`first_in_eighth`] is.
pub fn nearest_in_eighth(level: u32, site: Site) -> Near {
    let Maybe { present, value: (other, tag) } = first_in_eighth(level, site);
    let near = Near { distance_squared: (other - site.point).length_squared(), tag };
    select(present & !site.is_absent, &near, &Near::none(site.point))
}

/// Copies the sites from the first half of the mesh to the second, and gives each what it finds in its four
/// frames. In a frame's coordinates, the first half looks west and the second east.
pub fn look_around(site: Site) -> (Site, [Near; FRAMES]) {
    let (way, site) = copies(WAYS, &site);
    let (point, found) = (
        Var::new(select(way.eq(0), &site.point, &opposite(site.point))),
        Var::new([Near::none(site.point); FRAMES]),
    );
    count_up(0, FRAMES as u32, |frame| {
        let near = nearest_in_eighth(part_level(WAYS), Site { point: point.get(), ..site });
        found.update(|[_, first, second, third]| [first, second, third, near]);
        point.update(|point| next_frame(point, frame.into()));
    });
    (site, found.get())
}
