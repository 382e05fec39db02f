//! The groups of flags that commands share.

mod input;
mod machine;
mod run;

pub use input::InputFlags;
pub use machine::MachineFlags;
pub use run::RunFlags;
