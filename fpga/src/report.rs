//! What a routed design uses, and how fast it runs, from nextpnr's report.

use std::path::PathBuf;

use serde_json::Value;

/// A design that has met its timing.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// LUT4 in use, counting those of carry chains and of distributed RAM.
    pub luts: u64,
    /// Flip-flops in use.
    pub flip_flops: u64,
    /// Block RAMs in use.
    pub block_rams: u64,
    /// 18x18 multipliers in use.
    pub multipliers: u64,
    /// The fastest clock that the routed design allows.
    pub mhz: f64,
    /// The clock that the bitstream's PLL makes.
    pub clock_mhz: f64,
    /// The bitstream.
    pub bitstream: PathBuf,
}

impl Report {
    pub(crate) fn parse(json: &str, clock_mhz: f64, bitstream: PathBuf) -> Option<Report> {
        let report: Value = serde_json::from_str(json).ok()?;
        let used = |cell: &str| report["utilization"][cell]["used"].as_u64();
        let clocks = report["fmax"].as_object()?.values();
        Some(Report {
            luts: used("TRELLIS_COMB")?,
            flip_flops: used("TRELLIS_FF")?,
            block_rams: used("DP16KD")?,
            multipliers: used("MULT18X18D")?,
            mhz: clocks.filter_map(|clock| clock["achieved"].as_f64()).reduce(f64::min)?,
            clock_mhz,
            bitstream,
        })
    }
}
