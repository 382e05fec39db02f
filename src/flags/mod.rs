//! The groups of flags that commands share.

mod input;
mod machine;
mod parameter;
mod program;
mod report;
mod rtl;
mod run;
mod trace;

pub use input::InputFlags;
pub use machine::{MachineFlags, mesh, network};
pub use program::{MethodFlags, PAPERS, ProblemName, ProgramFlags, record_count};
pub use report::ReportFlags;
pub use rtl::{RtlFlags, build};
pub use run::RunFlags;
pub use trace::TraceFlags;
