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
use meshwright_gen::{
    count_up, dimensions, equal, if_any, index, less, lesser, phase, record, select, side, subroutine,
};

use super::eighths::{FRAMES, Near, Site, WAYS, look_around, next_frame};
use crate::convex::chain::{Rules, Run, chain};
use crate::convex::half::Half;
use crate::{batches::Tray, copies::part_level, plane::Point};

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
        frame: Int,
        /// Whether the label lies east of the line.
        is_east: Bool,
        has_two_lines: Bool,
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
        let others = found.map(|near| {
            Maybe::new(has_other_label(near), (subroutine(Int::sqrt, near.distance_squared), near.tag))
        });
        let first_root = Var::new(best.get().near.distance_squared.sqrt());
        let root_of = |tag: Int| {
            let look_up = |(roots, label)| read(dimensions(), &roots, label);
            phase("look up labels", || subroutine(look_up, (first_root.get(), tag >> self.bits)))
        };
        let own_root = root_of(site.tag);

        let like = Entrant::new(Piece::new(site.tag, [0.into(); 3]), site.point, site.tag, own_root);
        let tray = Tray::new(half, &like);
        let serve = |entrant| best.update(|best| subroutine(search_pieces, (entrant, best)));
        let (point, found) = (Var::new(site.point), Var::new(others));
        count_up(0, FRAMES as u32, |frame| {
            let Maybe { present: has_other, value: (distance, other_tag) } = found.get()[0];
            let other_root = root_of(other_tag);
            count_up(0, WAYS as u32, |way| {
                let is_member = side(half) ^ Int::from(way).eq(0);
                let (tag, root) = select(is_member, &(site.tag, own_root), &(other_tag, other_root));
                let takes_part = has_other & root.gt(0) & (distance * 8).lt((root + 1) * 9);
                if_any(takes_part & !is_member, || {
                    count_up(0, 2, |lines| {
                        let piece = Piece::new(tag >> self.bits, [frame, way, lines]);
                        tray.add(takes_part, || Entrant::new(piece, point.get(), site.tag, root), serve);
                    });
                });
            });
            found.update(|[first, second, third, fourth]| [second, third, fourth, first]);
            point.update(|point| next_frame(point, frame.into()));
        });
        let rest = tray.take();
        if_any(rest.present, || serve(rest));
        best.get()
    }
}

impl Piece {
    /// With no column yet.
    fn new(label: Int, turns: [Scalar; 3]) -> Piece {
        let [frame, way, lines] = turns.map(Int::from);
        let (is_east, has_two_lines) = (way.ne(0), lines.ne(0));
        Piece { is_absent: false.into(), label, frame, is_east, has_two_lines, column: Int::from(0) }
    }
}

impl Entrant {
    /// The nearest pair is from 0.63 to 1 times the label's first distance apart in x, so one or two lines part it.
    fn new(piece: Piece, point: Point, tag: Int, first_distance: Int) -> Entrant {
        let width = ((first_distance + 1) >> 1).max(1);
        let (column, within) = point.x.div_rem(width);
        let steps_west = (Int::from(piece.has_two_lines) + 1).only_if(!side(part_level(WAYS)));
        let offset = (within + (steps_west - 1) * width).within(&Range::signed(width.range().bits() + 2));
        Entrant { piece: Piece { column: column - steps_west, ..piece }, y: point.y, offset, tag }
    }
}

/// Each label's nearest pair within its pieces, or its `best` if that is nearer. No two sites of a column have one y,
/// since one would have found the other, and no other label.
fn search_pieces((entrant, best): (Maybe<Entrant>, Pair)) -> Pair {
    let (all, half) = (dimensions(), part_level(WAYS));
    let piece = Piece { is_absent: !entrant.present, ..entrant.value.piece };
    let Entrant { piece, y, offset, tag } = phase("sort", || sort(half, &Entrant { piece, ..entrant.value }));
    let link = phase("divide the lines", || {
        let run = Run::in_blocks(half.into(), run_starts(half, &piece) | piece.is_absent).mostly_short();
        chain(
            &Lifted(Half { is_upper: false.into() }),
            Point::new(y, Point::new(offset, y).length_squared()),
            run,
        )
    });
    phase("pair stretches", || {
        let stretch = Stretch { piece, is_endless: !link.edge.present, end: link.edge.value, place: index() };
        let own = (Point::new(offset, y), tag, !(side(half) ^ piece.is_east));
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
