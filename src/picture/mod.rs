//! Pictures, as SVG that needs no style sheet, script or font of its own.

mod canvas;
mod colour;
mod legend;
mod plot;
mod svg;

pub use canvas::{Bounds, Canvas, Ink, Xy};
pub use colour::Colour;
pub use plot::{Series, plot};
pub use svg::{brief, escaped};
