//! The divide and conquer of this family (Atallah and Goodrich 1985, section 4). Points are sorted by x once.
//! Then slabs of 2, 4, 8… points are merged by y, and at each merge the two halves update each other's labels.
//!
//! Any two points lie in opposite halves of exactly one slab. A level takes a merge and the caller's scans, so
//! the whole takes Θ(√n) on a mesh.

use meshwright_gen::movements::{Scan, merge, offset, scan, sort, sums};
use meshwright_gen::{Bool, Int, Record, Scalar, Var, count_up, exchange, phase, select, side};

use crate::plane::Point;

/// A slab as one of its points sees it. The points lie in its block in order of y.
pub struct Slab {
    level: Scalar,
    /// Whether the point is from the right half.
    pub is_right: Bool,
    /// The point's y.
    pub y: Int,
    /// The least and the greatest x in the slab.
    walls: [Int; 2],
}

impl Slab {
    /// The sum of `weights` over the points of the left half that are lower; 0 for a point of the left half.
    pub fn lower_left_sum<R: Record>(&self, weights: &R) -> R {
        let nothing = weights.zeroed();
        select(self.is_right, &sums(self.level, &select(self.is_right, &nothing, weights)).before, &nothing)
    }

    /// A scan over the records of the left half alone: `before` is of those below, `after` of those above.
    #[track_caller]
    pub fn in_left_half<R: Record>(
        &self,
        record: &R,
        identity: &R,
        combine: impl Fn(&R, &R) -> R,
    ) -> Scan<R> {
        scan(self.level, &select(self.is_right, identity, record), identity, combine)
    }

    /// The same, over the half that the point is not from.
    #[track_caller]
    pub fn across<R: Record>(&self, record: &R, identity: &R, combine: impl Fn(&R, &R) -> R) -> Scan<R> {
        let mirrored = Slab { is_right: !self.is_right, ..*self };
        let [left, right] = [self, &mirrored].map(|slab| slab.in_left_half(record, identity, &combine));
        select(self.is_right, &left, &right)
    }

    /// Whether the level segment from the point to `far_x` spans the other half.
    pub fn is_spanned_to(&self, far_x: Int) -> Bool {
        select(self.is_right, &far_x.le(self.walls[0]), &far_x.ge(self.walls[1]))
    }
}

/// Takes each point of a block of `level` through its slabs, narrowest first, with its `fixed` record and a
/// label that `update` changes in each. Returns the last label to the point's PE.
///
/// Ties are broken so that a point is to the lower left of another only if it is less in both x and y.
#[track_caller]
pub fn sweep<F: Record, L: Record>(
    level: impl Into<Scalar>,
    point: Point,
    (fixed, label): (F, L),
    update: impl FnOnce(&Slab, F, L) -> L,
) -> L {
    let level = level.into();
    let (x, depth, carried) =
        phase("sort", || sort(level, &(point.x, -point.y, (offset(level), fixed, label))));
    let from_right = offset(level) ^ level.low_bits();
    let (held, walls) = (Var::new((-depth, from_right, carried)), Var::new([x, x]));
    count_up(0, level, |dimension| {
        let (y, from_right, (home, fixed, label)) =
            phase("merge slabs", || merge(dimension + 1, &held.get()).record);
        walls.update(|own| {
            let other = exchange(dimension, &own);
            select(side(dimension), &[other[0], own[1]], &[own[0], other[1]])
        });
        let slab = Slab { level: dimension + 1, is_right: !from_right.bit(dimension), y, walls: walls.get() };
        held.set((
            y,
            from_right,
            (home, fixed.clone(), phase("update labels", || update(&slab, fixed, label))),
        ));
    });
    let (home, _, label) = held.get().2;
    phase("return", || sort(level, &(home, label)).1)
}
