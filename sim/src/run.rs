//! The fast path: the sequencer runs ahead of the PEs, an instruction at a time.

use std::time::{Duration, Instant};

use meshwright_isa::timing::{EXECUTE_DELAY, REFILL};
use meshwright_isa::{Image, Outcome, Plane, Reg, Stop, Unit};

use crate::mesh::Mesh;
use crate::sequencer::{Flow, Sequencer};
use crate::{Options, SimError, State};

/// How many instructions the sequencer may be ahead. Their steps must stay in the cache beside a tile.
pub(crate) const RUN_AHEAD: usize = 512;

const PROGRESS_EVERY: Duration = Duration::from_millis(100);

/// Loads `inputs`, runs the program until it halts or traps, and reads the registers in `read`.
pub fn run(image: &Image, inputs: &[Plane], read: &[Reg], options: &Options) -> Result<Outcome, SimError> {
    let mut mesh = Mesh::new(image, inputs, options)?;
    read.iter().try_for_each(|&register| mesh.check_register(register))?;
    let mut runner = Runner::new(image, options);
    let started = Instant::now();
    // As one of the pool's threads, the sequencer need not be put to sleep and woken for every batch.
    let stop = match mesh.pool() {
        Some(pool) => pool.install(|| runner.run(&mut mesh, image, options)),
        None => runner.run(&mut mesh, image, options),
    }?;
    let seconds = started.elapsed().as_secs_f64();
    let planes = read.iter().map(|&register| Plane { register, words: mesh.read(State::Register(register)) });
    let outcome = Outcome { stop, cycles: runner.cycles, seconds, planes: planes.collect() };
    mesh.check(image).map(|()| outcome)
}

pub(crate) struct Runner {
    pub sequencer: Sequencer,
    pub cycles: u64,
    limit: u64,
}

impl Runner {
    pub fn new(image: &Image, options: &Options) -> Runner {
        Runner { sequencer: Sequencer::new(image), cycles: REFILL.into(), limit: options.max_cycles }
    }

    fn out_of_cycles(&self) -> SimError {
        SimError::CycleLimit { limit: self.limit }
    }

    fn run(&mut self, mesh: &mut Mesh, image: &Image, options: &Options) -> Result<Stop, SimError> {
        let mut reported = Instant::now();
        loop {
            let stretch = self.stretch(mesh);
            mesh.flush();
            // The PEs lag, so a failure of theirs came before one of the sequencer's.
            match mesh.check(image) {
                Err(SimError::Bus(breach)) if breach.cycle >= self.limit => return Err(self.out_of_cycles()),
                Err(SimError::Crossbar(collision)) if collision.cycle >= self.limit => {
                    return Err(self.out_of_cycles());
                }
                checked => checked?,
            }
            if let Some(stop) = stretch? {
                return Ok(stop);
            }
            if let Some(progress) = options.progress.as_ref().filter(|_| reported.elapsed() >= PROGRESS_EVERY)
            {
                progress(self.cycles);
                reported = Instant::now();
            }
        }
    }

    /// Runs up to [`RUN_AHEAD`] instructions.
    fn stretch(&mut self, mesh: &mut Mesh) -> Result<Option<Stop>, SimError> {
        for _ in 0..RUN_AHEAD {
            if let Some(stop) = self.instruction(mesh)? {
                return Ok(Some(stop));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    pub fn instruction(&mut self, mesh: &mut Mesh) -> Result<Option<Stop>, SimError> {
        let (order, unit) = self.sequencer.issue();
        self.cycles += u64::from(order.cycles);
        if self.cycles > self.limit {
            return Err(self.out_of_cycles());
        }
        if unit == Unit::Bus {
            let last_cycle = self.cycles - 1;
            mesh.latch_bus(&order, last_cycle + u64::from(EXECUTE_DELAY - 1));
        }
        if !matches!(unit, Unit::Scalar | Unit::Control) {
            mesh.execute(&order);
        }
        match self.sequencer.finish(&order, order.asks_any() && mesh.any_flagged())? {
            Flow::Next => {}
            Flow::Taken => self.cycles += u64::from(REFILL),
            Flow::Stop(stop) => return Ok(Some(stop)),
        }
        Ok(None)
    }
}
