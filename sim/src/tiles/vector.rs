//! Loops over a tile's lanes, compiled once for each vector unit and chosen at run time.

use std::sync::atomic::{Ordering, compiler_fence};

use super::{LANES, SIDE, word::Word};

/// One row of a tile.
pub(super) type Line<W> = [W; SIDE];

/// Keeps each line of a loop in vectors of its own. Left alone, the compiler takes a lane from each of several
/// lines, with gathers and scatters that are twenty times as slow. This emits no instruction.
#[inline(always)]
pub(super) fn line_by_line() {
    compiler_fence(Ordering::SeqCst);
}

/// One plane of one tile, aligned for the widest vectors.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes<W>(pub [W; LANES]);

impl<W: Word> Lanes<W> {
    #[inline(always)]
    pub fn zeros() -> Self {
        Lanes([W::ZERO; LANES])
    }

    #[inline(always)]
    pub fn line(&self, line: usize) -> &Line<W> {
        &self.0.as_chunks().0[line % SIDE]
    }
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
    pub fn detect() -> Simd {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl") {
                return Simd(Level::Avx512);
            } else if has!("avx2") {
                return Simd(Level::Avx2);
            }
        }
        Simd(Level::Baseline)
    }

    /// Calls `work`, which must be inlined, in a function compiled for the vector unit. As that function's
    /// argument, `out` is known to overlap nothing that `work` reads, so its loops need no check for that.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn with<T: ?Sized, R>(self, out: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
        match self.0 {
            Level::Baseline => baseline(out, work),
            // SAFETY: `detect` found AVX2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2(out, work) },
            // SAFETY: `detect` found these four parts of AVX-512.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512(out, work) },
        }
    }

    /// Sets every lane from its number.
    #[inline(always)]
    pub fn fill<W: Word>(self, out: &mut Lanes<W>, word: impl Fn(usize) -> W) {
        self.with(
            out,
            #[inline(always)]
            move |out| {
                for lane in 0..LANES {
                    out.0[lane] = word(lane);
                }
            },
        );
    }

    /// Sets every line from its number.
    #[inline(always)]
    pub fn fill_lines<W: Word>(self, out: &mut Lanes<W>, words: impl Fn(usize) -> Line<W>) {
        self.with(
            out,
            #[inline(always)]
            move |out| {
                for line in 0..SIDE {
                    out.0.as_chunks_mut().0[line] = words(line);
                    line_by_line();
                }
            },
        );
    }

    /// Whether any lane's word is not 0.
    #[inline(always)]
    pub fn any<W: Word>(self, word: impl Fn(usize) -> W) -> bool {
        self.with(
            &mut (),
            #[inline(always)]
            move |()| {
                let mut all = W::ZERO;
                for lane in 0..LANES {
                    all = all | word(lane);
                }
                all != W::ZERO
            },
        )
    }
}

#[inline(never)]
fn baseline<T: ?Sized, R>(out: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
    work(out)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2<T: ?Sized, R>(out: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
    work(out)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
fn avx512<T: ?Sized, R>(out: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
    work(out)
}
