//! Cycles against n on the plain mesh, on the input that is hardest for each method.

use std::f64::consts::TAU;

use meshwright::algorithms::{PROBLEMS, Problem};
use meshwright::geometry::Source;

use crate::Sandbox;

const SIZES: [usize; 2] = [256, 4096];

/// Between those sizes √n gives 0.5, √n log n 0.65 and all pairs 1.
const SQUARE_ROOT: f64 = 0.6;
const WITH_A_LOGARITHM: f64 = 0.65;
const FAR_BELOW_ALL_PAIRS: f64 = 0.75;

const ON_THE_MESH: &str = "--network mesh --coord-bits 30";

#[track_caller]
fn assert_growth(what: &str, [small, large]: [f64; 2], most: f64) {
    let exponent = (large / small).log((SIZES[1] / SIZES[0]) as f64);
    assert!(exponent <= most, "{what}: {small} to {large} cycles, n^{exponent:.2}");
}

#[test]
fn cycles_keep_their_bounds_on_the_hardest_input() {
    let sandbox = Sandbox::new();
    for (problem, most) in [
        ("set-nearest", SQUARE_ROOT),
        ("rect-nearest", SQUARE_ROOT),
        ("ortho-nearest", SQUARE_ROOT),
        ("circle-nearest", SQUARE_ROOT),
        ("components", SQUARE_ROOT),
        ("simple-polygons", SQUARE_ROOT),
        ("segment-set-nearest", SQUARE_ROOT),
        ("mst", WITH_A_LOGARITHM),
        ("circle-overlaps", FAR_BELOW_ALL_PAIRS),
    ] {
        let sizes = SIZES.map(|size| size.to_string()).join(",");
        let table = sandbox.json(&format!("explore {problem} --hard --sizes {sizes} {ON_THE_MESH}"));
        assert_growth(problem, [0, 1].map(|at| table["runs"][at]["cycles"].as_f64().unwrap()), most);
    }
}

fn polar(radius: usize, turns: f64) -> String {
    let (sin, cos) = (TAU * turns).sin_cos();
    format!("{:.0},{:.0}", radius as f64 * cos, radius as f64 * sin)
}

/// Record `k` of `n`.
type Arrangement = fn(usize, usize) -> String;

#[test]
fn lakes_piles_and_crosses_grow_as_the_side() {
    let lake: Arrangement = |k, n| {
        let corner =
            |step: usize| polar([100_000, 500_000][k % 2], (k / 2 + step) as f64 / (n / 2) as f64 + 0.1);
        format!("{},{},{}", corner(0), corner(1), k % 2)
    };
    // Long segments on the tangents of a circle: any line that halves them crosses many.
    let iris: Arrangement = |k, n| {
        let end = |left: usize| {
            let (out, left) = (300_000f64, left as f64);
            polar(out.hypot(left) as usize, k as f64 / n as f64 + left.atan2(out) / TAU)
        };
        format!("{},{},{k}", end(100_000 + k * 7919 % 400_000), end(600_000 + k * 6007 % 300_000))
    };
    let pile: Arrangement = |k, _| {
        if k == 0 { "90000,90000,1".into() } else { format!("{},{},2000", k * 37 % 997, k * 61 % 991) }
    };
    let cross: Arrangement =
        |k, _| format!("{},{}", polar(20 + k / 4 * 10, (k % 4) as f64 / 4.0), 1 + k * 7 % 4);
    let star: Arrangement = |k, _| format!("{},{}", polar(40 + k / 7 * 12, (k % 7) as f64 / 7.0), 1 + k % 4);
    // Each disc lies in a square of a ruler's markings, so a few are far larger than the rest.
    let unlike: Arrangement = |k, n| {
        let [x, y] = [k % n.isqrt(), k / n.isqrt()].map(|at| at + 1);
        let middle = |at: usize| {
            (0..at).map(|before| 16 << (2 * (before + 1).trailing_zeros())).sum::<usize>()
                - (8 << (2 * at.trailing_zeros()))
        };
        format!("{},{},{}", middle(x), middle(y), 7 << (2 * (x | y).trailing_zeros()))
    };
    let sandbox = Sandbox::new();
    let discs = [("cross", cross), ("star", star), ("unlike sizes", unlike)];
    let apart = ["circle-nearest", "circle-overlaps"]
        .into_iter()
        .flat_map(|problem| discs.map(|discs| (problem, discs)));
    let segments = [("lake", lake), ("iris", iris)].map(|segments| ("segment-set-nearest", segments));
    for (problem, (what, record)) in apart.chain([("circle-overlaps", ("pile", pile))]).chain(segments) {
        let cycles = SIZES.map(|n| {
            sandbox.write("in.csv", (0..n).map(|k| record(k, n) + "\n").collect::<String>());
            sandbox.json(&format!("run {problem} in.csv {ON_THE_MESH}"))["cycles"].as_f64().unwrap()
        });
        assert_growth(&format!("{problem}, {what}"), cycles, SQUARE_ROOT);
    }
}

/// How many records `sample --hard` makes, which must keep the premise.
fn hard_records(sandbox: &Sandbox, problem: &Problem, records: usize) -> usize {
    let run =
        sandbox.run(&format!("sample {} --hard --records {records} --seed {records} -o in", problem.name));
    let words = || run.split_whitespace().skip(3);
    let files =
        words().filter(|word| !word.starts_with("--")).map(|name| Source::open(sandbox.path(name)).unwrap());
    let flag = words().find_map(|word| word.split_once('=')).map(|(_, text)| text);
    problem
        .read(files.collect(), flag, &Default::default())
        .expect(&run)
        .files
        .iter()
        .map(|file| file.len())
        .sum()
}

#[test]
fn hard_inputs_keep_every_premise_at_any_size() {
    let sandbox = Sandbox::new();
    for problem in PROBLEMS {
        for records in [8, 9, 13, 50, 1500] {
            let made = hard_records(&sandbox, problem, records);
            assert!(made.abs_diff(records) < 8, "{}: {made} records for {records}", problem.name);
        }
    }
}

#[test]
fn a_problem_without_a_hard_input_says_so() {
    let sandbox = Sandbox::new();
    for arguments in ["sample sort --hard -o in", "explore sort --hard --sizes 16 --networks mesh"] {
        let output = sandbox.command(arguments).output().unwrap();
        assert!(
            output.status.success()
                && String::from_utf8_lossy(&output.stderr).contains("same cycles on any data")
        );
    }
    sandbox.fails("explore mst examples/towns.csv --hard", 2, &["--hard"]);
}
