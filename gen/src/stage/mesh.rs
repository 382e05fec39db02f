//! Where a PE is, and its links to the others. With a fold, all of this is about the virtual PEs.

use meshwright_isa::{Axis, Feature, Machine, Op as MachineOp};

use super::target::{machine, require, require_feature};
use super::{Bool, Int, Packed, Record, Scalar, banks, choose, tracer::with};
use crate::Range;
use crate::ir::{Class, Op, Wide};

/// How many PEs there are, not counting any above the base.
pub fn pes() -> usize {
    machine().virtual_pes()
}

/// How many bits an [`index`] has. A block of this level is the whole mesh.
pub fn dimensions() -> u32 {
    machine().shape().dimensions() + machine().fold.ilog2()
}

/// The bits of the index that change along `axis`.
pub fn axis_mask(axis: Axis) -> u32 {
    let (shape, folded) = (machine().shape(), machine().fold.ilog2());
    let axis_of = |dimension: u32| match dimension.checked_sub(folded) {
        Some(wired) => shape.dimension(wired).map(|(axis, _)| axis),
        None => Some(if (folded - dimension).is_multiple_of(2) { Axis::Row } else { Axis::Col }),
    };
    (0..dimensions())
        .filter(|&dimension| axis_of(dimension) == Some(axis))
        .map(|dimension| 1 << dimension)
        .sum()
}

/// How many rows and columns of PEs there are.
pub fn grid() -> (u32, u32) {
    let Machine { rows, cols, fold, .. } = machine();
    (rows << fold.ilog2().div_ceil(2), cols << (fold.ilog2() / 2))
}

/// The PE's number in shuffled row-major order. The PEs whose indices agree from bit k up form a rectangle,
/// which the movements call a block of level k.
pub fn index() -> Int {
    let wired =
        Int::compute(Wide::Identity(MachineOp::Index), &[], Range::unsigned(machine().shape().dimensions()));
    wired << banks::levels() | banks::number()
}

fn coordinate(axis: Axis, op: MachineOp, count: u32) -> Int {
    if machine().fold == 1 {
        return Int::compute(Wide::Identity(op), &[], Range::new(0, count - 1));
    }
    let mask = axis_mask(axis);
    let bits = (0..dimensions()).filter(|dimension| mask >> dimension & 1 == 1).zip(0..);
    bits.fold(Int::from(0), |sum, (dimension, place)| sum | index().bits(dimension, 1) << place)
}

/// The PE's row, from 0 at the top.
pub fn row() -> Int {
    coordinate(Axis::Col, MachineOp::Row, grid().0)
}

/// The PE's column, from 0 at the left.
pub fn col() -> Int {
    coordinate(Axis::Row, MachineOp::Col, grid().1)
}

/// Whether bit `dimension` of the index is set: whether the PE is in the upper half of its block of level
/// `dimension + 1`.
pub fn side(dimension: impl Into<Scalar>) -> Bool {
    let dimension = dimension.into();
    let (folded, (least, greatest)) = (banks::levels(), dimension.bounds());
    if folded > 0 && least < folded.into() {
        return if greatest < folded.into() { banks::number() } else { index() }.bit(dimension);
    }
    let dimension = dimension - folded;
    let read = Op::Word(MachineOp::Side);
    Bool::from_bit(Int(with(|tracer| tracer.compute(read, Class::Pe, &[dimension.0], Range::unsigned(1)))))
}

/// Those of an exchange, on average over the dimensions from `least` to `greatest`.
pub fn cycles_per_word(least: i64, greatest: i64) -> usize {
    let machine = machine();
    let hops = |dimension: i64| {
        let wired = u32::try_from(dimension).ok()?.checked_sub(machine.fold.ilog2())?;
        Some(1 << machine.shape().dimension(wired).filter(|_| machine.network.has(Feature::Links))?.1)
    };
    let dimensions = least..=greatest.clamp(least, least + 32);
    let within_pe = |dimension: i64| usize::from(dimension >= machine.fold.ilog2().into());
    1 + dimensions.clone().map(|dimension| hops(dimension).unwrap_or(within_pe(dimension))).sum::<usize>()
        / dimensions.count()
}

/// The record of the PE whose index differs in bit `dimension`.
///
/// On a mesh each word takes about 2^(dimension / 2) cycles, and on a hypercube or PRAM one hop. The record is
/// packed into as few words as its bits need where that saves time.
pub fn exchange<R: Record>(dimension: impl Into<Scalar>, record: &R) -> R {
    let dimension = dimension.into();
    let (least, greatest) = dimension.bounds();
    exchange_words(dimension, &Packed::new(record, cycles_per_word(least, greatest))).unpack()
}

/// [`exchange`], field by field.
pub fn exchange_words<R: Record>(dimension: Scalar, record: &R) -> R {
    let (folded, (least, greatest)) = (i64::from(banks::levels()), dimension.bounds());
    let help = "give --mesh sides that are powers of two";
    require(machine().shape().is_full(), "`exchange` needs a partner for every PE", help);
    let within =
        || banks::peek(record, Scalar::from(1) << dimension.between(least.max(0), greatest.min(folded - 1)));
    let across = || {
        require_feature(Feature::Exchange, "`exchange` is used");
        let wired = Int::from(dimension - folded as u32);
        record.map(&mut |field| Int::compute(Wide::EachWord(MachineOp::Xchg), &[field, wired], field.range()))
    };
    if folded == 0 { across() } else { choose(dimension.lt(folded as u32), within, across) }
}

/// A way across the mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards row 0.
    North,
    /// Away from row 0.
    South,
    /// Towards column 0.
    West,
    /// Away from column 0.
    East,
}

/// The record of the PE `hops` away in `direction`, and 0 throughout past the edge. It takes no fold.
pub fn neighbour<R: Record>(direction: Direction, hops: impl Into<Scalar>, record: &R) -> R {
    let hops = hops.into();
    let (fewest, most) = hops.bounds();
    require_feature(Feature::Links, "`neighbour` is used");
    with(|tracer| {
        tracer.require(
            tracer.machine.fold == 1,
            "`neighbour` needs a PE for each virtual PE",
            "use --fold 1",
        );
        if fewest < 0 || most >= Machine::MAX_SIDE.into() {
            tracer
                .misuse(&format!("`neighbour` is given {fewest}..={most} hops"), "keep them from 0 to 1023");
        }
    });
    let op = match direction {
        Direction::North => MachineOp::GetN,
        Direction::South => MachineOp::GetS,
        Direction::West => MachineOp::GetW,
        Direction::East => MachineOp::GetE,
    };
    record
        .map(&mut |field| Int::compute(Wide::EachWord(op), &[field, hops.into()], field.range().with_zero()))
}

/// How many links the PE is above the base.
pub fn height() -> Int {
    Int::compute(Wide::Identity(MachineOp::Height), &[], Range::new(0, machine().height()))
}

/// The record of the PE's `parent` or `child`, as `op` and `which` name it; with none, 0 throughout. Under a
/// fold, each bank has a tree of its own.
pub fn relative<R: Record>(op: MachineOp, which: Scalar, record: &R) -> R {
    record
        .map(&mut |field| Int::compute(Wide::EachWord(op), &[field, which.into()], field.range().with_zero()))
}
