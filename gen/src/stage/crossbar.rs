//! The PRAM's crossbar: any PE reaches any other in O(1). It takes no fold.

use meshwright_isa::{Feature, Op as MachineOp, timing::BUS_CYCLES};

use super::mesh::{dimensions, pes};
use super::target::{machine, require, require_feature};
use super::{Bool, Int, Maybe, Packed, Record, bus::deliver};
use crate::ir::Wide;

/// What sends one number through the crossbar, from or to the PE with index `target`.
fn carrier(op: MachineOp, takes_part: Bool, target: Int) -> impl Fn(Int) -> Int {
    require_feature(Feature::Crossbar, &format!("`{}` is used", op.spec().mnemonic));
    require(machine().fold == 1, "the crossbar needs a PE for each virtual PE", "use --fold 1");
    let (word_bits, takes_part) = (machine().word_bits, takes_part & target.ge(0) & target.lt(pes() as u32));
    let words = (0..dimensions().div_ceil(word_bits)).rev().map(|k| target.bits(k * word_bits, word_bits));
    let others: Vec<Int> = [takes_part.into()].into_iter().chain(words).collect();
    move |part| Int::compute(Wide::EachWord(op), &[&[part], &others[..]].concat(), part.range().with_zero())
}

/// The record of the PE whose index is `from`. Many PEs may read from one, unless the machine is `erew`.
///
/// A PE whose `from` is no index, such as -1, reads from none, and gets a record that means nothing.
pub fn fetch<R: Record>(record: &R, from: Int) -> R {
    let carry = carrier(MachineOp::Fetch, true.into(), from);
    Packed::new(record, BUS_CYCLES as usize).map(&mut |part| carry(part)).unpack()
}

/// Sends each present record to the PE whose index is `to`, if there is one. No two may go to the same.
pub fn store<R: Record>(record: &Maybe<R>, to: Int) -> Maybe<R> {
    deliver(record, carrier(MachineOp::Store, record.present, to))
}
