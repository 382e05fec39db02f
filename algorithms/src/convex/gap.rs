//! The gap between two convex polygons, which may be flat.
//!
//! Each edge is paired with the corner of the other polygon that faces it. These pairs are the edges of the
//! polygons' Minkowski difference: the polygons meet if that holds the origin, and else the nearest pair
//! spans the gap. Every edge is tried, since sampling a few and refining nearby can miss the nearest (Atallah
//! and Goodrich, two convex polygons, section 2).

use meshwright_gen::movements::{any, minimum_by};
use meshwright_gen::{Bool, Int, Maybe, Var, count_up, dimensions, phase, record, select};

use super::polygons::Polygons;
use super::rings::Rings;
use crate::plane::{Fraction, Point, Spot, foot};

record! {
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

    /// An edge of one polygon and a corner of the other.
    struct Pair {
        width_squared: Fraction,
        edge: [Point; 2],
        corner: Point,
        is_edge_of_second: Bool,
    }
}

impl Pair {
    fn new(edge: [Point; 2], corner: Point, is_edge_of_second: Bool) -> Pair {
        Pair {
            width_squared: foot(edge[0], edge[1], corner).distance_squared,
            edge,
            corner,
            is_edge_of_second,
        }
    }

    fn is_nearer(&self, other: &Pair) -> Bool {
        self.width_squared.lt(other.width_squared)
    }

    /// The gap, if this is the nearest pair and the polygons do not overlap.
    fn gap(self) -> Gap {
        let Pair { width_squared, edge: [start, end], corner, is_edge_of_second } = self;
        let (foot, edge) = (foot(start, end, corner), end - start);
        let normal = edge.turned().negated_if(edge.cross(corner - start).lt(0));
        let (nearest, corners) = ([foot.spot, corner.into()], [foot.end, corner]);
        let (nearest, corners) =
            select(is_edge_of_second, &([nearest[1], nearest[0]], [corner, foot.end]), &(nearest, corners));
        let across = select(foot.is_between, &normal, &(corner - foot.end)).negated_if(is_edge_of_second);
        Gap { is_open: width_squared.n.ne(0), width_squared, nearest, across, corners }
    }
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
        let pair = Maybe::new(polygons.present, Pair::new([own.previous(), own.point], corner, is_second));
        let gap = minimum_by(all, &pair, Pair::is_nearer).value.gap();
        Gap { is_open: gap.is_open & !overlap, ..gap }
    })
}

/// The same in O(1) on a PRAM, by a search for the direction in which the polygons are farthest apart.
///
/// Where an edge's line parts them, the way to the facing corner tells which way that lies. Where it does not,
/// the search heads for less overlap, measured along the way from one polygon to the other.
pub fn gap_by_search(rings: &Rings) -> Gap {
    let onward = rings.vertex_at(true.into(), 0.into()).point - rings.vertex_at(false.into(), 0.into()).point;
    let facing = Var::new([rings.vertex; 2]);
    count_up(0, 2, |polygon| {
        let is_second = Int::from(polygon).eq(1);
        let onward = onward.negated_if(is_second);
        let found = phase("search", || {
            rings.turn_while(is_second, onward, true.into(), |edge, way| {
                select(way.turns_left_to(edge), &edge.dot(way).gt(0), &onward.turns_left_to(way))
            })
        });
        facing.update(|[_, earlier]| [earlier, found]);
    });
    phase("nearest pair", || {
        // The nearest pair is among the edges and corners on either side of those two.
        let around = facing.get().map(|vertex| [vertex.previous(), vertex.point, vertex.next()]);
        let best = Var::new(Pair::new([around[0][1]; 2], around[1][1], false.into()));
        count_up(0, 12, |turn| {
            let (is_second, turn) = (Int::from(turn).bit(0), Int::from(turn) >> 1);
            let (own, other) = select(is_second, &(around[1], around[0]), &(around[0], around[1]));
            let corner = select(turn.lt(2), &other[0], &select(turn.lt(4), &other[1], &other[2]));
            let pair = Pair::new([own[1], select(turn.bit(0), &own[0], &own[2])], corner, is_second);
            best.update(|best| select(pair.is_nearer(&best), &pair, &best));
        });
        let gap = best.get().gap();
        Gap { is_open: gap.is_open & !rings.enter(gap.corners, gap.across), ..gap }
    })
}
