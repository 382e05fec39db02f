//! Shows on a terminal that long work is going on.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_FOR: Duration = Duration::from_secs(1);
const REDRAW_EVERY: Duration = Duration::from_millis(100);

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

    /// What a backend calls with the cycles so far.
    pub fn cycle_counter(&self) -> meshwright::sim::Progress {
        let bar = self.bar.clone();
        Arc::new(move |cycles| bar.set_message(format!("{} cycles", HumanCount(cycles))))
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
