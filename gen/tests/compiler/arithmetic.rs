//! Random expressions on wide integers against num-bigint, at every word size.

use meshwright_gen::{Int, Range, equal, exchange, input, less, output, select};
use meshwright_isa::Network;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{machine, run, run_with, seeded, without};

const PES: usize = 32;
const OPERATIONS: u8 = 27;

/// An operation, the three earlier values that it may use, and a count of bits.
type Step = (u8, [usize; 3], u32);

fn constant(bits: u32) -> BigInt {
    let magnitude = (BigInt::from(1) << (bits / 2)) - bits % 3;
    if bits.is_multiple_of(2) { magnitude } else { -magnitude }
}

fn staged(op: u8, [a, b, c]: [Int; 3], bits: u32) -> Int {
    match op {
        0 => a + b,
        1 => a - b,
        2 | 3 => a * b,
        4 => a & b,
        5 => a | b,
        6 => a ^ b,
        7 => a << bits,
        8 => a >> bits,
        9 => a.bits(bits / 3, bits),
        10 => a.within(&Range::signed(bits + 1)),
        11 => a.lt(b).into(),
        12 => a.ge(b).into(),
        13 => a.eq(b).into(),
        14 => a.overlaps(b).into(),
        15 => select(a.le(b), &c, &a),
        16 => a.min(b) + a.max(c),
        17 => a.abs(),
        18 => a.square(),
        19 => Int::from(constant(bits)),
        20 => a.sqrt(),
        21 => a.div_rem(b.abs() + 1).0,
        22 => a.div_rem(b.abs() + 1).1,
        23 => less(&(a, b), &(c, a)).into(),
        24 => equal(&(a, b.signum()), &(a, c.signum())).into(),
        25 => ((a.lt(b) & !b.lt(c)) ^ (!a.lt(0) | c.bit(bits % 30))).into(),
        _ => exchange(1, &exchange(1, &(a, b.lt(0), c))).2,
    }
}

fn plain(op: u8, [a, b, c]: [&BigInt; 3], bits: u32) -> BigInt {
    let power = |bits: u32| BigInt::from(1) << bits;
    match op {
        0 => a + b,
        1 => a - b,
        2 | 3 => a * b,
        4 => a & b,
        5 => a | b,
        6 => a ^ b,
        7 => a << bits,
        8 => a >> bits,
        9 => (a >> (bits / 3)).mod_floor(&power(bits)),
        10 => (a + power(bits)).mod_floor(&power(bits + 1)) - power(bits),
        11 => (a < b).into(),
        12 => (a >= b).into(),
        13 => (a == b).into(),
        14 => (!(a & b).is_zero()).into(),
        15 => if a <= b { c } else { a }.clone(),
        16 => a.min(b) + a.max(c),
        17 => a.abs(),
        18 => a * a,
        19 => constant(bits),
        20 => a.abs().sqrt(),
        21 => a.div_floor(&(b.abs() + 1)),
        22 => a.mod_floor(&(b.abs() + 1)),
        23 => ((a, b) < (c, a)).into(),
        24 => (b.sign() == c.sign()).into(),
        25 => ((a < b && b >= c) ^ (!a.is_negative() || c.bit((bits % 30).into()))).into(),
        _ => c.clone(),
    }
}

/// Values of `range`, many of them at its ends, or round 0 or a word's boundary.
fn draw(rng: &mut Xoshiro256PlusPlus, range: &Range) -> Vec<BigInt> {
    let mut one = || {
        let nudge = rng.random_range(-1..=1);
        let any = match rng.random_range(0..6) {
            0 => range.least() + nudge,
            1 => range.greatest() + nudge,
            2 => BigInt::from(nudge),
            3 => (BigInt::from(rng.random_range(-1..=1)) << (8 * rng.random_range(0..12))) + nudge,
            _ => BigInt::from_slice(Sign::Plus, &rng.random::<[u32; 4]>()),
        };
        (any - range.least()).mod_floor(&(range.greatest() - range.least() + 1)) + range.least()
    };
    (0..PES).map(|_| one()).collect()
}

fn bit_counts() -> impl Strategy<Value = u32> {
    prop_oneof![1..100u32, (1..9u32, 0..3u32).prop_map(|(bytes, nudge)| 8 * bytes + nudge - 1)]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn wide_arithmetic_is_exact(
        word_bits in prop::sample::select(&[8, 16, 32][..]),
        fold in prop::sample::select(&[1, 1, 2][..]),
        ranges in prop::collection::vec((bit_counts(), any::<bool>()), 3),
        steps in prop::collection::vec((0..OPERATIONS, any::<[usize; 3]>(), bit_counts()), 1..6),
        seed: u64,
    ) {
        let steps: Vec<Step> = steps;
        let ranges: Vec<_> =
            ranges.iter().map(|&(bits, signed)| if signed { Range::signed(bits) } else { Range::unsigned(bits) }).collect();
        let ranges: Vec<_> = ranges.iter().map(|range| if range.bits() == 1 { Range::unsigned(1) } else { range.clone() }).collect();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut values: Vec<_> = ranges.iter().map(|range| draw(&mut rng, range)).collect();

        let ran = run(machine(Network::Mesh, 4, 8 / fold, word_bits, fold), &values, || {
            let mut values: Vec<_> = (0..).zip(&ranges).map(|(k, range)| input(&format!("in{k}"), range.clone())).collect();
            for &(op, uses, bits) in &steps {
                let result = staged(op, uses.map(|k| values[k % values.len()]), bits);
                output(&format!("out{}", values.len()), result);
                values.push(result);
            }
        });
        for &(op, uses, bits) in &steps {
            values.push((0..PES).map(|pe| plain(op, uses.map(|k| &values[k % values.len()][pe]), bits)).collect());
        }
        prop_assert_eq!(&ran.outputs[..], &values[3..]);
    }
}

/// Newton's method is off by one, if ever, at a square or a multiple or just before it.
#[test]
fn roots_and_quotients_are_exact_beside_squares_and_multiples() {
    let (mut rng, pes) = (Xoshiro256PlusPlus::seed_from_u64(1997), 4096);
    for bits in (1..40u32).chain([47, 64, 65, 100]) {
        let mut any = |_| {
            BigInt::from(
                rng.random::<u128>() >> (128 - bits) >> rng.random_range(0..bits).saturating_sub(bits / 2),
            )
        };
        // Small numbers are all tried.
        let factors: [Vec<BigInt>; 2] = [0, 6].map(|shift| match bits {
            ..=6 => (0..pes).map(|k: u32| ((k >> shift) % (1 << bits)).into()).collect(),
            _ => (0..pes).map(&mut any).collect(),
        });
        let kernel = || {
            let [a, b] = ["a", "b"].map(|name| input(name, Range::unsigned(bits)));
            let b = b + 1;
            let roots =
                [a.square().sqrt(), (a.square() + a * 2).sqrt(), ((a.square() << 2) + a * 4).sqrt() >> 1];
            let quotients = [(a * b).div_rem(b).0, (a * b + b - 1).div_rem(b).0];
            (0..)
                .zip(roots.into_iter().chain(quotients))
                .for_each(|(k, same)| output(&format!("out{k}"), same));
        };
        for options in [Default::default(), without("long forms")] {
            let ran = run_with(machine(Network::Mesh, 64, 64, 32, 1), &options, &factors, kernel);
            ran.outputs.iter().for_each(|same| assert_eq!(*same, factors[0], "at {bits} bits, {options:?}"));
        }
    }
}
