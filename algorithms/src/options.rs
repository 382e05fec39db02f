//! The choices that shape a program, besides the machine.

/// Which method a problem is compiled with, and which parts of the answer it finds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompileOptions {
    /// A [`Method`](crate::Method)'s name. If none, the papers' method.
    pub method: Option<String>,
}

impl CompileOptions {
    /// The same options with this method.
    pub fn with_method(&self, name: &str) -> CompileOptions {
        let mut options = self.clone();
        options.method = Some(name.into());
        options
    }
}
