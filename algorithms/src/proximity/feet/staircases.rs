//! Staircases: sets of ends of which none [covers](super::windows) another.
//!
//! An end's *depth* is how much farther [`along`] the eighth the first end lies that covers it. Take the greatest power
//! of two within that, and the band of that width across the eighth that holds the end. The ends of one band are a
//! staircase.
//!
//! Let p be an end whose foot a window holds. Each of p's two triangles has an end, so its depth is from 2d to √5 d, and
//! the window knows its width but for a factor of 2. And p is at most (√5 − 2) d behind the lead, so it is in the lead's
//! band or the one before. Along a staircase, the ends that the anchor covers are a range, and so are those that have a
//! foot on the segment. Any end in both that is as near to the segment as p is within d of p, so of p's side.

use meshwright_gen::movements::{compress, copy_across, distribute, latest, offset, run_starts, sort_by_key};
use meshwright_gen::{Bool, Int, Maybe, dimensions, exchange, index, phase, record, select, side};

use super::extremes::{Question, Vertex, extremes};
use super::windows::Lead;
use super::{Approach, half};
use crate::plane::{Fraction, Point};
use crate::proximity::eighths::{Site, along, first_in_eighth, opposite};
use crate::sweep::search::List;

/// One for each end of its range, in each of two bands of each of two widths.
pub const PES_PER_WINDOW: usize = 8;

record! {
    /// An end on its staircase. Records put the steps in order from south to north, and those that are absent last.
    struct Step {
        is_absent: Bool,
        band: Int,
        y: Int,
        x: Int,
    }

    /// All those of an eighth, one after another.
    pub struct Staircases {
        step: Step,
        label: Int,
        /// The place of its staircase's first step.
        first: Int,
    }

    /// Where a window's range of a staircase starts or stops.
    struct Limit {
        is_stop: Bool,
        band: Int,
        /// From the segment's southern end to its northern.
        way: Point,
        /// The product of `way` with this limit's end of the segment.
        end: Int,
        /// The anchor's y for a stop, and its x − y for a start.
        anchor: Int,
    }
}

/// The greatest power of two that is at most `depth`.
fn width_for(depth: Int) -> Int {
    let shifts = (0..).map(|power| 1 << power).take_while(|&shift| shift < depth.range().bits());
    (shifts.fold(depth, |ones, shift: u32| ones | ones >> shift) >> 1) + 1
}

/// Twice the middle of the band, which tells it from those of other widths too.
fn band_at(along: Int, width: Int) -> Int {
    (along & -width) * 2 + width
}

impl Limit {
    /// The one of the PE's place among those of the window.
    fn of(Lead { window, along, depth, .. }: Lead) -> Limit {
        let (is_stop, width) = (side(0), width_for(depth));
        let width = select(side(1), &(width >> 1), &width);
        let (way, anchor) = (window.segment[1] - window.segment[0], window.anchor);
        Limit {
            is_stop,
            band: band_at(along - width.only_if(side(2)), width),
            way,
            end: way.dot(select(is_stop, &window.segment[1], &window.segment[0])),
            anchor: select(is_stop, &anchor.y, &(anchor.x - anchor.y)),
        }
    }

    fn is_past(&self, &Step { is_absent, band, y, x }: &Step) -> Bool {
        let by_foot = self.way.dot(Point::new(x, y)).lt(self.end);
        let on_band =
            select(self.is_stop, &(by_foot & y.le(self.anchor)), &(by_foot | (x - y).gt(self.anchor)));
        !is_absent & select(band.eq(self.band), &on_band, &band.lt(self.band))
    }
}

impl Staircases {
    /// Of the ends in each half of the mesh.
    pub fn new(end: Site) -> Staircases {
        let behind = opposite(end.point);
        let cover = first_in_eighth(half(), Site { point: behind, ..end });
        let depth = (along(behind) - along(cover.value.0)).max(0);
        // Of equal ends, only one has a depth.
        let is_absent = end.is_absent | !cover.present | depth.eq(0);
        let Point { x, y } = end.point;
        let ((is_absent, band, y), (x, label)) =
            sort_by_key(half(), &(is_absent, band_at(along(end.point), width_for(depth)), y), &(x, end.tag));
        let first = latest(half(), &Maybe::new(run_starts(half(), &band), offset(half()))).value;
        Staircases { step: Step { is_absent, band, y, x }, label, first }
    }

    /// From windows at the front of the mesh, to the nearest ends of their ranges, in its first half. Both halves must
    /// hold the same staircases.
    pub(super) fn search(&self, lead: Maybe<Lead>) -> Maybe<Approach> {
        let (all, spread) = (dimensions(), PES_PER_WINDOW.ilog2());
        let to = (index() << spread | 1 << half()).bits(0, all);
        let Maybe { present, value: lead } = copy_across(0, spread, &distribute(all, &lead, to));
        let limit = Limit::of(lead);
        let place = phase("find ranges", || self.steps_before(limit));
        let range = select(limit.is_stop, &[exchange(0, &place), place], &[place, exchange(0, &place)]);

        let normal = -limit.way.turned();
        let question =
            Question { normal, range, carried: (normal.dot(lead.window.segment[0]), lead.window.label) };
        let vertex = Vertex { point: Point::new(self.step.x, self.step.y), tag: self.label };
        let answer = phase("find extremes", || {
            extremes(
                Maybe::new(!self.step.is_absent, (vertex, self.first)),
                Maybe::new(present & range[0].lt(range[1]), (question, place)),
            )
        });
        let Maybe { present, value: (Question { normal, carried: (line, own), .. }, (reach, label)) } =
            compress(all, &answer);
        let height = (line - reach).within_if(present, &line.range());
        let distance_squared = Fraction { n: height.square(), d: normal.length_squared() };
        Maybe::new(present, Approach { labels: [own, label], distance_squared })
    }

    fn steps_before(&self, limit: Limit) -> Int {
        List { level: half().into(), key: self.step }
            .search(&limit, Limit::is_past)
            .answer(&(self.step, offset(half())), |limit, (step, place)| place + limit.is_past(&step))
    }
}
