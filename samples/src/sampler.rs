//! The source of chance.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Made-up records lie within about this much of the origin, unless they are too many to fit.
pub const SPAN: i64 = 1000;

pub(crate) type Point = [i64; 2];

/// Makes up records. Each of its makers takes about how many there are to be, within
/// [`Sample::SIZES`](crate::Sample::SIZES).
#[derive(Clone, Debug)]
pub struct Sampler {
    rng: Xoshiro256PlusPlus,
    pub(crate) sorts_points: bool,
}

impl Sampler {
    /// With `sorts_points`, plain sets of points come in order of x, then y.
    pub fn new(seed: u64, sorts_points: bool) -> Sampler {
        Sampler { rng: Xoshiro256PlusPlus::seed_from_u64(seed), sorts_points }
    }

    pub(crate) fn between(&mut self, least: i64, most: i64) -> i64 {
        self.rng.random_range(least..=most)
    }

    /// A point in the square that reaches this far from `centre`.
    pub fn near(&mut self, centre: Point, reach: i64) -> Point {
        centre.map(|middle| middle + self.between(-reach, reach))
    }

    pub(crate) fn in_disc(&mut self, [x, y]: Point, radius: i64) -> Point {
        loop {
            let [dx, dy] = self.near([0, 0], radius);
            if dx * dx + dy * dy <= radius * radius {
                return [x + dx, y + dy];
            }
        }
    }

    /// The centres of `count` cells of a grid, in no order, and a reach that keeps each apart from the others.
    pub(crate) fn cells(&mut self, count: usize) -> (Vec<Point>, i64) {
        let side = (count.max(1) - 1).isqrt() as i64 + 1;
        let half = (SPAN / side).max(32);
        let mut cells: Vec<_> =
            (0..side * side).map(|at| [at % side, at / side].map(|k| (2 * k + 1 - side) * half)).collect();
        (1..cells.len()).for_each(|at| cells.swap(at, self.between(0, at as i64) as usize));
        cells.truncate(count.max(1));
        (cells, half - 1)
    }
}

/// The size of part `at`, when `total` is cut into nearly equal `parts`.
pub(crate) fn share(total: usize, parts: usize, at: usize) -> usize {
    (total + at) / parts
}
