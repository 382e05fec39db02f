//! The two ways to merge. A kernel that serves a method of each kind asks [`Merging::of`] which it is.

use meshwright_gen::movements::valiant::{self, Runs};
use meshwright_gen::movements::{offset, route, sort};
use meshwright_gen::{Int, Maybe, Record, Scalar, Var, record, select};
use meshwright_isa::Network;

use crate::{Method, setup::Setup};

/// The sort itself.
pub const VALIANT: &str = "valiant";
/// Atallah and Goodrich 1985, section 4.
pub const CRITICAL_POINTS: &str = "critical-points";
/// Atallah and Goodrich 1985, section 3.
pub const CASCADE: &str = "cascade";

impl Method {
    /// An algorithm for a PRAM that lets many PEs read from one.
    pub(crate) const fn on_pram(
        name: &'static str,
        kernel: fn(&Setup),
        bound: &'static str,
        source: &'static str,
    ) -> Method {
        Method {
            networks: &[Network::Pram],
            lacks: |machine| (machine.erew || machine.fold > 1).then_some("concurrent reads and no fold"),
            ..Method::general(name, kernel, bound, source)
        }
    }

    /// One that takes a merge of Valiant's at each level.
    pub(crate) const fn by_valiant(name: &'static str, kernel: fn(&Setup), source: &'static str) -> Method {
        Method::on_pram(name, kernel, "O(log n log log n)", source)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Merging {
    Bitonic,
    Valiant,
}

impl Merging {
    pub fn of(setup: &Setup) -> Merging {
        let is_valiant = [VALIANT, CRITICAL_POINTS, CASCADE].iter().any(|name| setup.is_method(name));
        if is_valiant { Merging::Valiant } else { Merging::Bitonic }
    }

    /// Sorts each block by the fields of `key`. Records with equal keys go in their own order, or stay in theirs.
    pub fn sort<K: Record, R: Record>(self, level: impl Into<Scalar>, key: &K, record: &R) -> (K, R) {
        let both = (key.clone(), record.clone());
        match self {
            Merging::Bitonic => sort(level, &both),
            Merging::Valiant => valiant::sort(level, joined(key), &both).1,
        }
    }

    /// Sends each record to place `home` of its block. Every place gets one.
    pub fn send_home<R: Record>(self, level: impl Into<Scalar>, home: Int, record: &R) -> R {
        match self {
            Merging::Bitonic => sort(level, &(home, record.clone())).1,
            Merging::Valiant => route(level, &Maybe::everywhere(record.clone()), home).value,
        }
    }
}

/// One number that orders as the record does.
pub fn joined<K: Record>(key: &K) -> Int {
    key.fields().into_iter().fold(Int::from(0), |high, field| (high << field.range().bits()) + field)
}

record! {
    /// The weights of other PEs of a block, combined.
    pub struct Lesser<W> {
        /// Those before the PE whose keys are at most its own.
        pub before: W,
        /// Those after it whose keys are less.
        pub after: W,
    }
}

/// Critical-point merging (Atallah and Goodrich 1985, section 4), in O(log n log log n).
///
/// The block is merge-sorted by `key`. Each record carries the weights of its run up to itself, so at a merge its
/// predecessor in the other run tells it all that it needs, and no level takes a scan. `combine` must be associative
/// and commutative.
#[track_caller]
pub fn lesser_weights<W: Record>(
    level: Scalar,
    key: Int,
    weight: &W,
    identity: &W,
    combine: impl Fn(&W, &W) -> W,
) -> Lesser<W> {
    let nothing = Lesser { before: identity.clone(), after: identity.clone() };
    let held = Var::new((key, offset(level), weight.clone(), nothing));
    valiant::each_level_unrolled(level, |stage| {
        let (runs, (key, home, so_far, Lesser { before, after })) = (Runs::halves(stage), held.get());
        let rank = runs.ranks(key);
        let heard = select(rank.eq(0), identity, &runs.read_other(&so_far, rank - 1));
        let found = Lesser {
            before: select(runs.is_second(), &combine(&before, &heard), &before),
            after: select(runs.is_second(), &after, &combine(&after, &heard)),
        };
        held.set(runs.merge(rank, &(key, home, combine(&so_far, &heard), found)));
    });
    let (_, home, _, found) = held.get();
    Merging::Valiant.send_home(level, home, &found)
}
