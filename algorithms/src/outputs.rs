//! The outputs of kernels, by name. A kernel writes each through the same constant that its decoder reads.
//!
//! Those that several files use are here; a problem declares the others in its own.

use std::fmt;

use meshwright_gen::Int;

/// An output of a kernel. Its name is part of the image, so it never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    name: &'static str,
    part: Option<&'static str>,
}

impl Output {
    pub const fn named(name: &'static str) -> Output {
        Output { name, part: None }
    }

    /// One of the numbers that it consists of: `name.part`.
    pub const fn part(self, part: &'static str) -> Output {
        assert!(self.part.is_none(), "a part has no parts");
        Output { part: Some(part), ..self }
    }

    /// Outputs `value` from every PE.
    pub fn write(self, value: impl Into<Int>) {
        meshwright_gen::output(&self.to_string(), value);
    }

    /// Whether it is the image's port with this name.
    pub fn is(self, port: &str) -> bool {
        match (port.strip_prefix(self.name), self.part) {
            (Some(rest), Some(part)) => rest.strip_prefix('.') == Some(part),
            (rest, _) => rest == Some(""),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        self.part.map_or(Ok(()), |part| write!(f, ".{part}"))
    }
}

/// The outputs that are read from the first PE alone, so that under a fold their other banks need not be moved.
#[derive(Clone, Copy, Debug)]
pub enum ReadOnce {
    All,
    /// These, with their parts.
    Only(&'static [Output]),
}

impl ReadOnce {
    pub fn holds_for(self, port: &str) -> bool {
        let whole = port.rsplit_once('.').map_or(port, |(whole, _)| whole);
        match self {
            ReadOnce::All => true,
            ReadOnce::Only(outputs) => outputs.iter().any(|output| output.is(port) || output.is(whole)),
        }
    }
}

/// From a kernel that leaves its records in another order: the id of the one in each PE.
pub const HOME: Output = Output::named("home");
/// Of a region or a union.
pub const AREA: Output = Output::named("area");
/// What a record has counted.
pub const COUNT: Output = Output::named("count");
/// A record's id.
pub const ID: Output = Output::named("id");
/// A label's number.
pub const LABEL: Output = Output::named("label");
/// Marks the PE that holds the sum for a polygon or a point.
pub const LEADS: Output = Output::named("leads");
/// Of a whole tree.
pub const LENGTH: Output = Output::named("length");
/// Whether no other point exceeds this one.
pub const MAXIMUM: Output = Output::named("maximum");
/// The id or the label of what is nearest.
pub const NEAREST: Output = Output::named("nearest");
/// Whether a shape meets another.
pub const OVERLAPS: Output = Output::named("overlaps");
/// A record's place in an order.
pub const RANK: Output = Output::named("rank");
/// The square of a distance, as a fraction.
pub const SQUARED: Output = Output::named("squared");
