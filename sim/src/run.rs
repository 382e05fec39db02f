//! The fast path: the sequencer runs ahead of the PEs, an instruction at a time.

use std::time::{Duration, Instant};

use meshwright_isa::{Image, Outcome, Plane, Reg, Stop};

use crate::mesh::Mesh;
use crate::sequencer::Sequencer;
use crate::{Options, SimError, State};

/// How many instructions the sequencer may be ahead. Their steps must stay in the cache beside a tile.
pub(crate) const RUN_AHEAD: usize = 512;

const PROGRESS_EVERY: Duration = Duration::from_millis(100);

/// Loads `inputs`, runs the program until it halts or traps, and reads the registers in `read`.
pub fn run(image: &Image, inputs: &[Plane], read: &[Reg], options: &Options) -> Result<Outcome, SimError> {
    let mut mesh = Mesh::new(image, inputs, options)?;
    read.iter().try_for_each(|&register| mesh.check_register(register))?;
    mesh.forget_bus_values();
    let mut sequencer = Sequencer::new(image, options.max_cycles);
    let started = Instant::now();
    // As one of the pool's threads, the sequencer need not be put to sleep and woken for every batch.
    let stop = match mesh.pool() {
        Some(pool) => pool.install(|| to_the_end(&mut sequencer, &mut mesh, image, options)),
        None => to_the_end(&mut sequencer, &mut mesh, image, options),
    }?;
    let seconds = started.elapsed().as_secs_f64();
    let planes = read.iter().map(|&register| Plane { register, words: mesh.read(State::Register(register)) });
    let outcome = Outcome { stop, cycles: sequencer.cycles, seconds, planes: planes.collect() };
    mesh.check(image).map(|()| outcome)
}

fn to_the_end(
    sequencer: &mut Sequencer,
    mesh: &mut Mesh,
    image: &Image,
    options: &Options,
) -> Result<Stop, SimError> {
    let mut reported = Instant::now();
    loop {
        let stretch = stretch(sequencer, mesh);
        mesh.flush();
        // The PEs lag, so a failure of theirs came before one of the sequencer's.
        let limit = options.max_cycles;
        match mesh.check(image) {
            Err(SimError::Bus(breach)) if breach.cycle >= limit => return Err(sequencer.out_of_cycles()),
            Err(SimError::Crossbar(collision)) if collision.cycle >= limit => {
                return Err(sequencer.out_of_cycles());
            }
            checked => checked?,
        }
        if let Some(stop) = stretch? {
            return Ok(stop);
        }
        if let Some(progress) = options.progress.as_ref().filter(|_| reported.elapsed() >= PROGRESS_EVERY) {
            progress(sequencer.cycles);
            reported = Instant::now();
        }
    }
}

/// Runs up to [`RUN_AHEAD`] instructions.
#[inline(never)]
fn stretch(sequencer: &mut Sequencer, mesh: &mut Mesh) -> Result<Option<Stop>, SimError> {
    for _ in 0..RUN_AHEAD {
        if let Some(stop) = sequencer.step(mesh)? {
            return Ok(Some(stop));
        }
    }
    Ok(None)
}
