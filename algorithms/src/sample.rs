//! Made-up inputs for a problem.

use meshwright_geometry::{Input, ReadOptions, Source};
use meshwright_samples::{Sample, Sampler};

use crate::{Arrangement, Problem, ProblemError};

impl Problem {
    /// About `records` records that keep its premise; see [`Sample::SIZES`]. The same seed gives the same.
    pub fn sample(&self, arrangement: Arrangement, records: usize, seed: u64) -> Sample {
        (self.sample)(&mut Sampler::new(seed, arrangement == Arrangement::Sorted), records)
    }

    /// What the hardest known input of its default method is. None, if that takes the same cycles on any data.
    pub fn hard_input(&self) -> Option<&'static str> {
        self.hard_input.map(|hard| hard.what)
    }

    /// As [`Problem::sample`], but the [hardest input](Problem::hard_input) if it has one.
    pub fn hard_sample(&self, arrangement: Arrangement, records: usize, seed: u64) -> Sample {
        let make = self.hard_input.map_or(self.sample, |hard| hard.make);
        make(&mut Sampler::new(seed, arrangement == Arrangement::Sorted), records)
    }

    /// Reads `sample`, and checks the premise.
    pub fn read_sample(&self, sample: &Sample) -> Result<Input, ProblemError> {
        let sources = sample.files().map(|(name, text)| Source::new(name, text)).collect();
        self.read(sources, sample.flag(), &ReadOptions::default())
    }
}
