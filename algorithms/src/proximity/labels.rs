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
//! this needs 16 in all: eight directions, with one line between the pair or two. Few sites take part in each, so as
//! many of the 16 as the mesh has room for go together.

use meshwright_gen::movements::{merge_by, next, previous, read, run_starts, sort, write, write_in_order};
use meshwright_gen::{Bool, Int, Maybe, Range, Scalar, Var};
use meshwright_gen::{dimensions, equal, index, less, lesser, phase, record, select, side, subroutine};

use super::eighths::{FRAMES, Near, Site, WAYS, look_around, next_frame};
use crate::convex::chain::{Rules, Run, chain_of_short_runs};
use crate::convex::half::Half;
use crate::{batches::lots_together, copies::part_level, plane::Point};

record! {
    /// What the PE with a label's number knows: the nearest site of another label so far, and the label's site that it is near.
    pub struct Pair {
        pub near: Near,
        pub own: Int,
    }

    /// A label, and its first distance, rounded down, which spaces its lines.
    struct Grid {
        label: Int,
        distance: Int,
    }

    /// What a site has found in one frame.
    struct Prospect {
        /// Whether it may be of the nearest pair of its own label, and of that of the `other`.
        counts_for: [Bool; 2],
        other: Grid,
    }

    /// One piece of the search. Records put those of no piece last.
    struct Piece {
        is_absent: Bool,
        label: Int,
        /// That of its use of the lemma.
        number: Int,
        /// The grid's column just west of the line.
        column: Int,
    }

    /// A site in a piece. The first half of the mesh has those west of their lines.
    struct Entrant {
        piece: Piece,
        y: Int,
        /// Its x, from the line.
        offset: Int,
        tag: Int,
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
        let first_distance = subroutine(Int::sqrt, best.get().near.distance_squared);
        let grid_of = |tag: Int| {
            let (look_up, label) = (|(all, label)| read(dimensions(), &all, label), tag >> self.bits);
            Grid { label, distance: phase("look up labels", || subroutine(look_up, (first_distance, label))) }
        };
        let own = grid_of(site.tag);
        let prospects = found.map(|near| {
            let (distance, other) = (subroutine(Int::sqrt, near.distance_squared), grid_of(near.tag));
            Prospect {
                counts_for: [own, other].map(|grid| has_other_label(near) & grid.admits(distance)),
                other,
            }
        });
        search_frames(site, own, prospects, &best);
        best.get()
    }
}

/// A use of the lemma has a number: its frame, then whether the label lies east, then whether two lines part the pair.
fn search_frames(site: Site, own: Grid, prospects: [Prospect; FRAMES], best: &Var<Pair>) {
    let half = part_level(WAYS);
    let is_member = |number: Scalar| !(side(half) ^ Int::from(number).bit(1));
    let framed = |number: Scalar| {
        (0..).zip(&prospects[1..]).fold((site.point, prospects[0]), |earlier, (frame, &prospect)| {
            let next = (next_frame(earlier.0, Int::from(frame)), prospect);
            select((Int::from(number) >> 2).gt(frame), &next, &earlier)
        })
    };
    let takes_part = |number| {
        let [for_own, for_other] = framed(number).1.counts_for;
        select(is_member(number), &for_own, &for_other)
    };
    let entrant = |number| {
        let (point, prospect) = framed(number);
        Entrant::new(point, site.tag, select(is_member(number), &own, &prospect.other), number.into())
    };
    let serve = |entrant| best.update(|best| search_pieces(entrant, best));
    lots_together(half, 4 * FRAMES as u32, takes_part, entrant, serve);
}

impl Grid {
    /// Whether a site that has found another label at this `distance` may be of a nearest pair that the eighths have missed.
    /// √5/2 is below 9/8. They miss none within √2, where an eighth has only one point at each distance.
    fn admits(self, distance: Int) -> Bool {
        self.distance.gt(1) & (distance * 8).lt((self.distance + 1) * 9)
    }
}

impl Entrant {
    /// The nearest pair is from 0.63 to 1 times the grid's distance apart in x, so one or two lines part it.
    fn new(point: Point, tag: Int, Grid { label, distance }: Grid, number: Int) -> Entrant {
        let width = ((distance + 1) >> 1).max(1);
        let (column, within) = point.x.div_rem(width);
        let steps_west = (number.bits(0, 1) + 1).only_if(!side(part_level(WAYS)));
        let offset = (within + (steps_west - 1) * width).within(&Range::signed(width.range().bits() + 2));
        let piece = Piece { is_absent: false.into(), label, number, column: column - steps_west };
        Entrant { piece, y: point.y, offset, tag }
    }
}

/// Each label's nearest pair within its pieces, or its `best` if that is nearer. No two sites of a column have one y,
/// since one would have found the other, and no other label.
fn search_pieces(entrant: Maybe<Entrant>, best: Pair) -> Pair {
    let (all, half) = (dimensions(), part_level(WAYS));
    let piece = Piece { is_absent: !entrant.present, ..entrant.value.piece };
    let Entrant { piece, y, offset, tag } = phase("sort", || sort(half, &Entrant { piece, ..entrant.value }));
    let link = phase("divide the lines", || {
        let run = Run::in_blocks(half.into(), run_starts(half, &piece) | piece.is_absent);
        chain_of_short_runs(
            &Lifted(Half { is_upper: false.into() }),
            Point::new(y, Point::new(offset, y).length_squared()),
            run,
        )
    });
    phase("pair stretches", || {
        let stretch = Stretch { piece, is_endless: !link.edge.present, end: link.edge.value, place: index() };
        let own = (Point::new(offset, y), tag, !(side(half) ^ piece.number.bit(1)));
        let (Stretch { piece, .. }, own) =
            merge_by(all, &(stretch, own), |one, other| one.0.precedes(&other.0)).record;

        // A stretch ends within the next one of the other side.
        let (point, tag, is_member) = own;
        let turns = previous(all, &Maybe::everywhere(is_member)).value ^ is_member;
        let Maybe { present, value: (other_piece, (other, other_tag, _)) } =
            next(all, &Maybe::new(turns, (piece, own)));
        let (own, tag) = select(is_member, &(tag, other_tag), &(other_tag, tag));
        let farthest = Int::from(best.near.distance_squared.range().greatest().clone());
        let near = Near { distance_squared: (other - point).length_squared().min(farthest), tag };
        let offer = Maybe::new(present & !piece.is_absent & equal(&piece, &other_piece), Pair { near, own });
        // The pieces are in order of label already.
        let offered = write_in_order(all, &offer, Maybe::new(!piece.is_absent, piece.label), lesser);
        lesser(&best, &offered.unwrap_or(&best))
    })
}
