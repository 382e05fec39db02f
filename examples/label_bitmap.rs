//! Labels the connected parts of a bitmap, the classic use of a reconfigurable bus. Each black pixel closes its
//! switches, so each part becomes one sub-bus, which elects a leader.
//!
//! ```sh
//! cargo run --release --example label_bitmap
//! ```

use std::error::Error;

use meshwright::compiler::movements::SubBus;
use meshwright::compiler::{Range, Switches, compile, input, output, use_layout};
use meshwright::isa::{Column, Layout, Machine};

const BITMAP: [&str; 7] = [
    "#######..##.####",
    "......#..##.#..#",
    "#####.#.....#..#",
    "#...#.#.###.####",
    "#.###.#..#......",
    "#.....#..#..#.#.",
    "#######.###..#..",
];

fn kernel() {
    use_layout(Layout::RowMajor);
    let is_black = input("black", Range::unsigned(1)).ne(0);
    let part = SubBus(Switches::closed(is_black, is_black, is_black, is_black));
    output("leader", part.leader(is_black).value);
}

/// The bitmap with a letter for each part, and the cycles that it took.
fn labelled() -> Result<(Vec<String>, u64), Box<dyn Error>> {
    let cols = BITMAP[0].len();
    let machine = Machine { rows: BITMAP.len() as u32, cols: cols as u32, ..Machine::default() };
    let image = compile(&machine, kernel)?;

    let pixels: Vec<bool> = BITMAP.concat().chars().map(|pixel| pixel == '#').collect();
    let mut black = Column::new(&image.inputs[0], &machine);
    for (pe, &pixel) in pixels.iter().enumerate() {
        black.set(pe, pixel.into())?;
    }
    let outcome = meshwright::sim::run(
        &image,
        &image.planes(&[black]),
        &image.output_registers(),
        &Default::default(),
    )?;

    let leader = &image.columns(outcome.planes)[0];
    let leaders: Vec<usize> =
        (0..pixels.len()).filter(|&pe| pixels[pe] && leader.get_small(pe) == pe).collect();
    let letter =
        |pe: usize| ('a'..).zip(&leaders).find(|&(_, &first)| pixels[pe] && first == leader.get_small(pe));
    let letters: Vec<char> =
        (0..pixels.len()).map(|pe| letter(pe).map_or('.', |(letter, _)| letter)).collect();
    Ok((letters.chunks(cols).map(String::from_iter).collect(), outcome.cycles))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (rows, cycles) = labelled()?;
    println!("{}\n{cycles} cycles", rows.join("\n"));
    Ok(())
}

#[test]
fn a_spiral_and_a_ring_are_one_part_each() {
    let want = [
        "aaaaaaa..bb.cccc",
        "......a..bb.c..c",
        "aaaaa.a.....c..c",
        "a...a.a.ddd.cccc",
        "a.aaa.a..d......",
        "a.....a..d..e.f.",
        "aaaaaaa.ddd..g..",
    ];
    assert_eq!(labelled().unwrap().0, want);
}
