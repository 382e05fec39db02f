//! The planes in memory, cut into tiles of 16x16 PEs, or into one of 8x8 if that holds the mesh.
//!
//! A tile keeps all its planes together, each in row-major order and in lanes of the word's own width. A batch
//! runs on one block of tiles after another, so that the block stays in the second-level cache; and between two
//! crossings on one tile after another, so that the tile stays in the first.

mod aligned_bus;
mod block;
mod bus_rules;
mod kernels;
mod links;
mod ragged_bus;
mod segments;
mod tile;
mod truth;
mod vector;
mod word;

use std::{array::from_fn, ops::Range, sync::Arc};

use meshwright_isa::{Axis, Machine, Shape};
use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use crate::Breach;
use crate::batch::{Batch, Extent, Slot};
pub(crate) use segments::facing;
use tile::Tile;
use truth::Truth;
use vector::{Simd, Square, lanes};
use word::Word;

/// Steps times tiles below which waking other threads costs more than it saves.
const WORTH_SHARING: usize = 2048;

/// The bytes of one plane of a block whose few dozen busy planes fit the second-level cache.
const BLOCK_BYTES: usize = 16 << 10;

/// The planes, whatever the word size. Words go in and out in row-major order.
pub(crate) trait Store: Send {
    /// Grows to so many `planes` and runs `batch`. Gives its first breach.
    fn run(&mut self, batch: &Batch, planes: usize) -> Option<Breach>;
    fn load(&mut self, slot: Slot, words: &[u32], planes: usize);
    fn read(&self, slot: Slot) -> Vec<u32>;
    /// Whether a truth holds in any PE of the base.
    fn any(&self, slot: Slot) -> bool;
    /// The k for which `switches` cut each bus along `axis` into aligned runs of 2^k, if there is one.
    fn aligned_segments(&self, switches: Slot, axis: Axis) -> Option<u32>;
    /// The most tiles that a block should have, if there is a choice.
    fn largest_block(&self) -> usize;
    fn pool(&self) -> Option<Arc<ThreadPool>>;
}

/// How a grid of lanes is cut into tiles.
#[derive(Clone, Copy)]
pub(crate) struct Tiling {
    rows: u32,
    cols: u32,
    word_bits: u32,
    /// A tile's side is 2 to this power.
    pub side_bits: u32,
    pub extent: Extent,
}

impl Tiling {
    pub fn of(&Machine { rows, cols, word_bits, .. }: &Machine) -> Tiling {
        let side_bits = if rows.max(cols) <= 8 && word_bits > 8 { 3 } else { 4 };
        let [down, across] = [rows, cols].map(|side| side.div_ceil(1 << side_bits) as usize);
        Tiling { rows, cols, word_bits, side_bits, extent: Extent { down, across } }
    }

    pub fn lanes(&self) -> usize {
        (self.rows * self.cols) as usize
    }

    pub fn plane_bytes(&self) -> u64 {
        (self.extent.tiles() << (2 * self.side_bits)) as u64 * u64::from(self.word_bits / 8)
    }

    /// For each row of the grid in the tile that starts at `row` and `col`: its place in a row-major plane.
    fn lines(&self, row: u32, col: u32) -> impl Iterator<Item = Range<usize>> + use<> {
        let (side, cols) = (1 << self.side_bits, self.cols);
        let width = (cols - col).min(side) as usize;
        let starts = (row..self.rows.min(row + side)).map(move |row| (row * cols + col) as usize);
        starts.map(move |start| start..start + width)
    }
}

/// Planes of zeros, with address space for `expected` of them. The first `base_rows` are PEs of the base.
pub(crate) fn store(tiling: Tiling, base_rows: u32, expected: usize, threads: usize) -> Box<dyn Store> {
    let new = match (tiling.word_bits, tiling.side_bits) {
        (8, _) => Tiles::<u8, 16>::boxed,
        (16, 3) => Tiles::<u16, 8>::boxed,
        (16, _) => Tiles::<u16, 16>::boxed,
        (_, 3) => Tiles::<u32, 8>::boxed,
        _ => Tiles::<u32, 16>::boxed,
    };
    new(tiling, base_rows, expected, threads)
}

/// What every tile needs to know.
struct Context<const N: usize> {
    simd: Simd,
    /// What a PE's row within its tile adds to its index, and what its column does.
    index_of_row: [u32; N],
    index_of_col: [u32; N],
}

struct Tiles<W, const N: usize> {
    tiling: Tiling,
    context: Context<N>,
    /// In row-major order.
    tiles: Vec<Tile<W, N>>,
    pool: Option<Arc<ThreadPool>>,
}

impl<W: Word, const N: usize> Tiles<W, N> {
    fn boxed(tiling: Tiling, base_rows: u32, expected: usize, threads: usize) -> Box<dyn Store> {
        let shape = Shape::new(tiling.rows, tiling.cols);
        let tile = |row: u32, col: u32| {
            let below = |axis, first: u32, end: u32| Truth::along(axis, |place| first + (place as u32) < end);
            let present = below(Axis::Col, row, base_rows) & below(Axis::Row, col, tiling.cols);
            Tile::<W, N>::new([row, col, shape.index(row, col)], present, expected)
        };
        let starts = |side: u32| (0..side).step_by(N);
        let tiles: Vec<_> =
            starts(tiling.rows).flat_map(|row| starts(tiling.cols).map(move |col| tile(row, col))).collect();
        let context = Context {
            simd: Simd::detect(),
            index_of_row: from_fn(|row| shape.index(row as u32, 0)),
            index_of_col: from_fn(|col| shape.index(0, col as u32)),
        };
        Box::new(Tiles { tiling, context, pool: pool(threads, tiles.len()).map(Arc::new), tiles })
    }
}

/// Threads for a mesh of this many tiles, if it gains from them. Without any, the caller does all the work.
fn pool(threads: usize, tiles: usize) -> Option<ThreadPool> {
    const TILES_PER_THREAD: usize = 16;
    let useful = tiles / TILES_PER_THREAD;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if useful > 1 && threads == 0 { cores() } else { threads }.min(useful);
    (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten()
}

impl<W: Word, const N: usize> Store for Tiles<W, N> {
    fn run(&mut self, batch: &Batch, planes: usize) -> Option<Breach> {
        let (context, mesh) = (&self.context, self.tiling.extent);
        if let [only] = &mut self.tiles[..] {
            return block::run(context, batch, planes, &mut [only]);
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

        let run = |tiles: &mut [&mut Tile<W, N>]| block::run(context, batch, planes, tiles);
        let work = (batch.steps.len() + batch.crossings.len()) * mesh.tiles();
        match self.pool.as_ref().filter(|_| work >= WORTH_SHARING) {
            Some(pool) => pool.install(|| blocks.into_par_iter().filter_map(run).min_by_key(Breach::order)),
            None => blocks.into_iter().filter_map(run).min_by_key(Breach::order),
        }
    }

    fn load(&mut self, slot: Slot, words: &[u32], planes: usize) {
        for tile in &mut self.tiles {
            tile.grow(planes);
            tile.set_lines(slot, |_| [W::ZERO; N]);
            for (line, place) in tile.lines(slot).iter().zip(self.tiling.lines(tile.row, tile.col)) {
                let words = words.get(place).unwrap_or_default();
                line.set(lanes(|col| W::cut(words.get(col).copied().unwrap_or(0))));
            }
        }
    }

    fn read(&self, slot: Slot) -> Vec<u32> {
        let mut words = vec![0; self.tiling.lanes()];
        for tile in &self.tiles {
            for (row, place) in self.tiling.lines(tile.row, tile.col).enumerate() {
                words[place]
                    .iter_mut()
                    .zip(tile.words(slot, row))
                    .for_each(|(word, lane)| *word = lane.into());
            }
        }
        words
    }

    fn any(&self, slot: Slot) -> bool {
        self.tiles.iter().any(|tile| !(tile.truth(slot) & tile.truth(Slot::PRESENT)).is_none())
    }

    fn aligned_segments(&self, switches: Slot, axis: Axis) -> Option<u32> {
        self.context.simd.with(
            #[inline(always)]
            || segments::aligned(&self.tiling, &self.tiles, switches, axis),
        )
    }

    fn largest_block(&self) -> usize {
        let threads = self.pool.as_ref().map_or(1, |pool| pool.current_num_threads());
        (BLOCK_BYTES / size_of::<Square<W, N>>()).min(self.tiles.len() / threads)
    }

    fn pool(&self) -> Option<Arc<ThreadPool>> {
        self.pool.clone()
    }
}
