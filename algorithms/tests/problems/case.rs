//! A seeded input with its judge.

use std::fmt;

use meshwright_algorithms::Arrangement;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use serde_json::Value;

use crate::brute::Point;

/// Makes a case of at most [`Draw::most`] records, unless the problem needs more.
pub type Maker = fn(&mut Draw) -> Case;

pub struct Case {
    pub files: Vec<String>,
    pub flag: Option<String>,
    /// Panics at a wrong answer.
    pub judge: Box<dyn Fn(&Value)>,
}

impl Case {
    pub fn new(file: String, judge: impl Fn(&Value) + 'static) -> Case {
        Case { files: vec![file], flag: None, judge: Box::new(judge) }
    }

    pub fn with_flag(self, numbers: &[i64]) -> Case {
        Case { flag: Some(row(numbers)), ..self }
    }

    /// Prints the case if a panic unwinds past the result.
    pub fn context(&self, title: String) -> impl Drop + use<> {
        struct Context(String);
        impl Drop for Context {
            fn drop(&mut self) {
                if std::thread::panicking() {
                    eprintln!("{}", self.0);
                }
            }
        }
        Context(format!("{title}\n{self}"))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}flag: {:?}", self.files.join("--\n"), self.flag)
    }
}

/// Draws from small grids, where duplicates, ties and collinear points are the rule.
pub struct Draw {
    rng: Xoshiro256PlusPlus,
    /// How many records to make. The first seed fills the mesh.
    pub most: usize,
    /// Coordinates run from minus this to this.
    pub reach: i64,
    arrangement: Arrangement,
}

impl Draw {
    pub fn new(seed: u64, room: usize, arrangement: Arrangement) -> Draw {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let limit = if rng.random() { room } else { room.min(10) };
        let most = if seed == 0 { room } else { rng.random_range(1..=limit) };
        Draw { rng, most, reach: [4, 1, 2, 9, 60][seed as usize % 5], arrangement }
    }

    pub fn between(&mut self, least: i64, greatest: i64) -> i64 {
        self.rng.random_range(least..=greatest)
    }

    pub fn one_in(&mut self, chances: i64) -> bool {
        self.between(1, chances) == 1
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.rng);
    }

    pub fn point(&mut self) -> Point {
        [0, 1].map(|_| self.between(-self.reach, self.reach))
    }

    /// Scattered, or now and then on a line or a parabola.
    pub fn points(&mut self, count: usize) -> Vec<Point> {
        let (style, step) = (self.between(0, 5), [self.between(-1, 1), self.between(-2, 2)]);
        let place = |[x, y]: Point| match style {
            0 => step.map(|part| part * x),
            1 => [x, x * x * step[0]],
            _ => [x, y],
        };
        let mut points: Vec<Point> = (0..count).map(|_| place(self.point())).collect();
        if self.arrangement == Arrangement::Sorted {
            points.sort();
        }
        points
    }

    /// Labels from 0, numbered by first appearance.
    pub fn labels(&mut self, count: usize) -> Vec<i64> {
        let kinds = if self.arrangement == Arrangement::Any {
            [1, 2, count as i64][self.between(0, 2) as usize]
        } else {
            1
        };
        let mut used = 0;
        let next = |_| {
            let label = self.between(0, kinds - 1).min(used);
            used = used.max(label + 1);
            label
        };
        (0..count).map(next).collect()
    }
}

fn row(numbers: &[i64]) -> String {
    numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(",")
}

pub fn table<R: AsRef<[i64]>>(header: &str, rows: impl IntoIterator<Item = R>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |text, numbers| text + &row(numbers.as_ref()) + "\n")
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("{list} is no list"))
}

pub fn ids(list: &Value) -> Vec<usize> {
    items(list).iter().map(|id| id.as_u64().unwrap() as usize).collect()
}

pub fn spot(pair: &Value) -> [f64; 2] {
    [0, 1].map(|axis| pair[axis].as_f64().unwrap())
}

pub fn is_near(got: f64, want: f64) -> bool {
    (got - want).abs() <= 1e-9 * want.abs().max(1.0)
}

#[track_caller]
pub fn assert_near(got: &Value, want: f64) {
    assert!(got.as_f64().is_some_and(|got| is_near(got, want)), "got {got}, want {want}");
}
