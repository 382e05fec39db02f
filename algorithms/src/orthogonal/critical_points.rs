//! Dominance on a PRAM in O(log n log log n) (Atallah and Goodrich 1985, 4.1 and 4.2).

use meshwright_gen::movements::offset;
use meshwright_gen::{Record, Scalar, phase};

use crate::merging::{Merging, lesser_weights};
use crate::plane::Point;

/// The weights of the block's points that are less than the PE's own in both x and y, combined.
#[track_caller]
pub fn lower_left<W: Record>(
    level: Scalar,
    point: Point,
    weight: &W,
    identity: &W,
    combine: impl Fn(&W, &W) -> W,
) -> W {
    // Of points with one x the later are no lower, so they do not count.
    let ((_, y), (home, weight)) = phase("sort", || {
        Merging::Valiant.sort(level, &(-point.x, point.y), &(offset(level), weight.clone()))
    });
    let found = phase("merge slabs", || lesser_weights(level, y, &weight, identity, combine).after);
    phase("return", || Merging::Valiant.send_home(level, home, &found))
}
