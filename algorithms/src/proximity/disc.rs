//! A closed disc.

use meshwright_gen::{Int, Range, index, record};

use super::{cuts::Cuttable, gaps::Item};
use crate::{plane::Point, setup::Setup};

record! {
    pub struct Disc {
        pub centre: Point,
        pub radius: Int,
    }
}

impl Disc {
    /// The PE's record, with its id as its label.
    pub fn loaded(setup: &Setup) -> Item<Disc> {
        let radius = setup.number(2).within(&Range::unsigned(setup.coord_bits - 1));
        Item { present: setup.present(), label: index(), shape: Disc { centre: setup.point(), radius } }
    }

    /// Its least x and its greatest.
    pub fn span(self) -> [Int; 2] {
        [self.centre.x - self.radius, self.centre.x + self.radius]
    }
}

impl Cuttable for Disc {
    /// A disc has no slant, so it is only asked about the axes.
    fn extent(self, normal: Point) -> [Int; 2] {
        let middle = self.centre.dot(normal);
        [middle - self.radius, middle + self.radius]
    }

    fn slant(self) -> Option<Point> {
        None
    }
}
