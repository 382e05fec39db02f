//! The planes in memory, cut into tiles of 16x16 PEs.
//!
//! A tile keeps all its planes together, each in row-major order and in lanes of the word's own width. A batch
//! runs on one tile after another, so the planes that it works on stay in the first-level cache.

mod bus;
mod kernels;
mod links;
mod vector;
mod word;

use meshwright_isa::{Axis, Machine};
use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use crate::Breach;
use crate::batch::{Batch, Passage, Slot};
use vector::{Lanes, Simd};
use word::Word;

pub(crate) const SIDE_BITS: u32 = 4;
pub(crate) const SIDE: usize = 1 << SIDE_BITS;
const LANES: usize = SIDE * SIDE;

/// Steps times tiles below which waking other threads costs more than it saves.
const WORTH_SHARING: usize = 4096;

/// The planes, whatever the word size. Words go in and out in row-major order.
pub(crate) trait Store: Send {
    /// Grows to `slots` planes and runs `batch`. Gives its first breach.
    fn run(&mut self, batch: &Batch, slots: usize) -> Option<Breach>;
    fn load(&mut self, slot: Slot, words: &[u32]);
    fn read(&self, slot: Slot) -> Vec<u32>;
    fn any(&self, slot: Slot) -> bool;
}

fn tiles_along(side: u32) -> usize {
    (side as usize).div_ceil(SIDE)
}

pub(crate) fn plane_bytes(machine: &Machine) -> u64 {
    (tiles_along(machine.rows) * tiles_along(machine.cols) * LANES) as u64 * u64::from(machine.word_bits / 8)
}

/// Planes of zeros, with address space for `expected` of them.
pub(crate) fn store(machine: &Machine, expected: usize, threads: usize) -> Box<dyn Store> {
    match machine.word_bits {
        8 => Box::new(Tiles::<u8>::new(machine, expected, threads)),
        16 => Box::new(Tiles::<u16>::new(machine, expected, threads)),
        _ => Box::new(Tiles::<u32>::new(machine, expected, threads)),
    }
}

struct Tile<W> {
    planes: Vec<Lanes<W>>,
    /// The row, column and index of its first PE.
    row: u32,
    col: u32,
    index: u32,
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
    pool: Option<ThreadPool>,
}

impl<W: Word> Tiles<W> {
    fn new(machine: &Machine, expected: usize, threads: usize) -> Self {
        let shape = machine.shape();
        let starts = |side: u32| (0..side).step_by(SIDE);
        let tile =
            |row, col| Tile { planes: Vec::with_capacity(expected), row, col, index: shape.index(row, col) };
        let tiles: Vec<_> = starts(machine.rows)
            .flat_map(|row| starts(machine.cols).map(move |col| tile(row, col)))
            .collect();
        let along: [_; SIDE] = std::array::from_fn(|k| (shape.index(k as u32, 0), shape.index(0, k as u32)));
        let index_in_tile = Lanes(std::array::from_fn(|lane| along[lane / SIDE].0 | along[lane % SIDE].1));
        let context = Context { simd: Simd::detect(), index_in_tile };
        Tiles { machine: *machine, context, pool: pool(threads, tiles.len()), tiles }
    }

    /// For each row of PEs in `tile`: its lanes, and its place in a row-major plane.
    fn lines(
        machine: &Machine,
        tile: &Tile<W>,
    ) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> + use<W> {
        let (row, col, cols) = (tile.row as usize, tile.col as usize, machine.cols as usize);
        let (height, width) = (SIDE.min(machine.rows as usize - row), SIDE.min(cols - col));
        (0..height).map(move |line| {
            let start = (row + line) * cols + col;
            (line * SIDE, start..start + width)
        })
    }
}

/// Threads for a mesh of this many tiles, if it gains from them. Without any, the caller does all the work.
fn pool(threads: usize, tiles: usize) -> Option<ThreadPool> {
    const TILES_PER_THREAD: usize = 8;
    let useful = tiles / TILES_PER_THREAD;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if useful > 1 && threads == 0 { cores() } else { threads }.min(useful);
    (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten()
}

impl<W: Word> Store for Tiles<W> {
    fn run(&mut self, batch: &Batch, slots: usize) -> Option<Breach> {
        if self.tiles[0].planes.len() < slots {
            self.tiles.iter_mut().for_each(|tile| tile.planes.resize(slots, Lanes::zeros()));
        }
        let work = (batch.steps.len() + batch.crossings.len()) * self.tiles.len();
        let context = &self.context;
        match &mut self.tiles[..] {
            _ if work == 0 => return None,
            [only] => return run_strip(context, batch, &mut [only]),
            _ => {}
        }
        let (down, across) = (tiles_along(self.machine.rows), tiles_along(self.machine.cols));
        let mut tiles: Vec<&mut Tile<W>> = Vec::with_capacity(self.tiles.len());
        let length = if batch.axis == Axis::Row {
            tiles.extend(&mut self.tiles);
            across
        } else {
            let mut rows: Vec<_> = self.tiles.chunks_mut(across).map(|row| row.iter_mut()).collect();
            (0..across).for_each(|_| tiles.extend(rows.iter_mut().flat_map(Iterator::next)));
            down
        };
        let run = |strip: &mut [&mut Tile<W>]| run_strip(context, batch, strip);
        let order = |breach: &Breach| (breach.cycle, breach.line());
        match self.pool.as_ref().filter(|_| work >= WORTH_SHARING) {
            Some(pool) => pool.install(|| tiles.par_chunks_mut(length).filter_map(run).min_by_key(order)),
            None => tiles.chunks_mut(length).filter_map(run).min_by_key(order),
        }
    }

    fn load(&mut self, slot: Slot, words: &[u32]) {
        for tile in &mut self.tiles {
            let lines = Self::lines(&self.machine, tile);
            let plane = &mut tile.planes[slot.index()];
            *plane = Lanes::zeros();
            for (lane, place) in lines {
                plane.0[lane..].iter_mut().zip(&words[place]).for_each(|(lane, &word)| *lane = W::cut(word));
            }
        }
    }

    fn read(&self, slot: Slot) -> Vec<u32> {
        let mut words = vec![0; self.machine.pes()];
        for tile in &self.tiles {
            let Some(plane) = tile.planes.get(slot.index()) else { break };
            for (lane, place) in Self::lines(&self.machine, tile) {
                words[place].iter_mut().zip(&plane.0[lane..]).for_each(|(word, &lane)| *word = lane.into());
            }
        }
        words
    }

    fn any(&self, slot: Slot) -> bool {
        self.tiles.iter().any(|tile| self.context.simd.any(|lane| tile.planes[slot.index()].0[lane]))
    }
}

/// Runs all of `batch` on one row or column of tiles, up to the first breach.
fn run_strip<W: Word>(context: &Context, batch: &Batch, strip: &mut [&mut Tile<W>]) -> Option<Breach> {
    let mut done = 0;
    let mut run_steps = |strip: &mut [&mut Tile<W>], until: usize| {
        if done < until {
            strip.iter_mut().for_each(|tile| kernels::run(context, tile, &batch.steps[done..until]));
        }
        done = until;
    };
    let mut scratch = Vec::new();
    for crossing in &batch.crossings {
        run_steps(strip, crossing.after);
        match &crossing.passage {
            Passage::Swap(bit) => links::swap(context.simd, strip, crossing, *bit),
            Passage::Shift(by) => links::shift(context.simd, strip, batch.axis, crossing, *by),
            Passage::Bus(use_of_bus) => {
                bus::carry(context.simd, strip, batch.axis, crossing, use_of_bus, &mut scratch);
                if let Some(breach) = bus::check(context.simd, strip, batch.axis, crossing, use_of_bus) {
                    return Some(breach);
                }
            }
        }
    }
    run_steps(strip, batch.steps.len());
    None
}
