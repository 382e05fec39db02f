//! The groups of flags that commands share.

mod backend;
mod emit;
mod input;
mod job;
mod machine;
mod parameter;
mod prefix;
mod program;
mod report;
mod rtl;
mod run;
mod trace;

pub use backend::BackendFlags;
pub use emit::EmitFlags;
pub use input::{InputFlags, data};
pub use job::{JobFlags, open_job};
pub use machine::{MachineFlags, mesh, network};
pub use prefix::PrefixFlag;
pub use program::{MethodFlags, ProblemName, ProgramFlags, record_count};
pub use report::ReportFlags;
pub use rtl::RtlFlags;
pub use run::RunFlags;
pub use trace::TraceFlags;
