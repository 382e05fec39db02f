//! Long work, during which other Python threads run and Ctrl-C is heard.

use std::sync::mpsc::{self, Receiver};
use std::{thread, time::Duration};

use meshwright::Monitor;
use pyo3::prelude::*;

use crate::errors::{OrRaise, caught};

const LISTEN_EVERY: Duration = Duration::from_millis(50);

/// Long enough for a run to stop and close its files. Reading and compiling cannot be stopped, and end unheard.
const WAIT_FOR_STOP: Duration = Duration::from_millis(500);

/// That of a main thread, which is what the command has.
const STACK_BYTES: usize = 8 << 20;

/// Does `work` on a thread of its own. If a signal's handler raises meanwhile, this calls `stop` and raises the same.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    stop: impl FnOnce(),
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(caught(work))))?;
    let wait = |receiver: &mut Receiver<_>, time| py.detach(move || receiver.recv_timeout(time).ok());
    loop {
        if let Some(result) = wait(&mut receiver, LISTEN_EVERY) {
            return result;
        }
        if let Err(interrupt) = py.check_signals() {
            stop();
            wait(&mut receiver, WAIT_FOR_STOP);
            return Err(interrupt);
        }
    }
}

/// [`interruptible`], for work of the library's that a monitor can cancel.
pub fn monitored<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Monitor) -> meshwright::Result<T> + Send + 'static,
) -> PyResult<T> {
    let monitor = Monitor::default();
    let shared = monitor.clone();
    interruptible(py, || monitor.cancel(), || work(shared).or_raise())
}
