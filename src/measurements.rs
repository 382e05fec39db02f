//! What an exploration has measured.

use meshwright_isa::Network;
use meshwright_views::{Series, csv};
use serde::Serialize;
use serde_json::{Value, json};

use crate::error::Error;

/// One run of an [`Exploration`](crate::Exploration).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The problem.
    pub problem: &'static str,
    /// The records in all its files.
    pub records: usize,
    /// The machine's network.
    pub network: Network,
    /// Bits in a register.
    pub word_bits: u32,
    /// Bits in a coordinate, which are the same in every run.
    pub coord_bits: u32,
    /// Rows of PEs.
    pub rows: u32,
    /// Columns of PEs.
    pub cols: u32,
    /// How many PEs each stands in for.
    pub fold: u32,
    /// Registers in each PE.
    pub registers: u32,
    /// The length of the program.
    pub instructions: usize,
    /// The cycles from the start to the halt.
    pub cycles: u64,
    /// Those of loading the inputs and reading the outputs back.
    pub transfer_cycles: u64,
    /// The method that ran.
    pub method: Option<&'static str>,
}

/// The runs of an [`Exploration`](crate::Exploration).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurements {
    /// By network, then method, then word size, then records. There is at least one.
    pub rows: Vec<Measurement>,
    /// What was assumed in reading, and each run that was left out because its machine cannot be had.
    pub warnings: Vec<String>,
    /// The first run that failed for another reason.
    pub failure: Option<Error>,
    pub(crate) title: String,
    pub(crate) subtitle: String,
    pub(crate) series: Vec<Series>,
}

impl Measurements {
    /// An object whose `runs` are the rows.
    pub fn json(&self) -> Value {
        json!({"runs": self.rows})
    }

    /// The rows under a header.
    pub fn csv(&self) -> String {
        let rows: Vec<_> = self.rows.iter().map(|row| json!(row)).collect();
        let rows = || rows.iter().filter_map(Value::as_object);
        let header: Vec<_> = rows().take(1).flatten().map(|(name, _)| json!(name)).collect();
        [csv(&header)].into_iter().chain(rows().map(|row| csv(row.values()))).collect()
    }

    /// Cycles against records, as SVG.
    pub fn plot(&self) -> String {
        meshwright_views::plot(&self.title, &self.subtitle, &self.series)
    }
}
