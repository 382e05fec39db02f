//! Movements through the PEs above the base (Miller and Stout 1988, III-A and III-B).
//!
//! Every block has a tree of its own. Words are ORed on their way up to its root, and copied on their way down.
//! In a mesh-of-trees they go through the trees of the block's rows, and then through those of its columns.

use meshwright_isa::{Feature, Network, Op};

use crate::stage::{height, relative, require_feature};
use crate::{Maybe, Packed, Record, Scalar, Var};
use crate::{choose, count_up, dimensions, exchange, if_uniform, machine, repeat, select};

/// Cycles of a hop in a loop: for the loop, and for each word.
const LOOP_CYCLES: usize = 4;
const HOP_CYCLES_PER_WORD: usize = 2;
const SET_UP_CYCLES: usize = 16;

pub(super) fn has_trees() -> bool {
    machine().network.has(Feature::Trees)
}

/// The dimensions that lie within a PE.
fn folded() -> u32 {
    machine().fold.ilog2()
}

fn wired_dimensions() -> i64 {
    machine().shape().dimensions().into()
}

fn or<R: Record>(one: &R, other: &R) -> R {
    one.zip(other, |one, other| one | other)
}

/// One way up and down again.
#[derive(Clone, Copy)]
struct Leg {
    /// The operand of `parent`.
    tree: Scalar,
    height: Scalar,
    /// 1 where the block is half of a pyramid's square, and so has two roots side by side.
    has_twin: Scalar,
}

impl Leg {
    fn all(level: Scalar) -> Vec<Leg> {
        let wired = (level - level.min(folded())).between(0, wired_dimensions());
        let leg = |tree: u32, height| Leg { tree: tree.into(), height, has_twin: 0.into() };
        match machine().network {
            Network::Pyramid => vec![Leg { has_twin: wired & 1, ..leg(0, wired >> 1) }],
            Network::MeshOfTrees => vec![leg(0, (wired + 1) >> 1), leg(1, wired >> 1)],
            _ => vec![leg(0, wired)],
        }
    }

    fn with_twin<R: Record>(self, words: &R) -> R {
        choose(self.has_twin.eq(0), || words.clone(), || or(words, &exchange(folded(), words)))
    }
}

fn of_children<R: Record>(words: &R) -> R {
    let children = if machine().network == Network::Pyramid { 4 } else { 2 };
    let of_child = |child: u32| relative(Op::Child, child.into(), words);
    (1..children).fold(of_child(0), |so_far, child| or(&so_far, &of_child(child)))
}

/// The OR over those of the block's virtual PEs that are in one PE.
fn of_banks<R: Record>(level: Scalar, words: &R) -> R {
    let held = Var::new(words.clone());
    count_up(0, level.min(folded()), |dimension| held.update(|own| or(&own, &exchange(dimension, &own))));
    held.get()
}

/// The OR of each field over the block, in O(log n).
pub(super) fn union<R: Record>(level: Scalar, words: &R) -> R {
    let held = Var::new(of_banks(level, words));
    for leg in Leg::all(level) {
        repeat(leg.height, || held.update(|own| of_children(&own)));
        held.update(|own| leg.with_twin(&own));
        repeat(leg.height, || held.update(|own| relative(Op::Parent, leg.tree, &own)));
    }
    held.get()
}

/// The record as words that are 0 where it is absent.
fn sent<R: Record>(record: &Maybe<R>) -> Packed<Maybe<R>> {
    let packed = Packed::new(record, 2 * HOP_CYCLES_PER_WORD * wired_dimensions() as usize);
    select(record.present, &packed, &packed.zeroed())
}

/// The record in `words`, which are some PE's from [`sent`], or 0.
fn received<R: Record>(words: &Packed<R>, like: &Packed<R>) -> R {
    words.zip(like, |word, like| word.narrowed(like.range().with_zero())).unpack()
}

pub(super) fn broadcast<R: Record>(level: Scalar, record: &Maybe<R>) -> Maybe<R> {
    let words = sent(record);
    received(&union(level, &words), &words)
}

/// Broadcasts `count` records in each block, one behind another, in O(count + log n) in all. It needs a network
/// with trees.
///
/// `send` gives record k, in at most one PE of the block; `receive` is given k and that record, in all of them.
pub fn stream<R: Record>(
    level: impl Into<Scalar>,
    count: impl Into<Scalar>,
    send: impl Fn(Scalar) -> Maybe<R>,
    receive: impl FnOnce(Scalar, Maybe<R>),
) {
    require_feature(Feature::Trees, "`stream` is used");
    let (level, count) = (level.into(), count.into());
    let (legs, last) = (Leg::all(level), (count.bounds().1 - 1).max(0));
    let delay = legs.iter().fold(Scalar::from(0), |sum, leg| sum + leg.height + leg.height);
    // This first record is never sent. It shows how they are all packed.
    let (is_base, like) = (height().eq(0), sent(&send(Scalar::from(0).between(0, last))));
    let lanes: Vec<_> = (legs.into_iter())
        .map(|leg| (leg, height().eq(leg.height), Var::new(like.zeroed()), Var::new(like.zeroed())))
        .collect();
    count_up(0, count + delay, |tick| {
        let mut words = of_banks(level, &sent(&send(tick.min(count - 1).between(0, last))));
        for (leg, is_root, rising, falling) in &lanes {
            let risen = select(is_base, &words, &of_children(&rising.get()));
            words = select(*is_root, &leg.with_twin(&risen), &relative(Op::Parent, leg.tree, &falling.get()));
            rising.set(risen);
            falling.set(words.clone());
        }
        if_uniform(!tick.lt(delay), || receive((tick - delay).between(0, last), received(&words, &like)));
    });
}

/// The dimensions, as a mask, across which so many words go sooner through the trees than by `exchange`.
fn quicker_dimensions(words: usize) -> u32 {
    let is_quicker = |&dimension: &u32| {
        let bit = (dimension - folded()) as usize / 2;
        let hops = if machine().network == Network::Pyramid { 2 * bit + 1 } else { 2 * bit + 2 };
        !machine().network.has(Feature::Exchange)
            || words * ((1 << bit) + 1) > hops * (LOOP_CYCLES + words * HOP_CYCLES_PER_WORD) + SET_UP_CYCLES
    };
    (folded()..dimensions()).filter(is_quicker).map(|dimension| 1 << dimension).sum()
}

/// [`exchange`], for words that are the same throughout each block of level `dimension`.
pub(super) fn other_half<R: Record>(dimension: Scalar, words: &Packed<R>) -> Packed<R> {
    let by_trees = quicker_dimensions(words.words());
    // They are the highest, since the links cost twice as much with each step, and the trees only a little more.
    let first = by_trees.trailing_zeros().min(dimensions());
    if first == dimensions() {
        return exchange(dimension, words);
    }
    choose(
        dimension.lt(first),
        || exchange(dimension.between(0, i64::from(first.max(1)) - 1), words),
        || over_the_top((dimension - folded()).between(0, wired_dimensions()), words),
    )
}

fn over_the_top<R: Record>(wired: Scalar, words: &R) -> R {
    let network = machine().network;
    let (height, across) = if network == Network::Tree { (wired, 0.into()) } else { (wired >> 1, wired & 1) };
    let xor = |one: &R, other: &R| one.zip(other, |one, other| one ^ other);
    let held = Var::new(words.clone());
    let descend = |height| repeat(height, || held.update(|own| relative(Op::Parent, across, &own)));
    repeat(height, || held.update(|own| relative(Op::Child, 0.into(), &own)));
    let other = if network == Network::Pyramid {
        held.update(|own| exchange(across + folded(), &own));
        descend(height);
        held.get()
    } else {
        // One word serves both halves, since each can take its own out again.
        held.update(|own| xor(&relative(Op::Child, 0.into(), &own), &relative(Op::Child, 1.into(), &own)));
        descend(height + 1);
        xor(&held.get(), words)
    };
    other.zip(words, |word, own| word.narrowed(own.range()))
}
