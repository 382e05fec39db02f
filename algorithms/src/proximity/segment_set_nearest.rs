//! The nearest other set for each set of segments (Miller and Stout 1989, 6.2 and 6.7), by [`cuts`].

use meshwright_gen::movements::write;
use meshwright_gen::{Bool, Int, Maybe, Var, count_up, dimensions, phase, select, subroutine};
use meshwright_geometry::premise;

use super::PROXIMITY;
use super::cuts::{self, Shape, first_reach, search};
use super::gaps::{Item, Search, nearer};
use super::neighbours::{output_neighbour, spell_sets};
use crate::plane::{Fraction, Point, foot};
use crate::{Method, Problem, setup::Setup, shapes::LABELLED_SEGMENTS};

pub const PROBLEM: Problem = Problem {
    name: "segment-set-nearest",
    summary: "the nearest other set for each set of segments",
    files: &[LABELLED_SEGMENTS],
    methods: &[Method::general("cuts", kernel, cuts::BOUND, "Miller and Stout 1989, 6.2 and 6.7")],
    premise: |input| premise::meet_only_at_ends(&input.files[0]),
    spell: spell_sets,
    ..PROXIMITY
};

type Ends = [Point; 2];

impl Shape for Ends {
    fn extent(self, normal: Point) -> [Int; 2] {
        let [one, other] = self.map(|end| end.dot(normal));
        [one.min(other), one.max(other)]
    }

    fn slant(self) -> Option<Point> {
        Some(self[1] - self[0])
    }
}

struct Segments;

impl Search for Segments {
    type Shape = Ends;
    /// The square of the distance.
    type Gap = Fraction;

    /// Segments that do not cross are nearest at an end of one.
    fn gap(one: Ends, other: Ends) -> Maybe<Fraction> {
        let least = Var::new(Fraction::whole((one[0] - other[0]).length_squared()));
        count_up(0, 4, |turn| {
            let ([start, end], ends) = select(Int::from(turn).bit(1), &(one, other), &(other, one));
            let own = foot(start, end, select(Int::from(turn).bit(0), &ends[0], &ends[1])).distance_squared;
            least.update(|least| select(Self::is_less(own, least), &own, &least));
        });
        Maybe::everywhere(least.get())
    }

    fn is_less(one: Fraction, other: Fraction) -> Bool {
        subroutine(|(one, other): (Fraction, Fraction)| one.lt(other), (one, other))
    }

    fn reach(gap: Fraction) -> Int {
        gap.n.div_rem(gap.d).0.sqrt() + 1
    }
}

fn kernel(setup: &Setup) {
    let [x1, y1, x2, y2] = setup.numbers();
    let segment = Item {
        present: setup.present(),
        label: setup.label(),
        shape: [Point::new(x1, y1), Point::new(x2, y2)],
    };
    let (segment, found) = search::<Segments>(segment, first_reach(setup, segment.label), 5);
    phase("gather labels", || {
        let found = found.filter(segment.present);
        let nearer =
            |one: &_, other: &_| nearer::<Segments>(Maybe::everywhere(*one), Maybe::everywhere(*other)).value;
        let Maybe { present, value: nearest } = write(dimensions(), &found, segment.label, nearer);
        output_neighbour(present, nearest.label);
        nearest.gap.output("squared");
    });
}
