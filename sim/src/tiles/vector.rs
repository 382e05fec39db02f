//! Loops over a tile's lanes, compiled once for each vector unit and chosen at run time.

use std::sync::OnceLock;
use std::sync::atomic::{Ordering, compiler_fence};

use super::word::Word;

/// Keeps each line of a loop in vectors of its own. Left alone, the compiler takes a lane from each of several
/// lines, with gathers and scatters that are twenty times as slow. This emits no instruction.
#[inline(always)]
pub(super) fn line_by_line() {
    compiler_fence(Ordering::SeqCst);
}

/// One plane of one tile, aligned for the widest vectors.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Square<W, const N: usize>(pub [[W; N]; N]);

impl<W: Word, const N: usize> Square<W, N> {
    pub const ZEROS: Self = Square([[W::ZERO; N]; N]);
}

/// A line from each lane's number. Unlike `from_fn` it is always inlined, and so compiled for the vector unit.
#[inline(always)]
pub(super) fn lanes<W: Word, const N: usize>(mut word: impl FnMut(usize) -> W) -> [W; N] {
    let (mut line, mut col) = ([W::ZERO; N], 0);
    while col < N {
        line[col] = word(col);
        col += 1;
    }
    line
}

#[inline(always)]
pub(super) fn or<W: Word, const N: usize>(a: [W; N], b: [W; N]) -> [W; N] {
    lanes(|col| a[col] | b[col])
}

#[inline(always)]
pub(super) fn is_zero<W: Word, const N: usize>(line: [W; N]) -> bool {
    W::is_zero(line)
}

/// Each lane takes the word of the lane whose number differs by `APART`, a power of two.
#[inline(always)]
pub(super) fn swapped<W: Word, const N: usize, const APART: usize>(line: [W; N]) -> [W; N] {
    lanes(|col| line[(col ^ APART) % N])
}

#[derive(Clone, Copy)]
enum Level {
    /// What the target always has: SSE2 on x86-64, NEON on AArch64.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// Proof that this processor has a vector unit: only [`Simd::detect`] makes one.
#[derive(Clone, Copy)]
pub(super) struct Simd(Level);

impl Simd {
    /// The widest unit, unless `MESHWRIGHT_VECTORS` holds the model to `avx2` or `baseline`.
    pub fn detect() -> Simd {
        static FOUND: OnceLock<Simd> = OnceLock::new();
        *FOUND.get_or_init(|| Simd(Level::widest(&std::env::var("MESHWRIGHT_VECTORS").unwrap_or_default())))
    }

    /// Calls `work`, which must be inlined, in a function compiled for the vector unit.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn with<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Baseline => baseline(work),
            // SAFETY: `widest` found AVX2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2(work) },
            // SAFETY: `widest` found these four parts of AVX-512.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512(work) },
        }
    }
}

impl Level {
    fn widest(limit: &str) -> Level {
        if limit == "baseline" {
            return Level::Baseline;
        }
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if limit != "avx2" && has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl")
            {
                return Level::Avx512;
            } else if has!("avx2") {
                return Level::Avx2;
            }
        }
        Level::Baseline
    }
}

#[inline(never)]
fn baseline<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
fn avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}
