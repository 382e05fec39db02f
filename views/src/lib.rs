//! Ways to look at what a Meshwright machine has done. Each gives a string, and none prints or writes a file.
//!
//! | of | as |
//! |---|---|
//! | an [`Answer`] | an SVG picture, CSV, WKT or GeoJSON |
//! | any result | [`text`] for a terminal |
//! | a [`Run`] | a [`Profile`] of its cycles, or a [`replay`](replay()) in a browser |
//! | many runs | a [`plot`] of cycles against records |

mod answers;
pub mod escape;
mod picture;
mod profile;
mod replay;
mod run;
pub mod text;

pub use answers::{Answer, Format, Undrawable, csv, thinned};
pub use picture::{Series, plot};
pub use profile::{Phases, Profile};
pub use replay::replay;
pub use run::Run;
