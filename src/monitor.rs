//! Hears how far a job is, and cancels it.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};

/// A part of the work that may take long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading the data, and checking the premise.
    Reading,
    /// Compiling, with the race of the method `fastest`.
    Compiling,
    /// Building Verilog with Verilator, unless the cache has it.
    Building,
    /// Running on one backend.
    Running,
    /// Running on the model and the RTL in lockstep.
    Comparing,
    /// Making a picture, a profile or a replay.
    Viewing,
    /// Making the runs of an exploration.
    Exploring {
        /// How many there are.
        runs: u64,
    },
}

/// What a [`Monitor`] hears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage begins. Stages do not nest.
    Started(Stage),
    /// The cycles of the current run so far, several times a second.
    Cycles(u64),
    /// How many runs of an exploration are done.
    Runs(u64),
    /// The stage has ended, well or badly.
    Finished,
    /// Something was passed over or assumed. The job or its report keeps it too.
    Warning(&'a str),
}

type Listener = Arc<dyn Fn(Event) + Send + Sync>;

/// A listener to work that may be on another thread, and the way to cancel it. Clones are the same monitor.
#[derive(Clone, Default)]
pub struct Monitor {
    listener: Option<Listener>,
    is_cancelled: Arc<AtomicBool>,
}

/// What unwinds a cancelled run, from the callback for its progress up to [`Monitor::during`].
struct Cancelled;

impl Monitor {
    /// One that passes each event to `listener`, on whichever thread does the work.
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    /// Makes the work under this monitor, now and later, fail as [`ErrorKind::Cancelled`](crate::ErrorKind).
    ///
    /// A run stops at its next report of cycles. Reading, compiling and building go on to their end, as does a run in a
    /// program that is built with `panic = "abort"`.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    fn check(&self) -> Result<()> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }

    pub(crate) fn tell(&self, event: Event) {
        self.listener.iter().for_each(|listener| listener(event));
    }

    /// Tells of `warnings`, and adds them to those that are `kept`.
    pub(crate) fn warn(&self, kept: &mut Vec<String>, warnings: impl IntoIterator<Item = String>) {
        kept.extend(warnings.into_iter().inspect(|warning| self.tell(Event::Warning(warning))));
    }

    /// For work within a stage: it is cancelled with this one, and passes on nothing but cycles.
    pub(crate) fn within_stage(&self) -> Self {
        let outer = self.clone();
        let listener = move |event: Event| {
            if let Event::Cycles(_) = event {
                outer.tell(event);
            }
        };
        Self { listener: Some(Arc::new(listener)), ..self.clone() }
    }

    /// What a backend calls with the cycles so far. It may be called only [during](Self::during) a stage.
    pub(crate) fn cycle_counter(&self) -> meshwright_sim::Progress {
        let monitor = self.clone();
        Arc::new(move |cycles| {
            if cfg!(panic = "unwind") && monitor.check().is_err() {
                // The callback is all that the backends share, and it returns nothing. This calls no panic hook.
                panic::resume_unwind(Box::new(Cancelled));
            }
            monitor.tell(Event::Cycles(cycles));
        })
    }

    /// Does the `work` of a stage.
    pub(crate) fn during<T>(&self, stage: Stage, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.check()?;
        self.tell(Event::Started(stage));
        let ended = panic::catch_unwind(AssertUnwindSafe(work));
        self.tell(Event::Finished);
        match ended {
            Ok(result) => self.check().and(result),
            Err(cause) if cause.is::<Cancelled>() => Err(Error::cancelled()),
            Err(cause) => panic::resume_unwind(cause),
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("is_cancelled", &self.is_cancelled).finish_non_exhaustive()
    }
}
