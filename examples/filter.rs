//! A 3x3 edge filter (Sobel's) with a pixel in each PE, compiled to a program image.
//!
//! ```sh
//! cargo run --example filter -- filter.img
//! meshwright exec filter.img examples/pixels.csv
//! ```

use std::error::Error;
use std::{env, fs};

use meshwright::compiler::Direction::{East, North, South, West};
use meshwright::compiler::{Int, Range, compile, input, neighbour, output, phase, use_layout};
use meshwright::isa::{Layout, Machine, Network};

/// Both gradients are separable, so six moves do the work of eight. Past the edge a pixel is 0.
fn edges(pixel: Int) -> Int {
    let (smooth, slope) = phase("along rows", || {
        let (left, right) = (neighbour(West, 1, &pixel), neighbour(East, 1, &pixel));
        (left + pixel * 2 + right, right - left)
    });
    let (across, down) = phase("along columns", || {
        let (above, below) = (neighbour(North, 1, &(smooth, slope)), neighbour(South, 1, &(smooth, slope)));
        (above.1 + slope * 2 + below.1, below.0 - above.0)
    });
    phase("strength", || ((across.abs() + down.abs()) >> 2).min(255))
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("give the path of the image to write")?;
    let machine = Machine { network: Network::Mesh, rows: 8, cols: 8, word_bits: 16, ..Machine::default() };
    let image = compile(&machine, || {
        use_layout(Layout::RowMajor);
        output("edge", edges(input("pixel", Range::unsigned(8))));
    })?;
    Ok(fs::write(path, image.to_bytes())?)
}
