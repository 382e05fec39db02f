//! Walks the table of problems, so that none can go without a brute-force judge, a run in lockstep with
//! Verilator, and a place on the board.

mod brute;
mod case;
mod convex;
mod direct;
mod discs;
mod feet;
mod limits;
mod orthogonal;
mod outlines;
mod phases;
mod pram;
mod proximity;
mod sub_buses;
mod sweep;

use std::panic::{AssertUnwindSafe, catch_unwind};

use case::{Case, Draw, Maker};
use meshwright_algorithms::{Arrangement, CompileOptions, Method, PROBLEMS, Problem, Request};
use meshwright_geometry::{Input, ReadOptions, Source};
use meshwright_isa::{Image, Machine, Network, Outcome, Plane};
use meshwright_sim::Options;
use meshwright_testbenches::{lockstep, shared_machine};

const FAMILIES: &[&[(&str, Maker)]] = &[convex::MAKERS, proximity::MAKERS, sweep::MAKERS, orthogonal::MAKERS];

/// Wide enough for every case's numbers, and what the board is promised to take.
const COORD_BITS: u32 = 15;

/// Checks the problems named in `ONLY`, or in its families; all if it is not set. One failure hides no other.
fn each_problem(check: impl Fn(&Problem)) {
    let only = std::env::var("ONLY").ok();
    for name in only.iter().flat_map(|names| names.split(',')) {
        let is_known = PROBLEMS.iter().any(|problem| name == problem.name || name == problem.family);
        assert!(is_known, "ONLY names `{name}`, which is no problem and no family");
    }
    let is_wanted = |problem: &&Problem| {
        only.as_ref()
            .is_none_or(|names| names.split(',').any(|name| name == problem.name || name == problem.family))
    };
    let fails = |problem: &&Problem| catch_unwind(AssertUnwindSafe(|| check(problem))).is_err();
    let failed: Vec<_> =
        PROBLEMS.iter().filter(is_wanted).filter(fails).map(|problem| problem.name).collect();
    assert!(failed.is_empty(), "failed: {failed:?}");
}

fn draw(problem: &Problem, method: &Method, seed: u64, room: usize) -> (Case, Input) {
    let mut makers = FAMILIES.iter().copied().flatten();
    let (_, make) =
        makers.find(|(name, _)| *name == problem.name).expect("every problem needs a maker of cases");
    let case = make(&mut Draw::new(seed, room, method.arrangement));
    let sources = case.files.iter().map(|text| Source::new("case", text.as_str())).collect();
    match problem.read(sources, case.flag.as_deref(), &ReadOptions::default()) {
        Ok(input) => (case, input),
        Err(error) => panic!("{}: {error}\n{case}", problem.name),
    }
}

/// Runs seeded cases that fill up to the whole of the mesh of `request`.
fn try_cases(
    problem: &Problem,
    method: &Method,
    request: Request,
    seeds: std::ops::Range<u64>,
    run: impl Fn(&Image, &[Plane], &Options) -> Outcome,
) {
    try_cases_with(&CompileOptions::default(), problem, method, request, seeds, run);
}

fn try_cases_with(
    options: &CompileOptions,
    problem: &Problem,
    method: &Method,
    request: Request,
    seeds: std::ops::Range<u64>,
    run: impl Fn(&Image, &[Plane], &Options) -> Outcome,
) {
    let (rows, cols) = request.mesh.unwrap();
    let room = match method.arrangement {
        Arrangement::Row => cols as usize,
        _ => (rows * cols * request.fold.unwrap()) as usize / problem.pes_per_record_in(method),
    };
    let request = Request { arrangement: method.arrangement, coord_bits: Some(COORD_BITS), ..request };
    // Compiling takes longer than a run, so one image serves all the cases that it can.
    let mut compiled: Vec<Image> = Vec::new();
    for seed in seeds {
        let (case, input) = draw(problem, method, seed, room);
        let mut serving =
            compiled.iter().enumerate().filter(|(_, image)| problem.load(image, &input).is_ok());
        let earlier = serving.find(|(_, image)| image.notes["method"] == method.name).map(|(at, _)| at);
        if earlier.is_none() {
            // A method that needs more of the machine or the input leaves the case to the papers' method.
            let named = match problem.compile_with(&request, &options.with_method(method.name), Some(&input))
            {
                Err(error) if error.to_string().starts_with("the method") => {
                    problem.compile(&request, Some(&input))
                }
                named => named.map(|named| named.image),
            };
            compiled.push(named.unwrap());
        }
        let image = &compiled[earlier.unwrap_or(compiled.len() - 1)];
        let _shown_on_failure = case.context(format!("{} on {}, seed {seed}", problem.name, image.machine));
        let options = Options { noise: Some(seed), threads: 1, ..Options::default() };
        let outcome = run(image, &problem.load(image, &input).unwrap(), &options);
        (case.judge)(&problem.answer(image, &input, outcome).unwrap());
    }
}

fn on_model(image: &Image, planes: &[Plane], options: &Options) -> Outcome {
    meshwright_sim::run(image, planes, &image.output_registers(), options).unwrap()
}

/// For a case of one file.
fn judge_on_model(problem: &Problem, image: &Image, case: &Case) {
    let _shown_on_failure = case.context(format!("{} on {}", problem.name, image.machine));
    let sources = vec![Source::new("case", case.files[0].as_str())];
    let input = problem.read(sources, None, &ReadOptions::default()).unwrap();
    let outcome = on_model(image, &problem.load(image, &input).unwrap(), &Options::default());
    (case.judge)(&problem.answer(image, &input, outcome).unwrap());
}

/// The first row takes no fold.
fn request(method: &Method, network: Network, side: u32, word_bits: u32, fold: u32) -> Request {
    let fold = if method.arrangement != Arrangement::Row { fold } else { 1 };
    Request {
        mesh: Some((side, side)),
        network: Some(network),
        word_bits: Some(word_bits),
        fold: Some(fold),
        ..Request::default()
    }
}

fn request_for(method: &Method, machine: Machine, fold: u32) -> Request {
    Request {
        registers: Some(machine.registers),
        program_words: Some(machine.program_words),
        ..request(method, machine.network, machine.rows, machine.word_bits, fold)
    }
}

#[test]
fn no_number_leaves_the_range_that_its_kernel_claims() {
    let mut checked = CompileOptions::default();
    checked.check_ranges = true;
    each_problem(|problem| {
        for method in problem.methods {
            try_cases_with(
                &checked,
                problem,
                method,
                request(method, method.networks[0], 16, 32, 1),
                0..12,
                on_model,
            );
        }
    });
}

#[test]
fn every_problem_agrees_with_brute_force() {
    let cases = std::env::var("CASES").map_or(40, |cases| cases.parse().unwrap());
    each_problem(|problem| {
        for method in problem.methods {
            let machines = [(8, 32, 1, cases), (4, 8, 4, cases / 8), (16, 16, 1, cases / 4)];
            let mut first = 0;
            for (&network, (side, word_bits, fold, count)) in method.networks.iter().cycle().zip(machines) {
                try_cases(
                    problem,
                    method,
                    request(method, network, side, word_bits, fold),
                    first..first + count,
                    on_model,
                );
                first += count;
            }
        }
    });
}

#[test]
fn every_problem_agrees_with_brute_force_on_the_other_networks() {
    use Network::*;
    let cases = std::env::var("CASES").map_or(8, |cases| cases.parse().unwrap());
    let machines = [
        (Hypercube, 8, 32, 1, false),
        (Pram, 8, 16, 1, false),
        (Pram, 8, 32, 1, true),
        (Tree, 8, 16, 1, false),
        (Tree, 2, 32, 8, false),
        (Pyramid, 8, 32, 1, false),
        (MeshOfTrees, 4, 32, 2, false),
    ];
    each_problem(|problem| {
        for (network, side, word_bits, fold, erew) in machines {
            for method in problem.methods.iter().filter(|method| method.networks.contains(&network)) {
                let request = Request { erew, ..request(method, network, side, word_bits, fold) };
                try_cases(problem, method, request, 0..cases, on_model);
            }
        }
    });
}

/// On a small mesh these do no more than a tour.
#[test]
fn neighbours_agree_with_brute_force_across_large_blocks() {
    let cases = std::env::var("CASES").map_or(12, |cases| cases.parse().unwrap());
    each_problem(|problem| {
        if ["segment-set-nearest", "circle-nearest", "circle-overlaps"].contains(&problem.name) {
            for method in problem.methods.iter().filter(|method| method.networks == Network::EXCHANGING) {
                // With a fold of 2 the mesh has an odd number of dimensions.
                for (side, fold, seeds) in [(32, 1, 0..cases), (16, 2, cases..2 * cases)] {
                    let request = request(method, Network::Reconfigurable, side, 32, fold);
                    try_cases(problem, method, request, seeds, on_model);
                }
            }
        }
    });
}

#[test]
fn every_problem_runs_in_lockstep_with_verilator() {
    each_problem(|problem| {
        for method in problem.methods {
            let has_switches = method.networks.contains(&Network::Reconfigurable);
            let machine =
                shared_machine(if has_switches { Network::Reconfigurable } else { method.networks[0] });
            let request =
                request_for(method, machine, problem.pes_per_record_in(method).next_power_of_two() as u32);
            try_cases(problem, method, request, 0..1, |image, planes, options| {
                lockstep(image, planes, &image.output_registers(), options).unwrap()
            });
        }
    });
}

#[test]
fn hull_runs_in_lockstep_on_the_other_networks() {
    use Network::*;
    let hull = Problem::named("hull").unwrap();
    for machine in [Hypercube, Tree, Pyramid, MeshOfTrees, Pram].map(shared_machine) {
        for method in hull.methods.iter().filter(|method| method.networks.contains(&machine.network)) {
            try_cases(hull, method, request_for(method, machine, 1), 0..1, |image, planes, options| {
                lockstep(image, planes, &image.output_registers(), options).unwrap()
            });
        }
    }
}

#[test]
fn every_problem_fits_the_board() {
    let board = Request {
        mesh: Some((8, 8)),
        word_bits: Some(16),
        coord_bits: Some(COORD_BITS),
        ..Request::default()
    };
    each_problem(|problem| {
        let image = problem.compile(&board, None).unwrap();
        let (length, registers) = (image.program.len(), image.machine.registers);
        println!("{}: {length} instructions, at most {registers} registers", problem.name);
        assert!(length <= 16384 && registers <= 1024, "{} does not fit", problem.name);
    });
}
