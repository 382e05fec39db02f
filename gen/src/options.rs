//! How to compile a kernel.

/// How [`compile_with`](crate::compile_with) compiles. The default gives the quickest program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Stop with [`Options::RANGE_TRAP`] where [`Int::within`](crate::Int::within) would wrap round.
    pub check_ranges: bool,
    /// Passes to leave out, among [`Options::OPTIONAL_PASSES`]: to see what each gains, or to test it.
    pub skipped: Vec<String>,
}

impl Options {
    /// The trap code of a number that is outside the range that the kernel gave it.
    pub const RANGE_TRAP: u16 = 0xffff;

    /// The passes that a program is right without. Later versions may have others.
    pub const OPTIONAL_PASSES: &[&str] = &crate::passes::OPTIONAL;

    pub(crate) fn skips(&self, pass: &str) -> bool {
        Options::OPTIONAL_PASSES.contains(&pass) && self.skipped.iter().any(|skipped| skipped == pass)
    }
}
