//! A bound on what the discs of a column, which may lie in a pile, cover of a row.
//!
//! At height y a disc of radius r with its centre at height c has the squared half chord r² - (y - c)². The greatest of
//! these, plus y², is convex in y. So its values on the row's two walls bound it between them.

use meshwright_gen::{Bool, Int, Var, record, select};

use crate::proximity::clusters::{of_both_halves, survey, transposed};
use crate::proximity::strips::{Layout, Strips};
use crate::proximity::{disc::Disc, gaps::Search};

record! {
    pub struct Cover {
        /// The greatest squared half chord on the row's lower wall, and one step above its upper wall.
        chords: [Int; 2],
        /// The greatest radius, or -1 if there is no disc.
        radius: Int,
    }
}

impl Cover {
    fn joined(&self, other: &Cover) -> Cover {
        Cover {
            chords: [0, 1].map(|wall| self.chords[wall].max(other.chords[wall])),
            radius: self.radius.max(other.radius),
        }
    }

    /// For the pair of a row and a column: that of the column's crowded discs that are near one of their corners.
    pub fn of_crowded<S: Search<Shape = Disc>>(strips: &Strips<S>, is_crowded: Bool) -> Cover {
        let (row, disc) = (strips.columns.crossing, strips.columns.disc.shape);
        let chords =
            |y: Int, radius: Int| [row.low, row.high + 1].map(|wall| radius.square() - (wall - y).square());
        let least = chords(disc.centre.y, disc.radius).map(|chord| Int::from(chord.range().least().clone()));
        let cover = Var::new(Cover { chords: least, radius: Int::from(-1) });
        survey(&(strips.column_window(is_crowded), disc.radius), |&(window, radius)| {
            let own = Cover { chords: chords(window.middle, radius), radius };
            cover.update(|cover| select(window.shows(row), &cover.joined(&own), &cover));
        });
        transposed(&of_both_halves(&cover.get(), Cover::joined))
    }

    /// It grows with what is covered.
    pub fn width(self) -> Int {
        self.chords[0] + self.chords[1]
    }

    /// Whether `disc`, of the row, can meet one of them. It must not be of their column.
    pub fn may_meet(self, row: &Layout, Disc { centre, radius }: Disc) -> Bool {
        let (below, above) = (centre.y - row.walls.low, row.walls.high + 1 - centre.y);
        let distance = row.crossing.distance_to(centre.x);
        let needed = distance.square() - radius * (radius + self.radius * 2) - below * above;
        let slack = above * (self.chords[0] - needed) + below * (self.chords[1] - needed);
        self.radius.ge(0) & distance.ge(0) & slack.ge(0)
    }
}
