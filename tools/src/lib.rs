//! The outside programs that Meshwright runs: which [`Tool`] on `PATH` is new enough, and a [`Reaper`] that ends
//! it when this process is killed.

mod reaper;
mod search;

pub use reaper::Reaper;
pub use search::{Found, Tool};

/// `--no-timing` and `--binary` came with version 5, of which this is the oldest that is tested.
pub const VERILATOR: Tool = Tool::new("verilator", "--version").at_least("5.006");

/// Before 0.36, `synth_ecp5` does not use ABC9, and so ignores a script for it without a word.
pub const YOSYS: Tool = Tool::new("yosys", "-V").at_least("0.36").or_yowasp();

/// Before 0.8, its static placer is missing or pays no heed to timing.
pub const NEXTPNR: Tool = Tool::new("nextpnr-ecp5", "--version").at_least("0.8").or_yowasp();

/// It packs what nextpnr has routed, and must have the same database: see [`Tool::find_like`].
pub const ECPPACK: Tool = Tool::new("ecppack", "--version").or_yowasp();
