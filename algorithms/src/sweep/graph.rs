//! Connected components, by contracting a graph into ever smaller blocks (Miller and Stout 1989, 6.3).
//!
//! In a round each vertex has a [coin](super::coins), and one with tails joins a neighbour with heads: a quarter or more
//! of the vertices go, and no pointer is chased. Once the arcs fit half of the block the vertices are numbered afresh
//! and the work moves there. A planar graph has at most six arcs for each vertex, so it takes at most nine rounds in each
//! block: Θ(√n) in all. Any graph takes O(log n) rounds. With tossed coins all this holds on average.

use meshwright_gen::movements::{compress, distribute, latest, offset, read, run_starts, scan_runs, sort};
use meshwright_gen::{Bool, Int, Maybe, Scalar, Var};
use meshwright_gen::{
    count_down, count_up, exchange, index, phase, record, select, side, subroutine, while_any,
};

use super::coins::{self, Coins};

record! {
    /// One way along an edge. A vertex is a place in the block.
    pub struct Arc {
        pub from: Int,
        pub to: Int,
    }
}

/// For each arc, a number that is the same for exactly the arcs of its component.
///
/// The arcs must be in the first block of `top`, and each edge must be there both ways. Loops and repeats are fine.
pub fn components(top: u32, arc: Maybe<Arc>, coins: Coins) -> Int {
    let arcs = Var::new(subroutine(tidy, (Scalar::from(top), arc)));
    // For each level and each vertex there: whether it goes on in the half, and its name there or its leader here.
    // The half that the work leaves keeps them for both halves.
    let fates = Var::new([(Bool::from(false), offset(top)); 2]);
    let seed = Var::new(Int::from(coins::FIRST_SEED));
    phase("contract", || {
        count_down(1, top + 1, |level| {
            let leader = Var::new(offset(level));
            let rename =
                |starts: Bool, name: Int| subroutine(rename, (level, arcs.get(), starts, name, leader.get()));
            let vertex_starts = || run_starts(level, &(arcs.get().present, arcs.get().value.from));
            while_any(
                || arcs.get().present & side(level - 1),
                || {
                    let (starts, Maybe { present, value: Arc { from, to } }) = (vertex_starts(), arcs.get());
                    let has_heads = match coins {
                        Coins::Tossed => coins::toss(&seed, [from, to]),
                        Coins::Chosen => coins::choose(level, present & starts, [from, to]),
                    };
                    let (renamed, joined) = rename(starts, host(level, Arc { from, to }, starts, has_heads));
                    leader.update(|leader| joined.unwrap_or(&leader));
                    arcs.set(subroutine(tidy, (level, renamed)));
                },
            );
            let starts = vertex_starts();
            let (renamed, onward) = rename(starts, latest(level, &Maybe::new(starts, offset(level))).value);
            let outcome = (onward.present, onward.unwrap_or(&leader.get()));
            fates.update(|kept| {
                select(index().le(level.low_bits()), &[exchange(level - 1, &outcome), outcome], &kept)
            });
            arcs.set(renamed);
        });
    });
    phase("expand", || {
        let component = Var::new(Int::from(0));
        count_up(1, top + 1, |level| {
            let [lower, upper] = fates.get();
            let (goes_on, name) = select(side(level - 1), &upper, &exchange(level - 1, &lower));
            let own = name | (Scalar::from(1) << level);
            component.update(|smaller| select(goes_on, &read(level, &smaller, name), &own));
        });
        read(top, &component.get(), arc.value.from)
    })
}

/// The vertex that the arc's start joins in this round: itself, if none.
fn host(level: Scalar, Arc { from, to }: Arc, starts: Bool, has_heads: [Bool; 2]) -> Int {
    let offer = Maybe::new(!has_heads[0] & has_heads[1], to);
    scan_runs(level, starts, &offer, &offer.filter(false.into()), Maybe::or).total.unwrap_or(&from)
}

/// The arcs in order at the front of the block, without loops and repeats.
fn tidy((level, arc): (Scalar, Maybe<Arc>)) -> Maybe<Arc> {
    let (is_gone, arc) = sort(level, &(!arc.present | arc.value.from.eq(arc.value.to), arc.value));
    compress(level, &Maybe::new(!is_gone & run_starts(level, &arc), arc))
}

/// Gives each vertex that has arcs the `name` that its first arc holds. Also looks up the new name of `asked`.
fn rename(
    (level, arc, starts, name, asked): (Scalar, Maybe<Arc>, Bool, Int, Int),
) -> (Maybe<Arc>, Maybe<Int>) {
    let firsts = compress(level, &Maybe::new(arc.present & starts, (arc.value.from, name)));
    let names = distribute(level, &Maybe::new(firsts.present, firsts.value.1), firsts.value.0);
    let look_up = |(level, names, vertex): (Scalar, Maybe<Int>, Int)| read(level, &names, vertex);
    let to = subroutine(look_up, (level, names, arc.value.to)).value;
    (Maybe::new(arc.present, Arc { from: name, to }), subroutine(look_up, (level, names, asked)))
}
