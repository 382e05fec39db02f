//! The divide and conquer of this family (Atallah and Goodrich 1985, section 4). Points are sorted by x once.
//! Then slabs of 2, 4, 8… points are merged by y, and at each merge the two halves update each other's labels.
//!
//! Any two points lie in opposite halves of exactly one slab. A level takes a merge and the caller's scans, so
//! the whole takes Θ(√n) on a mesh.

use meshwright_gen::movements::{Scan, greatest, merge_by_key, offset, scan, sort_by_key, sums};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var, count_up, exchange, phase, select, side};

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

    /// The greatest present record of the points of the left half that are lower.
    pub fn lower_left_greatest<R: Record>(&self, record: &Maybe<R>) -> Maybe<R> {
        greatest(self.level, &record.filter(!self.is_right)).before.filter(self.is_right)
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

/// Whether a point with the same x as another, or the same y, can be to its lower left.
#[derive(Clone, Copy, PartialEq)]
pub enum Ties {
    /// Only one that is less in both is.
    DoNotCount,
    /// Any that is greater in neither is; of equal points, that from the earlier PE.
    Count,
}

/// Takes each point of a block of `level` through its slabs, narrowest first, with its `fixed` record and a
/// label that `update` changes in each. Returns the last label to the point's PE. Ties do not count.
#[track_caller]
pub fn sweep<F: Record, L: Record>(
    level: impl Into<Scalar>,
    point: Point,
    carried: (F, L),
    update: impl FnOnce(&Slab, F, L) -> L,
) -> L {
    sweep_with(Ties::DoNotCount, level, point, carried, update)
}

/// [`sweep`], with a choice about ties.
#[track_caller]
pub fn sweep_with<F: Record, L: Record>(
    ties: Ties,
    level: impl Into<Scalar>,
    point: Point,
    (fixed, label): (F, L),
    update: impl FnOnce(&Slab, F, L) -> L,
) -> L {
    let (level, is_reversed) = (level.into(), Bool::from(ties == Ties::DoNotCount));
    let turned = |y: Int| select(is_reversed, &(-y - 1), &y);
    let ((x, y, home), (fixed, label)) =
        phase("sort", || sort_by_key(level, &(point.x, turned(point.y), offset(level)), &(fixed, label)));
    let rank = offset(level) ^ Int::from(level.low_bits()).only_if(is_reversed);
    let (held, walls) = (Var::new(((turned(y), rank), (home, fixed, label))), Var::new([x, x]));
    count_up(0, level, |dimension| {
        let (key, carried) = held.get();
        let ((y, rank), (home, fixed, label)) =
            phase("merge slabs", || merge_by_key(dimension + 1, &key, &carried).record);
        walls.update(|own| {
            let other = exchange(dimension, &own);
            select(side(dimension), &[other[0], own[1]], &[own[0], other[1]])
        });
        let slab =
            Slab { level: dimension + 1, is_right: rank.bit(dimension) ^ is_reversed, y, walls: walls.get() };
        held.set(((y, rank), (home, fixed.clone(), phase("update labels", || update(&slab, fixed, label)))));
    });
    let (home, _, label) = held.get().1;
    phase("return", || sort_by_key(level, &home, &label).1)
}
