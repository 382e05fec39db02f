//! The groups of flags that commands share.

mod input;
mod machine;
mod parameter;
mod program;
mod run;

pub use input::InputFlags;
pub use machine::MachineFlags;
pub use program::{ProblemName, ProgramFlags};
pub use run::RunFlags;
