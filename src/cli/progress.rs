//! Shows on a terminal that long work is going on.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::output;
use crate::views::text::thousands;
use crate::{Event, Monitor, Stage};

const QUIET_FOR: Duration = Duration::from_secs(1);
const REDRAW_EVERY: Duration = Duration::from_millis(100);

/// Shows each stage of the library's work, and prints its warnings.
pub fn monitor() -> Monitor {
    let shown: Mutex<Option<(Stage, Progress)>> = Mutex::new(None);
    Monitor::new(move |event| {
        let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
        match (event, &*shown) {
            (Event::Started(stage), _) => *shown = Some((stage, progress_of(stage))),
            (Event::Finished, _) => *shown = None,
            (Event::Warning(warning), _) => output::warn(warning),
            (Event::Runs(runs), Some((_, progress))) => progress.reach(runs),
            // The cycles of a race are not those of the user's run.
            (Event::Cycles(cycles), Some((stage, progress))) if *stage != Stage::Compiling => {
                progress.say(&format!("{} cycles", thousands(cycles)));
            }
            _ => {}
        }
    })
}

fn progress_of(stage: Stage) -> Progress {
    match stage {
        Stage::Reading => Progress::start("reading"),
        Stage::Compiling => Progress::start("compiling"),
        Stage::Building => Progress::start("building the Verilog"),
        Stage::Running => Progress::start("running"),
        Stage::Comparing => Progress::start("comparing"),
        Stage::Viewing => Progress::start("looking at the run"),
        Stage::Exploring { runs } => Progress::new("exploring", Some(runs)),
    }
}

/// A build takes minutes, so a log that shows no spinner gets a line for each step.
pub fn announce(step: &str) -> Progress {
    if !io::stderr().is_terminal() {
        // The build does not depend on anyone reading this.
        let _ = writeln!(io::stderr(), "{step}");
    }
    Progress::start(step)
}

/// A line on standard error, if that is a terminal. It appears after a second, and goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// Work of unknown length, such as "compiling".
    pub fn start(doing: &str) -> Self {
        Self::new(doing, None)
    }

    /// Work that is done after `total` steps, if that is known.
    pub fn new(doing: &str, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{prefix} [{bar:30}] {pos}/{len} {msg} ({eta} left)",
            None => "{spinner} {prefix} {msg} ({elapsed})",
        };
        let style =
            ProgressStyle::with_template(template).expect("the templates are fixed").progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let bar = bar.with_style(style).with_prefix(doing.to_string());
        let (stop, stopped) = mpsc::channel();
        let painted = bar.clone();
        let painter = thread::spawn(move || {
            if stopped.recv_timeout(QUIET_FOR) == Err(RecvTimeoutError::Timeout) {
                painted.set_draw_target(ProgressDrawTarget::stderr());
                while stopped.recv_timeout(REDRAW_EVERY) == Err(RecvTimeoutError::Timeout) {
                    painted.tick();
                }
            }
        });
        Self { bar, painter: Some((stop, painter)) }
    }

    /// Says how many steps are done.
    pub fn reach(&self, steps: u64) {
        self.bar.set_position(steps);
    }

    /// Shows how far the work is, in words.
    pub fn say(&self, detail: &str) {
        self.bar.set_message(detail.to_string());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            // The painter only draws; if it failed, the work did not.
            let _ = painter.join();
        }
        self.bar.finish_and_clear();
    }
}
