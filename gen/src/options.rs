//! How to compile a kernel.

use meshwright_isa::Image;

/// The trap code of a kernel's first range check. The others follow, in the order of the image's note.
pub(crate) const FIRST_RANGE_TRAP: u16 = 0xf000;
pub(crate) const RANGE_CHECKS_NOTE: &str = "range_checks";

/// Movements that have code of their own for the banks of a PE, and roots by Newton's method. They are far quicker than
/// plain loops, but longer.
pub(crate) const LONG_FORMS: &str = "long forms";

/// The place in the kernel's source whose range check stops `image` with this trap `code`, if one does.
pub fn range_check(image: &Image, code: u16) -> Option<&str> {
    image.notes.get(RANGE_CHECKS_NOTE)?.split(';').nth(code.checked_sub(FIRST_RANGE_TRAP)?.into())
}

/// How [`compile_with`](crate::compile_with) compiles. The default gives the quickest program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Trap where [`Int::within`](crate::Int::within) would wrap round. [`range_check`] then names the place.
    pub check_ranges: bool,
    /// Passes to leave out, among [`Options::OPTIONAL_PASSES`]: to see what each gains, or to test it.
    pub skipped: Vec<String>,
}

impl Options {
    /// The passes that a program is right without. Later versions may have others.
    pub const OPTIONAL_PASSES: &[&str] =
        &["bit fields", "hoist", "unroll", "dead stores", "truths", "mask exchanges", "coalesce", LONG_FORMS];

    pub(crate) fn skips(&self, pass: &str) -> bool {
        Options::OPTIONAL_PASSES.contains(&pass) && self.skipped.iter().any(|skipped| skipped == pass)
    }
}
