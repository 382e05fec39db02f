//! How records lie on the mesh.

/// How the records lie on the mesh when a run starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrangement {
    /// One to a PE, in any order.
    #[default]
    Any,
    /// One to a PE, in order of x, then y: `--sorted`.
    Sorted,
    /// n of them on the first row of an n x n mesh: `--layout row`.
    Row,
}

impl Arrangement {
    /// The flag that asks for it.
    pub fn flag(self) -> Option<&'static str> {
        match self {
            Arrangement::Any => None,
            Arrangement::Sorted => Some("--sorted"),
            Arrangement::Row => Some("--layout row"),
        }
    }
}
