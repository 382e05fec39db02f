//! Pictures, as SVG that needs no style sheet, script or font of its own.

mod bounds;
mod canvas;
mod captions;
mod colour;
mod legend;
mod plot;
mod svg;

pub use bounds::{Bounds, Xy};
pub use canvas::{Canvas, Ink};
pub use colour::Colour;
pub use plot::{Series, plot};
pub use svg::{brief, escaped};
