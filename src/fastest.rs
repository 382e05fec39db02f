//! The method `fastest`: races a problem's methods on the model.
//!
//! The race is on made-up records, as many as the user's, so the choice never depends on the coordinates. A program
//! whose course is the same for all data is timed by the sequencer alone. The others run, and each is stopped once it has
//! lost.

use meshwright_algorithms::{Arrangement, CompileOptions, Compiled, Problem, Request};
use meshwright_geometry::{Input, Kind, Labels};
use meshwright_isa::{Image, Stop};
use meshwright_samples::{Sample, Sampler};
use meshwright_sim::{self as sim, Options};

use crate::error::Result;

/// Its name.
pub const FASTEST: &str = "fastest";

/// A method within this fraction of the fewest cycles ties for them. The one with fewest in all, transfers included, wins.
const TIE: u64 = 32;

const SEED: u64 = 1;

/// Compiles `problem` with the method that wins.
pub fn compile(
    problem: &Problem,
    request: &Request,
    options: &CompileOptions,
    input: Option<&Input>,
    limits: &Options,
) -> Result<Compiled> {
    let mut entrants = problem.compile_each(request, options, input)?;
    // The papers' methods go first: at any size, they set a time that is near enough to stop the others soon.
    entrants.reverse();
    entrants.sort_by_key(|entrant| entrant.method.is_direct);
    let winner = match entrants.len() {
        1 => None,
        _ => Race { problem, request, options, limits }.winner(&entrants, input),
    };
    Ok(entrants.swap_remove(winner.unwrap_or(0)))
}

struct Race<'a> {
    problem: &'a Problem,
    request: &'a Request,
    options: &'a CompileOptions,
    limits: &'a Options,
}

impl Race<'_> {
    fn winner(&self, entrants: &[Compiled], input: Option<&Input>) -> Option<usize> {
        let own_bits = self.request.coord_bits.or(input.map(Input::coord_bits))?;
        let room = entrants.iter().map(|entrant| self.problem.capacity(&entrant.image)).min()?;
        let sample = self.sample(input, own_bits, room)?;
        let has_room = sample.records() <= room;
        let widened: Vec<_> =
            entrants.iter().map(|entrant| self.widened(entrant, &sample, own_bits, has_room)).collect();
        let images: Vec<_> = entrants
            .iter()
            .zip(&widened)
            .map(|(entrant, wide)| wide.as_ref().unwrap_or(&entrant.image))
            .collect();

        let mut times: Vec<Option<u64>> = vec![None; images.len()];
        let limit = |times: &[Option<u64>]| {
            times.iter().flatten().min().map_or(Options::default().max_cycles, |best| best + best / TIE)
        };
        for (at, image) in images.iter().enumerate() {
            times[at] = sim::fixed_cycles(image, limit(&times));
        }
        for (at, image) in images.iter().enumerate() {
            times[at] = times[at].or_else(|| self.cycles_on(image, &sample, limit(&times)));
        }
        let total = |at: usize| {
            Some((times[at].filter(|&time| time <= limit(&times))? + images[at].transfer_cycles(), at))
        };
        (0..images.len()).filter_map(total).min().map(|(_, at)| at)
    }

    /// Made-up input of the sizes of the user's, within the `room` that every entrant has.
    fn sample(&self, input: Option<&Input>, coord_bits: u32, room: usize) -> Option<Input> {
        let mut wanted = input.map_or(room, Input::records);
        // A maker of shapes may give a few more records than it is asked for.
        while wanted > 0 {
            let sample = self.problem.read_sample(&self.scattered(input, wanted, coord_bits)).ok()?;
            if sample.records() <= room.max(*Sample::SIZES.start()) {
                return Some(sample);
            }
            wanted = wanted.saturating_sub(sample.records() - room);
        }
        None
    }

    /// Points evenly over a square or a cube, and any other records as the problem's sample has them. Of `input` it
    /// knows only the numbers of dimensions and of labels.
    fn scattered(&self, input: Option<&Input>, records: usize, coord_bits: u32) -> Sample {
        let (first, arrangement) = (input.map(|input| &input.files[0]), self.request.arrangement);
        let dimensions = match self.problem.files[0].kind {
            Kind::Points => 2,
            Kind::PointsUpTo4D => first.map_or(4, |file| file.width()),
            _ => return self.problem.sample(arrangement, records.max(*Sample::SIZES.start()), SEED),
        };
        let sets = first.filter(|file| file.is_labelled()).map(|file| file.label_count());
        let sets = sets.or((self.problem.files[0].labels == Labels::Required).then_some(2));
        let points = Sampler::new(SEED, arrangement == Arrangement::Sorted)
            .cube(records, dimensions, coord_bits, sets);
        if self.problem.flag.is_some() { points.with_flag("0,0") } else { points }
    }

    /// The entrant's program for the sample, if that is wider or larger than the user's input: so many records may need more
    /// bits to lie apart, and there is no sample of very few shapes.
    fn widened(&self, entrant: &Compiled, sample: &Input, own_bits: u32, has_room: bool) -> Option<Image> {
        if has_room && sample.coord_bits() <= own_bits {
            return None;
        }
        let machine = Some(entrant.image.machine).filter(|_| has_room);
        let request = Request {
            mesh: machine.map(|machine| (machine.rows, machine.cols)),
            fold: machine.map(|machine| machine.fold),
            registers: None,
            program_words: None,
            coord_bits: Some(own_bits.max(sample.coord_bits())),
            ..self.request.clone()
        };
        let options = self.options.with_method(entrant.method.name);
        Some(self.problem.compile_with(&request, &options, Some(sample)).ok()?.image)
    }

    fn cycles_on(&self, image: &Image, sample: &Input, max_cycles: u64) -> Option<u64> {
        let planes = self.problem.load(image, sample).ok()?;
        let outcome = sim::run(image, &planes, &[], &Options { max_cycles, ..self.limits.clone() }).ok()?;
        (outcome.stop == Stop::Halt).then_some(outcome.cycles)
    }
}
