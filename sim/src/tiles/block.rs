//! Runs a batch on one block of tiles.

use meshwright_isa::Axis;

use super::ragged_bus::Sweep;
use super::tile::Tile;
use super::{Context, aligned_bus, bus_rules, kernels, links, ragged_bus, word::Word};
use crate::Breach;
use crate::batch::{Batch, Bus, BusRule, Crossing, Passage, Segments, Step};

/// Runs all of `batch` on a rectangle of tiles in row-major order, up to the first breach.
pub(super) fn run<W: Word, const N: usize>(
    context: &Context<N>,
    batch: &Batch,
    planes: usize,
    block: &mut [&mut Tile<W, N>],
) -> Option<Breach> {
    block.iter_mut().for_each(|tile| tile.grow(planes));
    let by_rows: Vec<&Tile<W, N>> = block.iter().map(|tile| &**tile).collect();
    let across = by_rows.iter().take_while(|tile| tile.row == by_rows[0].row).count();
    let by_cols: Vec<_> =
        (0..across).flat_map(|col| by_rows[col..].iter().copied().step_by(across)).collect();
    let (mut done, mut sweeps) = (0, Vec::new());
    for crossing in &batch.crossings {
        let steps = &batch.steps[std::mem::replace(&mut done, crossing.after)..crossing.after];
        let mut strips = match crossing.axis {
            Axis::Row => by_rows.chunks(across),
            Axis::Col => by_cols.chunks(by_cols.len() / across),
        };
        let breach = run_steps(context, &by_rows, steps, &batch.buses)
            .or_else(|| strips.find_map(|strip| cross(context, strip, crossing, &batch.buses, &mut sweeps)));
        if breach.is_some() {
            return breach;
        }
    }
    run_steps(context, &by_rows, &batch.steps[done..], &batch.buses)
}

fn run_steps<W: Word, const N: usize>(
    context: &Context<N>,
    block: &[&Tile<W, N>],
    steps: &[Step],
    buses: &[Bus],
) -> Option<Breach> {
    if steps.is_empty() {
        return None;
    }
    let breaches = block.iter().filter_map(|tile| {
        let bus = context.simd.with(
            #[inline(always)]
            || kernels::run(context, tile, steps, buses),
        )?;
        Some(bus_rules::breach(&[tile], bus))
    });
    breaches.min_by_key(Breach::order)
}

fn cross<W: Word, const N: usize>(
    context: &Context<N>,
    strip: &[&Tile<W, N>],
    crossing: &Crossing,
    buses: &[Bus],
    sweeps: &mut Vec<Sweep<W, N>>,
) -> Option<Breach> {
    let simd = context.simd;
    let bus = match crossing.passage {
        Passage::Swap(bit) => {
            simd.with(
                #[inline(always)]
                || links::swap(strip, crossing, bit),
            );
            return None;
        }
        Passage::Shift(by) => {
            simd.with(
                #[inline(always)]
                || links::shift(strip, crossing, by),
            );
            return None;
        }
        Passage::Bus(number) => &buses[number],
    };
    let keeps_the_rule = match bus.segments {
        Segments::Aligned(bits) => simd.with(
            #[inline(always)]
            || {
                if bus.rule == BusRule::One && bus_rules::has_two_writers(strip, bus) {
                    return false;
                }
                for segment in strip.chunks(1 << bits.saturating_sub(N.ilog2())) {
                    if !aligned_bus::carry(segment, bus, bits) {
                        return false;
                    }
                }
                true
            },
        ),
        Segments::Ragged(switches) => simd.with(
            #[inline(always)]
            || ragged_bus::carry(strip, bus, switches, sweeps),
        ),
    };
    (!keeps_the_rule).then(|| bus_rules::breach(strip, bus))
}
