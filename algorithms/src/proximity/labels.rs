//! The nearest pair of points between each label and the others, in Θ(√n) on any input.
//!
//! The [`eighths`](super::eighths) give each label a distance within √5/2 of the true one, and tell each point
//! which label it may be nearest to in each direction. A grid of lines half that distance apart then cuts the
//! search into pieces, each between points of the label on one side of a line and other labels on the other. The
//! nearest pair of a piece crosses the line where both its ends are their side's nearest. Each side divides the
//! line by its nearest point, which is a convex chain, and the two divisions overlap in only as many pairs as there
//! are points (Miller and Stout 1989, Lemma 5.4).
//!
//! All labels and pieces take part at once. The paper needs 128 uses of the lemma at each level of a recursion;
//! this needs 16 in all: eight directions, with one line between the pair or two.

use meshwright_gen::movements::{merge_by, next, previous, read, run_starts, sort, write, write_in_order};
use meshwright_gen::{Bool, Int, Maybe, Range, Var};
use meshwright_gen::{
    count_up, dimensions, equal, if_any, index, less, lesser, phase, record, select, side, subroutine,
};

use super::eighths::{FRAMES, Near, Site, WAYS, look_around, next_frame};
use crate::convex::chain::{Rules, Run, chain};
use crate::convex::half::Half;
use crate::{copies::part_level, plane::Point};

record! {
    /// What the PE with a label's number knows: the nearest site of another label so far, and the label's site that it is near.
    pub struct Pair {
        pub near: Near,
        pub own: Int,
    }

    /// One piece of the search. Records put those of no piece last.
    struct Piece {
        is_absent: Bool,
        label: Int,
        /// The grid's column just west of the line.
        column: Int,
    }

    /// The stretch of a piece's line to which a site is its side's nearest, by where it ends.
    struct Stretch {
        piece: Piece,
        is_endless: Bool,
        /// Its slope is twice the y at the end.
        end: Point,
        place: Int,
    }
}

impl Pair {
    pub fn none(point: Point) -> Pair {
        Pair { near: Near::none(point), own: Int::from(0) }
    }

    /// The better of this and what the PEs offer to the label of this PE's number.
    pub fn or_offered(self, offer: Maybe<Pair>, label: Int) -> Pair {
        lesser(&self, &write(dimensions(), &offer, label, lesser).unwrap_or(&self))
    }
}

impl Stretch {
    fn precedes(&self, other: &Stretch) -> Bool {
        let bend = self.end.cross(other.end).only_if(!self.is_endless & !other.is_endless).signum();
        less(
            &(self.piece, self.is_endless, -bend, self.place),
            &(other.piece, other.is_endless, Int::from(0), other.place),
        )
    }
}

/// The chain of sites that are lifted to a parabola. No two have one x.
struct Lifted(Half);

impl Rules for Lifted {
    type Vertex = Point;
    type Edge = Point;

    fn precedes(&self, one: Point, other: Point) -> Bool {
        one.x.lt(other.x)
    }

    fn edge(&self, from: Point, to: Point) -> Point {
        self.0.edge(from, to)
    }

    fn is_sooner(&self, one: Point, other: Point) -> Bool {
        self.0.is_sooner(one, other)
    }

    fn clears(&self, from: Point, edge: Point, site: Point) -> Bool {
        self.0.clears(from, edge, site)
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

    fn differ(self, one: Int, other: Int) -> Bool {
        ((one ^ other) >> self.bits).ne(0)
    }

    /// Each label's nearest pair, or what is `known` of it if that is nearer. Of those equally near it takes the
    /// least label. The sites must lie in the first half of the mesh.
    pub fn nearest_of_other_labels(self, site: Site, known: Pair) -> Pair {
        let (half, none) = (part_level(WAYS), Near::none(site.point));
        let (site, found) = look_around(phase("sort", || sort(half, &site)));
        let has_other_label = |near: Near| near.is_found(site.point) & self.differ(near.tag, site.tag);
        let best = Var::new(phase("first distances", || {
            // Of equal points, each has found the one before it.
            let after = next(half, &Maybe::new(!site.is_absent, (site.point, site.tag)));
            let twin = Near { distance_squared: Int::from(0), tag: after.value.1 };
            let twin = select(after.present & equal(&after.value.0, &site.point), &twin, &none);
            let near =
                found.into_iter().chain([twin]).map(|near| select(has_other_label(near), &near, &none));
            let near = near.fold(none, |one, other| lesser(&one, &other));
            known.or_offered(Maybe::new(!site.is_absent, Pair { near, own: site.tag }), site.tag >> self.bits)
        }));

        // A root takes half the registers of a square, and rounded down it rules out no pair.
        let others = found.map(|near| {
            Maybe::new(has_other_label(near), (subroutine(Int::sqrt, near.distance_squared), near.tag))
        });
        let (point, found) = (Var::new(site.point), Var::new(others));
        count_up(0, FRAMES as u32, |frame| {
            let Maybe { present: has_other, value: (distance, other_tag) } = found.get()[0];
            count_up(0, WAYS as u32, |way| {
                let is_member = side(half) ^ Int::from(way).eq(0);
                let label = select(is_member, &site.tag, &other_tag) >> self.bits;
                let bound =
                    phase("look up labels", || read(dimensions(), &best.get().near.distance_squared, label));
                let takes_part = has_other & bound.gt(0) & (distance.square() * 4).le(bound * 5);
                let site = Site { is_absent: !takes_part, point: point.get(), tag: site.tag };
                if_any(takes_part & !is_member, || search_columns(site, label, is_member, bound, &best));
            });
            found.update(|[first, second, third, fourth]| [second, third, fourth, first]);
            point.update(|point| next_frame(point, frame.into()));
        });
        best.get()
    }
}

/// The nearest pair is from 0.63 to 1 times the root of `bound` apart in x, so one or two lines part it. No two
/// sites of a column have one y, since one would have found the other, and no other label.
fn search_columns(site: Site, label: Int, is_member: Bool, bound: Int, best: &Var<Pair>) {
    let (all, half) = (dimensions(), part_level(WAYS));
    let width = ((bound.sqrt() + 1) >> 1).max(1);
    count_up(1, 3, |lines| {
        let (column, within) = subroutine(|(x, width): (Int, Int)| x.div_rem(width), (site.point.x, width));
        let steps_west = Int::from(lines).only_if(!side(half));
        let piece = Piece { is_absent: site.is_absent, label, column: column - steps_west };
        let offset = (within + (steps_west - 1) * width).within(&Range::signed(width.range().bits() + 2));
        let (piece, y, offset, tag) = phase("sort", || sort(half, &(piece, site.point.y, offset, site.tag)));
        let link = phase("divide the lines", || {
            let run = Run::in_blocks(half.into(), run_starts(half, &piece) | piece.is_absent).mostly_short();
            chain(
                &Lifted(Half { is_upper: false.into() }),
                Point::new(y, Point::new(offset, y).length_squared()),
                run,
            )
        });
        phase("pair stretches", || {
            let stretch =
                Stretch { piece, is_endless: !link.edge.present, end: link.edge.value, place: index() };
            let own = (Point::new(offset, y), tag, is_member);
            let (Stretch { piece, .. }, own) =
                merge_by(all, &(stretch, own), |one, other| one.0.precedes(&other.0)).record;

            // A stretch ends within the next one of the other side.
            let (point, tag, is_member) = own;
            let turns = previous(all, &Maybe::everywhere(is_member)).value ^ is_member;
            let Maybe { present, value: (other_piece, (other, other_tag, _)) } =
                next(all, &Maybe::new(turns, (piece, own)));
            let (own, tag) = select(is_member, &(tag, other_tag), &(other_tag, tag));
            let distances = Near::none(site.point).distance_squared;
            let near = Near { distance_squared: (other - point).length_squared().min(distances), tag };
            let offer =
                Maybe::new(present & !piece.is_absent & equal(&piece, &other_piece), Pair { near, own });
            // The pieces are in order of label already.
            let offered = write_in_order(all, &offer, Maybe::new(!piece.is_absent, piece.label), lesser);
            best.update(|best| lesser(&best, &offered.unwrap_or(&best)));
        });
    });
}
