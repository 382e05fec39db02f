//! The groups of flags that commands share.

mod emit;
mod input;
mod machine;
mod parameter;
mod prefix;
mod program;
mod report;
mod rtl;
mod run;
mod trace;

pub use emit::EmitFlags;
pub use input::InputFlags;
pub use machine::{MachineFlags, mesh, network};
pub use prefix::PrefixFlag;
pub use program::{MethodFlags, PAPERS, ProblemName, ProgramFlags, record_count};
pub use report::ReportFlags;
pub use rtl::{RtlFlags, build};
pub use run::RunFlags;
pub use trace::TraceFlags;
