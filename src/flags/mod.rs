//! The groups of flags that commands share.

mod input;
mod machine;
mod parameter;
mod program;
mod rtl;
mod run;
mod trace;

pub use input::InputFlags;
pub use machine::MachineFlags;
pub use program::{ProblemName, ProgramFlags};
pub use rtl::{RtlFlags, build};
pub use run::RunFlags;
pub use trace::TraceFlags;
