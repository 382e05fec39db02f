//! Parallel geometry algorithms for a Meshwright machine, one [`Problem`] each.
//!
//! The mesh computes the answer. The host reads the files, checks the premise, loads one record to a PE in
//! file order, and decodes what it reads back.
//!
//! ```
//! use meshwright_algorithms::{Problem, Request};
//! use meshwright_geometry::{ReadOptions, Source};
//!
//! let hull = Problem::named("hull")?;
//! let points = Source::new("points.csv", "x,y\n0,0\n4,0\n1,1\n0,4\n");
//! let input = hull.read(vec![points], None, &ReadOptions::default())?;
//! let image = hull.compile(&Request::default(), Some(&input))?;
//! let planes = hull.load(&image, &input)?;
//! let outcome = meshwright_sim::run(&image, &planes, &image.output_registers(), &Default::default())?;
//! assert_eq!(hull.answer(&image, &input, outcome)?["hulls"][0]["area"].to_string(), "8");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod arrangement;
mod batches;
mod bounds;
mod choice;
mod convex;
mod copies;
mod decode;
mod direct;
mod error;
#[cfg(test)]
mod example;
mod load;
mod merging;
mod method;
mod options;
mod orthogonal;
mod outputs;
mod plane;
mod problem;
mod proximity;
mod request;
mod row;
mod sample;
mod schemas;
mod setup;
mod sweep;
mod table;
mod view;

pub use arrangement::Arrangement;
pub use choice::Compiled;
pub use error::ProblemError;
pub use method::Method;
pub use options::CompileOptions;
pub use problem::{Flag, Problem};
pub use request::Request;
pub use table::PROBLEMS;
// For `meshwright-views`, which matches on every view. They may change in any release.
#[doc(hidden)]
pub use view::{Shading, View};
