//! A coin for each vertex of a graph: tossed, or chosen so that it does as well as a tossed one does on average.
//!
//! A chosen coin is the parity of the vertex's bits under a mask. Each vertex names one of its arcs. The highest bit in
//! which an arc's ends differ settles whether their coins do, and does so for half of all masks. So the mask is chosen a
//! digit at a time from the lowest, each digit the best for the arcs that it settles (the method of conditional
//! expectations). Half of the arcs or more then join unlike coins, and a quarter or more lead from tails to heads.

use meshwright_gen::movements::{minimum_by, offset, sums, tour};
use meshwright_gen::{Bool, Int, Maybe, Scalar, Var};
use meshwright_gen::{count_up, exchange, if_uniform, machine, phase};
use meshwright_isa::Feature;

/// Where the coins come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Coins {
    Tossed,
    Chosen,
}

/// A linear congruential generator of full period. Its fixed seed makes every run the same.
pub const FIRST_SEED: u32 = 0x9e37_79b9;
const MULTIPLIER: u32 = 1_664_525;
const INCREMENT: u32 = 1_013_904_223;

/// Moves `seed` on, and gives the coins of the two vertices.
pub fn toss(seed: &Var<Int>, vertices: [Int; 2]) -> [Bool; 2] {
    seed.update(|seed| (seed * MULTIPLIER + INCREMENT).bits(0, 32));
    vertices.map(|vertex| ((vertex + (seed.get() >> 16)) * seed.get()).bits(31, 1).ne(0))
}

/// The coins of an arc's two ends, such that a quarter or more of the arcs that are `named` lead from tails to heads.
/// All arcs and vertices must be in the first block of `level`, and no arc may be a loop.
pub fn choose(level: Scalar, named: Bool, [from, to]: [Int; 2]) -> [Bool; 2] {
    phase("choose coins", || {
        let (bits, width) = (level.bounds().1 as u32, digit_bits(level));
        let state = Var::new([(from, Bool::from(false)), (to, Bool::from(false))]);
        count_up(0, bits.div_ceil(width), |place| {
            let used = (1..width).fold(place, |used, _| used + place);
            if_uniform(used.lt(level), || {
                let [(from, from_coin), (to, to_coin)] = state.get();
                let settles = named & ((from ^ to) >> width).eq(0);
                let code = ((from ^ to).bits(0, width) << 1 | (from_coin ^ to_coin)).only_if(settles);
                let digit = best_digit(level, width, code);
                state.update(|ends| ends.map(|(rest, coin)| (rest >> width, coin ^ is_odd(rest & digit))));
            });
        });
        let [(_, from_coin), (_, to_coin)] = state.get();
        let lead = sums(level, &(Int::from(to_coin) - from_coin).only_if(named)).total;
        [from_coin, to_coin].map(|coin| coin ^ lead.lt(0))
    })
}

/// On a mesh three digits, so that trying all values of one takes less than the sum over the block.
fn digit_bits(level: Scalar) -> u32 {
    let bits = level.bounds().1 as u32;
    if machine().network.has(Feature::Links) { bits.div_ceil(3) } else { bits.min(2) }
}

/// The digit for which most PEs have `code & (2 digit + 1)` odd. Each PE counts for one digit among a few PEs.
fn best_digit(level: Scalar, width: u32, code: Int) -> Int {
    let (digit, count) = (offset(width), Var::new(Int::from(0)));
    let count_bits = level.bounds().1 as u32 + 1;
    tour(width, &code, |code| {
        count.update(|count| (count + is_odd(code & (digit << 1 | 1))).bits(0, count_bits));
        code
    });
    count_up(width, level, |dimension| {
        count.update(|count| (count + exchange(dimension, &count)).bits(0, count_bits))
    });
    minimum_by(width, &Maybe::everywhere((count.get(), digit)), |one, other| one.0.gt(other.0)).value.1
}

/// Whether an odd number of its bits are set.
fn is_odd(number: Int) -> Bool {
    let halvings = number.range().bits().next_power_of_two().ilog2();
    (0..halvings).fold(number, |folded, step| folded ^ folded >> (1 << step)).bit(0)
}
