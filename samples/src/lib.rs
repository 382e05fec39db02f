//! Made-up inputs of any size, as the text of files. The same seed gives the same.
//!
//! ```
//! let sample = meshwright_samples::Sampler::new(1, false).circles(100, 1.0);
//! let (name, text) = sample.files().next().unwrap();
//! assert_eq!((name, text.lines().count()), ("circles.csv", 101));
//! ```

mod hard;
mod sample;
mod sampler;
mod shapes;

pub use sample::Sample;
pub use sampler::{SPAN, Sampler};
