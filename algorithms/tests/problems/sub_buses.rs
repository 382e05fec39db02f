//! Sub-buses against a flood fill, on the model and in lockstep with Verilator.

use meshwright_gen::movements::SubBus;
use meshwright_gen::{Maybe, Range, Switches, compile, input, output, use_layout};
use meshwright_isa::{Column, Image, Layout, Machine, Network, Outcome, Plane};
use meshwright_sim::Options;
use meshwright_testbenches::{lockstep, shared_machine};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::on_model;

const NONE: i128 = 999;

fn kernel() {
    use_layout(Layout::RowMajor);
    let (closed, value) = (input("switches", Range::unsigned(4)), input("value", Range::signed(9)));
    let bus = SubBus(Switches::closed(closed.bit(0), closed.bit(1), closed.bit(2), closed.bit(3)));
    let stands = value.bits(0, 2).eq(0);
    output("or", bus.or(value));
    output("any", bus.any(stands));
    output("minimum", bus.minimum(Maybe::new(stands, value)).unwrap_or(&NONE.into()));
    output("leader", bus.leader(stands).unwrap_or(&NONE.into()));
}

fn flood(switches: &[i128], cols: usize, start: usize) -> Vec<usize> {
    let mut reached = vec![start];
    for next in 0..switches.len() {
        let Some(&pe) = reached.get(next) else { break };
        let sides = [
            (pe % cols > 0, pe.wrapping_sub(1)),
            (pe % cols + 1 < cols, pe + 1),
            (pe >= cols, pe.wrapping_sub(cols)),
            (pe + cols < switches.len(), pe + cols),
        ];
        for (side, (exists, other)) in sides.into_iter().enumerate() {
            if exists
                && switches[pe] >> side & switches[other] >> (side ^ 1) & 1 == 1
                && !reached.contains(&other)
            {
                reached.push(other);
            }
        }
    }
    reached
}

fn planes(image: &Image, inputs: [&[i128]; 2]) -> Vec<Plane> {
    let column = |(port, values): (_, &[i128])| {
        let mut column = Column::new(port, &image.machine);
        values.iter().enumerate().for_each(|(pe, &value)| column.set(pe, value).unwrap());
        column
    };
    image.planes(&image.inputs.iter().zip(inputs).map(column).collect::<Vec<_>>())
}

fn check(machine: Machine, seeds: u64, run: impl Fn(&Image, &[Plane], &Options) -> Outcome) {
    let image = compile(&machine, kernel).unwrap();
    for seed in 0..seeds {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let share = rng.random_range(0.6..1.0);
        let mut setting = |_| (0..4).map(|side| i128::from(rng.random_bool(share)) << side).sum();
        let switches: Vec<i128> = (0..machine.pes()).map(&mut setting).collect();
        let values: Vec<i128> = (0..machine.pes()).map(|_| rng.random_range(-256..256)).collect();
        let options = Options { noise: Some(seed), ..Options::default() };
        let got = image.columns(run(&image, &planes(&image, [&switches, &values]), &options).planes);
        for pe in 0..machine.pes() {
            let joined = flood(&switches, machine.cols as usize, pe);
            let standing = || joined.iter().copied().filter(|&other| values[other] & 3 == 0);
            let want = [
                joined.iter().fold(0, |all, &other| all | values[other]),
                standing().next().is_some().into(),
                standing().map(|other| values[other]).min().unwrap_or(NONE),
                standing().min().map_or(NONE, |first| first as i128),
            ];
            assert_eq!(
                got.iter().map(|column| column.get(pe)).collect::<Vec<_>>(),
                want.map(Into::into),
                "seed {seed}, PE {pe}"
            );
        }
    }
}

#[test]
fn sub_buses_agree_with_a_flood_fill() {
    for (rows, cols, word_bits) in [(1, 1, 8), (1, 7, 16), (9, 13, 8), (16, 16, 32)] {
        check(Machine { rows, cols, word_bits, ..Machine::default() }, 20, on_model);
    }
}

#[test]
fn sub_buses_run_in_lockstep_with_verilator() {
    check(shared_machine(Network::Reconfigurable), 10, |image, planes, options| {
        lockstep(image, planes, &image.output_registers(), options).unwrap()
    });
}

#[test]
fn a_rectangle_takes_the_same_cycles_at_any_size() {
    let image = compile(&Machine { rows: 64, cols: 64, ..Machine::default() }, kernel).unwrap();
    let [small, large] = [4, 64].map(|side| {
        let closed = |pe: usize| {
            0b1010 | i128::from(!pe.is_multiple_of(side)) | i128::from(!(pe / 64).is_multiple_of(side)) << 2
        };
        let (switches, values): (Vec<_>, Vec<_>) =
            (0..64 * 64).map(|pe| (closed(pe), i128::from(closed(pe) != 0b1010))).unzip();
        on_model(&image, &planes(&image, [&switches, &values]), &Options::default()).cycles
    });
    assert!(large <= small, "{small}, {large}");
}
