//! The choices that shape a program, besides the machine.

/// Which method a problem is compiled with, and which parts of the answer it finds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompileOptions {
    /// A [`Method`](crate::Method)'s name. If none, the papers' method.
    pub method: Option<String>,
    /// Whether `maxima` drops a point that another equals or exceeds in every coordinate, and exceeds in one.
    pub pareto: bool,
    /// Whether `hull` leaves out the area, the perimeter and the centroid.
    pub corners_only: bool,
    /// The k, from 1 up, for which only n^(1/k) PEs of a `pram` compute `tangents` or `convex-distance`.
    pub root: Option<u32>,
    /// Whether the program stops where a number leaves the range that its kernel claims. That takes more cycles.
    pub check_ranges: bool,
}

impl CompileOptions {
    /// The same options with this method.
    pub fn with_method(&self, name: &str) -> CompileOptions {
        let mut options = self.clone();
        options.method = Some(name.into());
        options
    }
}
