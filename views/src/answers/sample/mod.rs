//! Inputs of a chosen size: made up from a seed, or taken from a larger one.

mod hard;
mod scattered;
mod shapes;
mod thin;

use meshwright_algorithms::{Arrangement, Problem, ProblemError};
use meshwright_geometry::{Input, ReadOptions, Source};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub use hard::Hard;
pub use scattered::{Sizes, records_of};
pub use thin::thinned;

use super::View;

/// Made-up records lie within about this much of the origin, unless they are too many to fit.
pub const SPAN: i64 = 1000;

type Point = [i64; 2];

/// The text of a problem's files, and of its flag.
pub struct Sample {
    /// Each file's name and text.
    pub files: Vec<(String, String)>,
    /// The text of the flag.
    pub flag: Option<String>,
}

impl Sample {
    /// The numbers of records that can be made up for every problem.
    pub const SIZES: std::ops::RangeInclusive<usize> = 8..=1 << 20;

    /// About `records` records that keep the premise of `problem`. The same seed gives the same.
    pub fn made_up(problem: &Problem, arrangement: Arrangement, records: usize, seed: u64) -> Sample {
        (View::of(problem).sample)(&mut Dice::new(seed, arrangement), records)
    }

    /// The same, but the [`Hard`] input if the problem has one.
    pub fn hard(problem: &Problem, arrangement: Arrangement, records: usize, seed: u64) -> Sample {
        match Hard::of(problem) {
            Some(hard) => (hard.make)(&mut Dice::new(seed, arrangement), problem, records),
            None => Sample::made_up(problem, arrangement, records, seed),
        }
    }

    /// Reads it as the input of `problem`.
    pub fn read(&self, problem: &Problem) -> Result<Input, ProblemError> {
        let sources = self.files.iter().map(|(name, text)| Source::new(name, text.as_str())).collect();
        problem.read(sources, self.flag.as_deref(), &ReadOptions::default())
    }

    fn table(name: &str, header: &str, rows: impl IntoIterator<Item = Vec<i64>>) -> Sample {
        let line = |row: Vec<i64>| row.iter().map(i64::to_string).collect::<Vec<_>>().join(",") + "\n";
        let text = [format!("{header}\n")].into_iter().chain(rows.into_iter().map(line)).collect();
        Sample { files: vec![(format!("{name}.csv"), text)], flag: None }
    }

    pub(super) fn with_flag(self, text: String) -> Sample {
        Sample { flag: Some(text), ..self }
    }

    pub(super) fn and(mut self, second: Sample) -> Sample {
        self.files.extend(second.files);
        self
    }
}

/// The source of chance for made-up records.
pub struct Dice {
    rng: Xoshiro256PlusPlus,
    arrangement: Arrangement,
}

impl Dice {
    fn new(seed: u64, arrangement: Arrangement) -> Dice {
        Dice { rng: Xoshiro256PlusPlus::seed_from_u64(seed), arrangement }
    }

    fn between(&mut self, least: i64, most: i64) -> i64 {
        self.rng.random_range(least..=most)
    }

    /// A point in the square that reaches this far from `centre`.
    pub(super) fn near(&mut self, centre: Point, reach: i64) -> Point {
        centre.map(|middle| middle + self.between(-reach, reach))
    }

    fn in_disc(&mut self, [x, y]: Point, radius: i64) -> Point {
        loop {
            let [dx, dy] = self.near([0, 0], radius);
            if dx * dx + dy * dy <= radius * radius {
                return [x + dx, y + dy];
            }
        }
    }

    /// The centres of `count` cells of a grid, in no order, and a reach that keeps each apart from the others.
    fn cells(&mut self, count: usize) -> (Vec<Point>, i64) {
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
fn share(total: usize, parts: usize, at: usize) -> usize {
    (total + at) / parts
}
