//! Where in a kernel's source something was done.

use std::{fmt, panic::Location, sync::Arc};

use super::tracer::with;

#[derive(Clone)]
pub(super) enum Origin {
    Rust(&'static Location<'static>),
    Stated(Arc<str>),
}

impl Origin {
    #[track_caller]
    pub fn of_caller() -> Origin {
        with(|tracer| tracer.origin.clone()).map_or(Origin::Rust(Location::caller()), Origin::Stated)
    }

    /// The same with no column.
    pub fn line(&self) -> String {
        match self {
            Origin::Rust(location) => format!("{}:{}", location.file(), location.line()),
            Origin::Stated(text) => text.to_string(),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Rust(location) => location.fmt(f),
            Origin::Stated(text) => f.write_str(text),
        }
    }
}

/// Has messages and range checks name `origin`, such as `mine.py:12`, where they would name a line of Rust.
pub fn set_origin(origin: &str) {
    // An image's note parts its range checks by semicolons.
    with(|tracer| tracer.origin = Some(origin.replace(';', ",").into()));
}
