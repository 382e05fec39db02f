//! Random kernels give the same outputs with and without each pass, at every word size and fold.

use meshwright_gen::movements::{
    compress, latest, merge, minimum_by, next, previous, reverse, sort, sort_by, sums, sums_in_runs,
};
use meshwright_gen::{
    Int, Maybe, Options, Range, Scalar, Var, choose, count_down, count_up, exchange, if_any, index,
};
use meshwright_gen::{input, less, output, select, side, subroutine, when, while_any};
use meshwright_isa::Network;
use num_bigint::BigInt;
use proptest::prelude::*;

use crate::{machine, run_with, seeded, without};

const LEVELS: u32 = 5;
const KINDS: u8 = 22;

/// A kind of statement, the variables that it uses, and a small number.
type Step = (u8, [usize; 3], u32);

/// Records `steps`. A loop or a branch takes the next few as its body. `level` is the innermost counter.
fn record(mut steps: &[Step], vars: &[Var<Int>], level: Scalar) {
    while let [(kind, uses, small), rest @ ..] = steps {
        let ([a, b, c], small) = (uses.map(|k| vars[k % vars.len()].get()), *small);
        let (target, (body, after)) =
            (&vars[uses[0] % vars.len()], rest.split_at(rest.len().min(1 + small as usize % 3)));
        let (odd, dimension) = (Maybe::new(b.bit(0), (a, c)), level.min(LEVELS - 1));
        let or_zero = |found: Maybe<(Int, Int)>| (found.value.0 - found.value.1).only_if(found.present);
        let set = |value: Int| target.set(value.within(&Range::signed(5 + 3 * small)));
        steps = if *kind >= 16 { after } else { rest };
        match kind {
            0 => set(a * b - c),
            1 => set(b.bits(small, 7) << 9 | c.bits(2, 9) ^ (a >> small)),
            2 => set(select(a.lt(b) | b.bit(small) & !c.ge(index()), &c, &(b + 1))),
            3 => set(Int::from(less(&(a, b), &(c, a))) + level),
            4 => set(exchange(dimension, &b) + side(dimension)),
            5 => {
                let taken = select(c.bit(1), &exchange(dimension, &[a, b, c]), &[a, b, c]);
                set(taken[0] + taken[1] * 3 + taken[2] * 5);
            }
            6 => set(sort(level, &(b.bit(0), a, c)).2),
            7 => set(sort_by(level, &(b, index()), |one, other| {
                less(&(other.0.abs(), one.1), &(one.0.abs(), other.1))
            })
            .0),
            8 => set(sums(level, &b).before - sums(level, &c).total),
            9 => set(sums_in_runs(level, b.bit(1), &[c, a.bits(0, 2)])
                .after
                .into_iter()
                .fold(a, |sum, x| sum + x)),
            10 => set(or_zero(latest(level, &odd)) + or_zero(next(level, &odd))),
            11 => set(or_zero(compress(level, &odd))),
            12 => set(or_zero(minimum_by(level, &odd, |one, other| one.0.lt(other.0)))),
            13 => set(or_zero(previous(level, &Maybe::everywhere((b, reverse(level, &c)))))),
            14 => set(merge(dimension + 1, &sort(dimension, &(b, index()))).undo(&index())),
            15 => set(subroutine(|(x, y): (Int, Int)| x * y + 1, (b, c))
                + subroutine(|(d, x)| exchange(d, &x), (dimension, b))),
            16 => count_up(0, level, |inner| record(body, vars, inner)),
            17 => count_down(1, 1 + small % LEVELS, |inner| record(body, vars, inner)),
            18 => when(a.lt(b), || record(body, vars, level)),
            19 => if_any(a.eq(b), || record(body, vars, level)),
            20 => set(choose(level.lt(small % LEVELS), || a + b, || c)),
            _ => {
                let left = Var::new(b.bits(0, 2));
                while_any(
                    || left.get().gt(0),
                    || {
                        record(body, vars, level);
                        // A `when` round the loop guards no variable that is made within it.
                        left.update(|left| (left - 1).max(0));
                    },
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_pass_word_size_or_fold_changes_an_output(
        steps in prop::collection::vec((0..KINDS, any::<[usize; 3]>(), 0..12u32), 1..9),
        values in prop::collection::vec(prop::collection::vec(-300..300i32, 1 << LEVELS), 3),
        machines in prop::collection::vec((0..3usize, 0..=LEVELS, any::<bool>()), Options::OPTIONAL_PASSES.len() + 1),
    ) {
        let inputs: Vec<Vec<BigInt>> = values.iter().map(|values| values.iter().map(|&v| v.into()).collect()).collect();
        let kernel = || {
            let vars = ["a", "b", "c"].map(|name| Var::new(input(name, Range::signed(10))));
            record(&steps, &vars, LEVELS.into());
            (0..).zip(&vars).for_each(|(k, var)| output(&format!("out{k}"), var.get()));
        };
        let mut plainest = Options::default();
        plainest.skipped = Options::OPTIONAL_PASSES.iter().map(ToString::to_string).collect();
        let expected = run_with(machine(Network::Mesh, 4, 8, 32, 1), &plainest, &inputs, kernel).outputs;
        for (pass, (size, folded, has_buses)) in Options::OPTIONAL_PASSES.iter().chain(&["none"]).zip(machines) {
            let (network, wired) = (if has_buses { Network::Reconfigurable } else { Network::Mesh }, LEVELS - folded);
            let machine = machine(network, 1 << (wired / 2), 1 << wired.div_ceil(2), 8 << size, 1 << folded);
            prop_assert_eq!(&run_with(machine, &without(pass), &inputs, kernel).outputs, &expected, "{} without {}", machine, pass);
        }
    }
}
