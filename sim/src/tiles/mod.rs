//! The planes in memory, cut into tiles of 16x16 PEs.
//!
//! A tile keeps all its planes together, each in row-major order and in lanes of the word's own width. A batch
//! runs on one block of tiles after another, so that the block stays in the second-level cache; and between two
//! crossings on one tile after another, so that the tile stays in the first.

mod bus;
mod bus_rules;
mod kernels;
mod links;
mod tile;
mod vector;
mod word;

use std::{ops::Range, sync::Arc};

use meshwright_isa::{Axis, Machine};
use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use crate::Breach;
use crate::batch::{Batch, Counts, Crossing, Extent, Passage, Slot};
use tile::Tile;
use vector::{Lanes, Simd};
use word::Word;

pub(crate) const SIDE_BITS: u32 = 4;
pub(crate) const SIDE: usize = 1 << SIDE_BITS;
const LANES: usize = SIDE * SIDE;

/// Steps times tiles below which waking other threads costs more than it saves.
const WORTH_SHARING: usize = 2048;

/// The bytes of one plane of a block whose few dozen busy planes fit the second-level cache.
const BLOCK_BYTES: usize = 16 << 10;

/// The planes, whatever the word size. Words go in and out in row-major order.
pub(crate) trait Store: Send {
    /// Grows to `counts` planes and runs `batch`. Gives its first breach.
    fn run(&mut self, batch: &Batch, counts: Counts) -> Option<Breach>;
    fn load(&mut self, slot: Slot, words: &[u32], counts: Counts);
    fn read(&self, slot: Slot) -> Vec<u32>;
    /// Whether a truth holds in any lane.
    fn any(&self, slot: Slot) -> bool;
    /// The most tiles that a block should have, if there is a choice.
    fn largest_block(&self) -> usize;
    fn pool(&self) -> Option<Arc<ThreadPool>>;
}

/// The tiles of the whole mesh.
pub(crate) fn extent(machine: &Machine) -> Extent {
    Extent { down: (machine.rows as usize).div_ceil(SIDE), across: (machine.cols as usize).div_ceil(SIDE) }
}

pub(crate) fn bytes(machine: &Machine, counts: Counts) -> u64 {
    let per_lane = counts.words * machine.word_bits as usize / 8 + counts.truths;
    (extent(machine).tiles() * LANES) as u64 * per_lane as u64
}

/// Planes of zeros, with address space for `expected` of them.
pub(crate) fn store(machine: &Machine, expected: usize, threads: usize) -> Box<dyn Store> {
    match machine.word_bits {
        8 => Box::new(Tiles::<u8>::new(machine, expected, threads)),
        16 => Box::new(Tiles::<u16>::new(machine, expected, threads)),
        _ => Box::new(Tiles::<u32>::new(machine, expected, threads)),
    }
}

/// What every tile needs to know.
struct Context {
    simd: Simd,
    /// For each lane, its PE's index less that of the tile's first.
    index_in_tile: Lanes<u32>,
}

struct Tiles<W> {
    machine: Machine,
    context: Context,
    /// In row-major order.
    tiles: Vec<Tile<W>>,
    pool: Option<Arc<ThreadPool>>,
}

impl<W: Word> Tiles<W> {
    fn new(machine: &Machine, expected: usize, threads: usize) -> Self {
        let shape = machine.shape();
        let starts = |side: u32| (0..side).step_by(SIDE);
        let tile = |row, col| Tile::new(row, col, shape.index(row, col), expected);
        let tiles: Vec<_> = starts(machine.rows)
            .flat_map(|row| starts(machine.cols).map(move |col| tile(row, col)))
            .collect();
        let along: [_; SIDE] = std::array::from_fn(|k| (shape.index(k as u32, 0), shape.index(0, k as u32)));
        let index_in_tile = Lanes(std::array::from_fn(|lane| along[lane / SIDE].0 | along[lane % SIDE].1));
        let context = Context { simd: Simd::detect(), index_in_tile };
        Tiles { machine: *machine, context, pool: pool(threads, tiles.len()).map(Arc::new), tiles }
    }
}

/// For each row of PEs in `tile`: its first lane, and its place in a row-major plane.
fn lines<W>(machine: &Machine, tile: &Tile<W>) -> impl Iterator<Item = (usize, Range<usize>)> + use<W> {
    let (row, col, cols) = (tile.row as usize, tile.col as usize, machine.cols as usize);
    let (height, width) = (SIDE.min(machine.rows as usize - row), SIDE.min(cols - col));
    (0..height).map(move |line| {
        let start = (row + line) * cols + col;
        (line * SIDE, start..start + width)
    })
}

/// Threads for a mesh of this many tiles, if it gains from them. Without any, the caller does all the work.
fn pool(threads: usize, tiles: usize) -> Option<ThreadPool> {
    const TILES_PER_THREAD: usize = 16;
    let useful = tiles / TILES_PER_THREAD;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if useful > 1 && threads == 0 { cores() } else { threads }.min(useful);
    (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten()
}

impl<W: Word> Store for Tiles<W> {
    fn run(&mut self, batch: &Batch, counts: Counts) -> Option<Breach> {
        let (context, mesh) = (&self.context, extent(&self.machine));
        if let [only] = &mut self.tiles[..] {
            return run_block(context, batch, counts, &mut [only]);
        }
        let Extent { down, across } = batch.block;
        let mut tiles = Vec::with_capacity(mesh.tiles());
        let mut rows: Vec<_> = self.tiles.chunks_mut(mesh.across).map(|row| row.iter_mut()).collect();
        let mut sizes = Vec::new();
        for band in rows.chunks_mut(down) {
            while band[0].len() > 0 {
                sizes.push(band.len() * across.min(band[0].len()));
                band.iter_mut().for_each(|row| tiles.extend(row.take(across)));
            }
        }
        let mut rest = &mut tiles[..];
        let blocks: Vec<_> = sizes.into_iter().filter_map(|size| rest.split_off_mut(..size)).collect();

        let run = |block: &mut [&mut Tile<W>]| run_block(context, batch, counts, block);
        let order = |breach: &Breach| (breach.cycle, breach.line());
        let work = (batch.steps.len() + batch.crossings.len()) * mesh.tiles();
        match self.pool.as_ref().filter(|_| work >= WORTH_SHARING) {
            Some(pool) => pool.install(|| blocks.into_par_iter().filter_map(run).min_by_key(order)),
            None => blocks.into_iter().filter_map(run).min_by_key(order),
        }
    }

    fn load(&mut self, slot: Slot, words: &[u32], counts: Counts) {
        for tile in &mut self.tiles {
            tile.grow(counts);
            let lines = lines(&self.machine, tile);
            let plane = tile.plane_mut(slot);
            *plane = Lanes::zeros();
            for (lane, place) in lines {
                plane.0[lane..].iter_mut().zip(&words[place]).for_each(|(lane, &word)| *lane = W::cut(word));
            }
        }
    }

    fn read(&self, slot: Slot) -> Vec<u32> {
        fn widen<T: Word>(words: &mut [u32], lanes: &[T]) {
            words.iter_mut().zip(lanes).for_each(|(word, &lane)| *word = lane.into());
        }
        let mut words = vec![0; self.machine.pes()];
        for tile in &self.tiles {
            for (lane, place) in lines(&self.machine, tile) {
                if slot.is_truth() {
                    widen(&mut words[place], &tile.truth(slot).0[lane..]);
                } else {
                    widen(&mut words[place], &tile.plane(slot).0[lane..]);
                }
            }
        }
        words
    }

    fn any(&self, slot: Slot) -> bool {
        let mut truths = self.tiles.iter().map(|tile| tile.truth(slot));
        truths.any(|truth| self.context.simd.any(move |lane| truth.0[lane]))
    }

    fn largest_block(&self) -> usize {
        let threads = self.pool.as_ref().map_or(1, |pool| pool.current_num_threads());
        (BLOCK_BYTES / size_of::<Lanes<W>>()).min(self.tiles.len() / threads)
    }

    fn pool(&self) -> Option<Arc<ThreadPool>> {
        self.pool.clone()
    }
}

/// Runs all of `batch` on a rectangle of tiles in row-major order, up to the first breach.
fn run_block<W: Word>(
    context: &Context,
    batch: &Batch,
    counts: Counts,
    block: &mut [&mut Tile<W>],
) -> Option<Breach> {
    block.iter_mut().for_each(|tile| tile.grow(counts));
    let across = block.iter().take_while(|tile| tile.row == block[0].row).count();
    let mut done = 0;
    let mut run_steps = |block: &mut [&mut Tile<W>], until: usize| {
        if done < until {
            block.iter_mut().for_each(|tile| kernels::run(context, tile, &batch.steps[done..until]));
        }
        done = until;
    };
    let mut scratch = bus::Scratch::new();
    for crossing in &batch.crossings {
        run_steps(block, crossing.after);
        let mut cross = |strip: &mut [&mut Tile<W>]| cross(context.simd, strip, crossing, &mut scratch);
        let breach = match crossing.axis {
            Axis::Row => block.chunks_mut(across).find_map(cross),
            Axis::Col if across == 1 => cross(block),
            Axis::Col => (0..across).find_map(|col| {
                cross(
                    &mut block[col..].iter_mut().step_by(across).map(|tile| &mut **tile).collect::<Vec<_>>(),
                )
            }),
        };
        if breach.is_some() {
            return breach;
        }
    }
    run_steps(block, batch.steps.len());
    None
}

fn cross<W: Word>(
    simd: Simd,
    strip: &mut [&mut Tile<W>],
    crossing: &Crossing,
    scratch: &mut bus::Scratch<W>,
) -> Option<Breach> {
    match &crossing.passage {
        Passage::Swap(bit) => links::swap(simd, strip, crossing, *bit),
        Passage::Shift(by) => links::shift(simd, strip, crossing, *by),
        Passage::Bus(use_of_bus) => {
            bus::carry(simd, strip, crossing, use_of_bus, scratch);
            return bus_rules::check(simd, strip, crossing, use_of_bus);
        }
    }
    None
}
