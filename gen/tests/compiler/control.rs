//! Loops, branches, masks, subroutines, links and buses, with and without a fold.

use meshwright_gen::*;
use meshwright_isa::{Axis, Layout, Machine, Network, Op, Stop};

use crate::{machine, run, run_small};

fn machines() -> impl Iterator<Item = Machine> {
    [(4, 4, 32, 1), (2, 2, 8, 4), (1, 1, 16, 16)]
        .into_iter()
        .map(|(r, c, w, fold)| machine(Network::Mesh, r, c, w, fold))
}

fn each(value: impl Fn(i64) -> i64) -> Vec<i64> {
    (0..16).map(value).collect()
}

#[test]
fn a_loop_on_any_runs_until_the_last_pe_is_done() {
    let collatz_steps = |start: i64| {
        std::iter::successors(Some(start + 1), |&n| {
            (n > 1).then(|| if n % 2 == 0 { n / 2 } else { 3 * n + 1 })
        })
        .count() as i64
            - 1
    };
    for machine in machines() {
        let got = run_small(machine, &[], || {
            let (n, steps) = (Var::new(index() + 1), Var::new(Int::from(0)));
            while_any(
                || n.get().gt(1),
                || {
                    when(n.get().gt(1), || {
                        let is_odd = n.get().bit(0);
                        when(is_odd, || n.update(|n| (n * 3 + 1).bits(0, 12)));
                        when(!is_odd, || n.update(|n| n >> 1));
                        steps.update(|steps| (steps + 1).bits(0, 8));
                    });
                },
            );
            output("steps", steps.get());
        });
        assert_eq!(got, [each(collatz_steps)]);
    }
}

#[test]
fn counted_loops_nest_and_may_be_empty() {
    let mut digits = 0;
    for outer in 0..4 {
        for inner in (1..outer).rev() {
            digits = digits * 10 + if inner == 1 { outer } else { inner + 5 };
        }
    }
    for machine in machines() {
        let got = run_small(machine, &[], || {
            let digits = Var::new(Int::from(0));
            count_up(0, 4, |outer| {
                count_down(1, outer, |inner| {
                    let digit = choose(inner.eq(1), || Int::from(outer), || Int::from(inner + 5));
                    digits.update(|digits| (digits * 10 + digit).bits(0, 20));
                });
            });
            repeat(0, || digits.set(Int::from(1)));
            output("digits", digits.get() + index());
        });
        assert_eq!(got, [each(|pe| digits + pe)]);
    }
}

#[test]
fn variables_can_trade_places() {
    for machine in machines() {
        let got = run_small(machine, &[], || {
            let trio = Var::new((index(), index() * 1000, -index()));
            repeat(4, || trio.update(|(a, b, c)| (b, c, a)));
            let (a, b, c) = trio.get();
            [("c", c), ("a", a), ("b", b), ("again", a)]
                .into_iter()
                .for_each(|(name, value)| output(name, value));
        });
        assert_eq!(got, [each(|pe| pe), each(|pe| pe * 1000), each(|pe| -pe), each(|pe| pe * 1000)]);
    }
}

fn partner_cubed((dimension, value): (Scalar, Int)) -> (Int, Int) {
    let theirs = exchange(dimension, &value);
    (subroutine(|value: Int| value.square().sqrt().square(), theirs) * theirs, value)
}

#[test]
fn a_subroutine_stands_once_and_takes_its_widest_argument() {
    let kernel = || {
        let (narrow, _) = subroutine(partner_cubed, (Scalar::from(0), index()));
        let (wide, same) = subroutine(partner_cubed, (Scalar::from(3), index() * -9999));
        output("sum", narrow + wide + same);
    };
    for machine in machines() {
        assert_eq!(
            run_small(machine, &[], kernel),
            [each(|pe| (pe ^ 1).pow(3) + ((pe ^ 8) * -9999).pow(3) - 9999 * pe)]
        );
        let image = compile_with(&machine, &crate::without("unroll"), kernel).unwrap();
        let count = |op| image.program.iter().filter(|i| i.op == op).count();
        assert_eq!((count(Op::Call), count(Op::Ret)), (3, 2));
    }
}

#[test]
fn a_negation_passes_through_a_subroutine_and_a_branch() {
    let kernel = || {
        let flipped = |odd: Bool| !odd;
        let twice = subroutine(flipped, !subroutine(flipped, !index().bit(0)));
        let chosen = Var::new(Bool::from(false));
        count_up(0, 2, |turn| chosen.set(choose(turn.eq(1), || !twice, || !index().bit(1))));
        output("even", chosen.get());
    };
    for machine in machines() {
        assert_eq!(run_small(machine, &[], kernel), [each(|pe| 1 - pe % 2)]);
    }
}

#[test]
fn a_trap_needs_one_pe() {
    for machine in machines() {
        assert_eq!(run(machine, &[], || trap_if_any(index().eq(14), 7)).stop, Stop::Trap(7));
        assert_eq!(run(machine, &[], || trap_if_any(index().square().eq(14), 7)).stop, Stop::Halt);
    }
}

#[test]
fn a_fold_makes_the_same_grid_as_a_larger_mesh() {
    for machine in machines() {
        let got = run_small(machine, &[], || output("place", row() * 4 + col()));
        assert_eq!(got, [[0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15]]);
    }
}

#[test]
fn neighbours_read_zero_past_the_edge() {
    let got = run_small(machine(Network::Mesh, 2, 3, 8, 1), &[vec![-300, 1, 2, 3, 4, 500]], || {
        let value = input("value", Range::signed(12));
        output("west", neighbour(Direction::West, 2, &value));
        output("south", neighbour(Direction::South, 1, &value));
    });
    assert_eq!(got, [[0, 0, -300, 0, 0, 3], [3, 4, 500, 0, 0, 0]]);
}

#[test]
fn switches_cut_a_bus_into_segments() {
    let got = run_small(machine(Network::Reconfigurable, 1, 8, 8, 1), &[], || {
        use_layout(Layout::RowMajor);
        let switches = Switches::cut_before(col().eq(3) | col().eq(6));
        let heard = bus(Axis::Row, switches, &Maybe::new(col().eq(1) | col().eq(7), col() * -100));
        output("heard", heard.unwrap_or(&Int::from(5)));
        output("or", bus_or(Axis::Row, switches, col() << 7));
    });
    assert_eq!(got[0], [-100, -100, -100, 5, 5, 5, -700, -700]);
    assert_eq!(got[1], [3, 3, 3, 7, 7, 7, 7, 7].map(|bits| bits << 7));
}

#[test]
fn phases_survive_into_the_image() {
    let image = compile(&Machine::default(), || {
        let x = input("x", Range::signed(8));
        output("y", phase("outer", || phase("inner", || x.square()) + exchange(0, &x)));
    })
    .unwrap();
    let phase_of = |op| image.phase_at(image.program.iter().position(|i| i.op == op).unwrap() as u32);
    assert_eq!([Op::Mul, Op::Xchg, Op::Halt].map(phase_of), [Some("outer/inner"), Some("outer"), None]);
}
