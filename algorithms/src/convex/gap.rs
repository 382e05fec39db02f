//! The gap between two convex polygons, which may be flat.
//!
//! Each edge is paired with the corner of the other polygon that faces it. These pairs are the edges of the
//! polygons' Minkowski difference: the polygons meet if that holds the origin, and else the nearest pair
//! spans the gap. Every edge is tried, since sampling a few and refining nearby can miss the nearest (Atallah
//! and Goodrich, two convex polygons, section 2).

use meshwright_gen::movements::{any, minimum_by};
use meshwright_gen::{Bool, Maybe, dimensions, phase, select};

use super::polygons::Polygons;
use crate::plane::{Fraction, Point, Spot, foot};

/// What every PE learns. The rest is meaningless where the polygons meet.
pub struct Gap {
    pub is_open: Bool,
    pub width_squared: Fraction,
    /// The nearest points, of the first polygon and of the second.
    pub nearest: [Spot; 2],
    /// A vector across the gap, from the first towards the second.
    pub across: Point,
    /// A corner of each on its side of the gap.
    pub corners: [Point; 2],
}

pub fn gap(polygons: &Polygons) -> Gap {
    let (all, own) = (dimensions(), polygons.vertex);
    let facing = polygons.touch_other(-own.incoming);
    phase("nearest pair", || {
        // Two parallel edges make one edge of the difference, and must cover it from opposite ends.
        let is_second = polygons.label.ne(0);
        let is_parallel = own.incoming.cross(facing.incoming).eq(0) & own.incoming.dot(facing.incoming).lt(0);
        let corner = select(is_second & is_parallel, &facing.previous(), &facing.point);

        let depth = own.incoming.cross(corner - own.point);
        let overlap = any(all, polygons.present & depth.gt(0)) & !any(all, polygons.present & depth.lt(0));
        let pair = (
            foot(own.previous(), own.point, corner).distance_squared,
            own.previous(),
            own.point,
            corner,
            is_second,
        );
        let (width_squared, start, end, corner, is_second) =
            minimum_by(all, &Maybe::new(polygons.present, pair), |one, other| one.0.lt(other.0)).value;

        let (foot, edge) = (foot(start, end, corner), end - start);
        let normal = edge.turned().negated_if(edge.cross(corner - start).lt(0));
        let (nearest, corners) = ([foot.spot, corner.into()], [foot.end, corner]);
        let (nearest, corners) =
            select(is_second, &([nearest[1], nearest[0]], [corner, foot.end]), &(nearest, corners));
        Gap {
            is_open: !overlap & width_squared.n.ne(0),
            width_squared,
            nearest,
            across: select(foot.is_between, &normal, &(corner - foot.end)).negated_if(is_second),
            corners,
        }
    })
}
