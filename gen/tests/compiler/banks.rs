//! Kernels that know of the fold.

use meshwright_gen::banks::{Way, along, number, pick, put, unfolded};
use meshwright_gen::movements::{broadcast, sort, sums};
use meshwright_gen::{Int, Maybe, Options, Range, Var, compile, count_up, dimensions, index, input, output};
use meshwright_gen::{compile_with, range_check, repeat, smallest_memories, when};
use meshwright_isa::{Machine, Network, Stop, Unit};

use crate::{machine, run, run_small, run_with, without};

const FOLDS: [u32; 4] = [1, 2, 8, 32];

#[test]
fn a_state_passes_along_the_banks_either_way() {
    for fold in FOLDS {
        let values: Vec<i64> = (0..4 * i64::from(fold)).map(|k| k * 37 % 101).collect();
        let outputs = run_small(machine(Network::Mesh, 2, 2, 8, fold), std::slice::from_ref(&values), || {
            let x = input("x", Range::unsigned(7));
            for (name, way) in [("up", Way::Up), ("down", Way::Down)] {
                let (last, before) = along(way, &Int::from(1), |hash| ((hash * 3 + x).bits(0, 12), hash));
                output(&format!("{name}_before"), before);
                output(&format!("{name}_last"), last);
            }
        });
        let hash = |values: &mut dyn Iterator<Item = &i64>| values.fold(1, |hash, x| (hash * 3 + x) % 4096);
        for at in 0..values.len() {
            let (own, bank) =
                (values.chunks(fold as usize).nth(at / fold as usize).unwrap(), at % fold as usize);
            let expected = [
                hash(&mut own[..bank].iter()),
                hash(&mut own.iter()),
                hash(&mut own[bank + 1..].iter().rev()),
                hash(&mut own.iter().rev()),
            ];
            assert_eq!(outputs.iter().map(|output| output[at]).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn a_bank_is_picked_and_put_by_its_number() {
    for (fold, options) in
        FOLDS.into_iter().flat_map(|fold| [(fold, Options::default()), (fold, without("unroll"))])
    {
        let ran = run_with(machine(Network::Reconfigurable, 2, 2, 16, fold), &options, &[], || {
            let (value, mirrored) = (index() * 1000 + number(), Var::new(Int::from(0)));
            count_up(0, fold, |bank| {
                let own = pick(&value, bank);
                let last = unfolded(|| broadcast(dimensions(), &Maybe::new(index().eq(3), own)).value);
                put(&mirrored, meshwright_gen::Scalar::from(fold - 1) - bank, &(own + last));
            });
            output("mirrored", mirrored.get());
        });
        let value = |pe: u32, bank: u32| (pe * fold + bank) * 1000 + bank;
        let expected =
            (0..4).flat_map(|pe| (0..fold).rev().map(move |bank| (value(pe, bank) + value(3, bank)).into()));
        assert_eq!(ran.outputs, [expected.collect::<Vec<_>>()]);
    }
}

#[test]
fn a_step_may_not_loop() {
    let error = compile(&machine(Network::Mesh, 2, 2, 16, 4), || {
        along(Way::Up, &(), |()| (repeat(3, || {}), ()));
    });
    assert!(error.unwrap_err().to_string().contains("a step of `along` loops"));
}

#[test]
fn a_folded_scan_uses_the_network_once() {
    let moves = |fold| {
        let kernel = || output("before", sums(dimensions(), &input("x", Range::unsigned(8))).before);
        let image = compile(&machine(Network::Mesh, 8, 8, 32, fold), kernel).unwrap();
        image.program.iter().filter(|instruction| instruction.op.spec().unit == Unit::Link).count()
    };
    assert_eq!((moves(1), moves(64)), (5 + 1, 5 + 1));
}

#[test]
fn temporaries_are_not_multiplied_by_the_fold() {
    let machine = Machine { program_words: 4096, ..machine(Network::Mesh, 2, 2, 16, 64) };
    let image = compile(&machine, || {
        let x = input("x", Range::unsigned(32));
        output("root", sort(dimensions(), &(x.square() * x).sqrt().bits(0, 32)));
    });
    assert_eq!(smallest_memories(&image.unwrap()).0, 512);
}

#[test]
fn a_checked_program_stops_where_within_would_wrap() {
    let mut checked = Options::default();
    checked.check_ranges = true;
    for fold in [1, 4] {
        let machine = machine(Network::Mesh, 4, 4 / fold, 16, fold);
        let narrow = |bits| index().within(&Range::unsigned(bits));
        let line = line!() - 1;
        let failed = |kernel: &dyn Fn()| match run_with(machine, &checked, &[], kernel).stop {
            Stop::Trap(code) => {
                range_check(&compile_with(&machine, &checked, kernel).unwrap(), code).map(String::from)
            }
            Stop::Halt => None,
        };
        let place = Some(format!("{}:{line}", file!()));
        assert_eq!(failed(&|| output("fits", narrow(4))), None);
        assert_eq!(failed(&|| output("wraps", narrow(3))), place);
        assert_eq!(failed(&|| output("wraps", along(Way::Up, &(), |()| ((), narrow(3))).1)), place);
        assert_eq!(failed(&|| when(index().lt(8), || output("is_unused", narrow(3)))), None);
        assert_eq!(
            failed(&|| output("is_unused", index().within_if(index().lt(8), &Range::unsigned(3)))),
            None
        );
        assert_eq!(run(machine, &[], || output("wraps", narrow(3))).stop, Stop::Halt);
    }
}

#[test]
fn idle_narrow_values_are_packed_when_registers_run_short() {
    let kernel = || {
        let narrow: Vec<Int> = (0..20).map(|k| (index() * (2 * k + 3)).bits(k % 3, 3 + k % 9) - k).collect();
        let sorted = sort(dimensions(), &narrow.iter().fold(Int::from(0), |sum, &value| sum ^ value));
        output(
            "mixed",
            (1..).zip(narrow).fold(sorted, |sum, (k, value)| sum + value * (sorted.bits(0, 2) + k)),
        );
    };
    let roomy = machine(Network::Mesh, 2, 2, 16, 16);
    assert_eq!(smallest_memories(&compile(&roomy, kernel).unwrap()).0, 512);
    assert_eq!(
        run(Machine { registers: 256, ..roomy }, &[], kernel).outputs,
        run(roomy, &[], kernel).outputs
    );
}
