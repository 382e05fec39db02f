//! The model against the specification: by hand, against a plain PE-by-PE reading, and fast against stepped.

mod errors;
mod plain;
mod properties;
mod timing;

use meshwright_isa::{Image, assemble};

fn image(machine: &str, text: &str) -> Image {
    assemble("test.s", &format!(".machine {machine}\n{text}"), |stated| Ok(stated.unwrap())).unwrap()
}
