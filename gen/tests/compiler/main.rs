//! Compiled kernels, run on the model and held to plain Rust.

mod arithmetic;
mod banks;
mod control;
mod errors;
mod first_row;
mod movements;
mod networks;
mod passes;
mod random_kernels;
mod valiant;

use meshwright_gen::{compile_with, smallest_memories};
use meshwright_isa::{Column, Machine, Network, Stop};
use meshwright_sim::Options;
use num_bigint::BigInt;
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1989), failure_persistence: None, ..Config::default() }
}

fn machine(network: Network, rows: u32, cols: u32, word_bits: u32, fold: u32) -> Machine {
    let (registers, program_words) = (Machine::MAX_REGISTERS, Machine::MAX_PROGRAM_WORDS);
    Machine { network, rows, cols, word_bits, registers, program_words, fold, erew: false }
}

fn without(pass: &str) -> meshwright_gen::Options {
    let mut options = meshwright_gen::Options::default();
    options.skipped.push(pass.into());
    options
}

struct Ran {
    outputs: Vec<Vec<BigInt>>,
    cycles: u64,
    stop: Stop,
}

/// Runs `kernel` with each input, by order of declaration, filled from `inputs`. Other registers hold noise.
fn run(machine: Machine, inputs: &[Vec<BigInt>], kernel: impl Fn()) -> Ran {
    run_with(machine, &meshwright_gen::Options::default(), inputs, kernel)
}

fn run_with(
    machine: Machine,
    options: &meshwright_gen::Options,
    inputs: &[Vec<BigInt>],
    kernel: impl Fn(),
) -> Ran {
    let mut image = compile_with(&machine, options, kernel).unwrap();
    (image.machine.registers, image.machine.program_words) = smallest_memories(&image);
    image.check().unwrap();
    let fill = |(port, values): (_, &Vec<BigInt>)| {
        let mut column = Column::new(port, &machine);
        values.iter().enumerate().for_each(|(row, value)| column.set_wide(row, value).unwrap());
        column
    };
    let columns: Vec<_> = image.inputs.iter().zip(inputs).map(fill).collect();
    let options = Options { noise: Some(7), threads: 1, max_cycles: 50_000_000, ..Options::default() };
    let outcome =
        meshwright_sim::run(&image, &image.planes(&columns), &image.output_registers(), &options).unwrap();
    let values = |column: &Column| (0..column.rows()).map(|row| column.get(row)).collect();
    Ran {
        outputs: image.columns(outcome.planes).iter().map(values).collect(),
        cycles: outcome.cycles,
        stop: outcome.stop,
    }
}

/// As [`run`], for small numbers.
fn run_small(machine: Machine, inputs: &[Vec<i64>], kernel: impl Fn()) -> Vec<Vec<i64>> {
    run_small_with(machine, &meshwright_gen::Options::default(), inputs, kernel)
}

fn run_small_with(
    machine: Machine,
    options: &meshwright_gen::Options,
    inputs: &[Vec<i64>],
    kernel: impl Fn(),
) -> Vec<Vec<i64>> {
    let wide: Vec<Vec<BigInt>> =
        inputs.iter().map(|values| values.iter().map(|&v| v.into()).collect()).collect();
    let ran = run_with(machine, options, &wide, kernel);
    assert_eq!(ran.stop, Stop::Halt);
    ran.outputs.iter().map(|values| values.iter().map(|v| v.try_into().unwrap()).collect()).collect()
}
