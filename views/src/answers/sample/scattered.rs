//! The input on which methods are raced: scattered evenly, and of the same sizes as the user's.

use meshwright_algorithms::{Arrangement, Problem};
use meshwright_geometry::{Input, Kind, Labels};

use super::{Dice, Sample};

const SEED: u64 = 1;

/// Wider numbers would make no two points differ that do not already.
const WIDEST: u32 = 30;

/// The records in all its files.
pub fn records_of(input: &Input) -> usize {
    input.files.iter().map(|file| file.len()).sum()
}

/// All that a race may know of the user's input.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// In all files.
    pub records: usize,
    /// The sets that the records are in, if they have labels.
    sets: Option<usize>,
    dimensions: Option<usize>,
    coord_bits: u32,
}

impl Sizes {
    /// Those of `input`; without one, `room` records.
    pub fn of(input: Option<&Input>, room: usize, coord_bits: u32) -> Sizes {
        let first = input.map(|input| &input.files[0]);
        Sizes {
            records: input.map_or(room, records_of),
            sets: first.filter(|file| file.is_labelled()).map(|file| file.label_count()),
            dimensions: first.map(|file| file.width()),
            coord_bits,
        }
    }
}

impl Sample {
    /// Points evenly over a square or a cube, and any other records as [`Sample::made_up`] has them.
    pub fn scattered(problem: &Problem, arrangement: Arrangement, sizes: Sizes) -> Sample {
        let shape = problem.files[0];
        let dimensions = match shape.kind {
            Kind::Points => 2,
            Kind::PointsUpTo4D => sizes.dimensions.unwrap_or(4),
            _ => {
                let records = sizes.records.max(*Sample::SIZES.start());
                return Sample::made_up(problem, arrangement, records, SEED);
            }
        };
        let sets = sizes.sets.or((shape.labels == Labels::Required).then_some(2));
        let (mut dice, reach) = (Dice::new(SEED, arrangement), 1 << (sizes.coord_bits.min(WIDEST) - 1));
        let point = |at: usize| {
            let numbers: Vec<_> = (0..dimensions).map(|_| dice.between(-reach, reach - 1)).collect();
            numbers.into_iter().chain(sets.map(|sets| (at % sets) as i64)).collect()
        };
        let mut points: Vec<Vec<i64>> = (0..sizes.records).map(point).collect();
        if arrangement == Arrangement::Sorted {
            points.sort();
        }
        let header: Vec<_> =
            ["x", "y", "z", "w"][..dimensions].iter().copied().chain(sets.map(|_| "label")).collect();
        Sample {
            flag: problem.flag.map(|_| "0,0".into()),
            ..Sample::table("points", &header.join(","), points)
        }
    }
}
