//! The methods that only a PRAM with concurrent reads runs.

use meshwright_algorithms::{CompileOptions, Compiled, Method, Problem, ProblemError, Request};
use meshwright_geometry::{Input, Source};
use meshwright_isa::{Machine, Network};
use meshwright_testbenches::{lockstep, shared_machine};

use crate::{draw, each_problem, on_model, request, request_for, try_cases};

const LOG_LOG: [&str; 10] = [
    "sort",
    "maxima",
    "dominance",
    "range-count",
    "crossing-counts",
    "visibility",
    "segments-intersect",
    "trapezoids",
    "triangulate",
    "locate",
];

fn own_methods(problem: &Problem) -> impl Iterator<Item = &'static Method> + use<> {
    problem.methods.iter().filter(|method| method.networks == [Network::Pram])
}

fn on_pram() -> Request {
    Request { network: Some(Network::Pram), ..Request::default() }
}

fn read(name: &str, text: &str) -> (&'static Problem, Input) {
    let problem = Problem::named(name).unwrap();
    (problem, problem.read(vec![Source::new("in", text)], None, &Default::default()).unwrap())
}

fn with_root(root: u32) -> CompileOptions {
    let mut options = CompileOptions::default();
    options.root = Some(root);
    options
}

/// Up to 8x8 a merge has only its last three rounds.
#[test]
fn they_agree_with_brute_force_on_a_larger_machine() {
    let cases = std::env::var("CASES").map_or(6, |cases| cases.parse().unwrap());
    each_problem(|problem| {
        for method in own_methods(problem) {
            try_cases(problem, method, request(method, Network::Pram, 32, 32, 1), 0..cases, on_model);
        }
    });
}

/// Lists that have lost their order must not send two records to one PE.
#[test]
fn the_cascade_survives_a_crossing_at_any_stage() {
    let problem = Problem::named("segments-intersect").unwrap();
    let method = own_methods(problem).next().unwrap();
    try_cases(problem, method, request(method, Network::Pram, 32, 32, 1), 100..250, on_model);
}

#[test]
fn they_run_in_lockstep_with_every_phase() {
    let machine = Machine { rows: 8, cols: 8, ..shared_machine(Network::Pram) };
    each_problem(|problem| {
        for method in own_methods(problem) {
            let compared = std::cell::Cell::new(0);
            try_cases(problem, method, request_for(method, machine, 1), 0..12, |image, planes, options| {
                if image.notes["method"] != method.name || compared.replace(compared.get() + 1) > 0 {
                    return on_model(image, planes, options);
                }
                lockstep(image, planes, &image.output_registers(), options).unwrap()
            });
            assert!(compared.get() > 0, "{} took no case", method.name);
        }
    });
}

/// From 2^10 to 2^16 PEs, log n log log n grows by 1.93 and log² n by 2.56.
#[test]
fn cycles_grow_more_slowly_than_the_square_of_the_logarithm() {
    for name in LOG_LOG {
        let problem = Problem::named(name).unwrap();
        // Without input `maxima` has four dimensions.
        let input = (name == "maxima").then(|| read(name, "x,y,z\n1,2,3\n").1);
        let [small, large] = [32, 256].map(|side| {
            let request = Request { mesh: Some((side, side)), coord_bits: Some(14), ..on_pram() };
            let Compiled { image, method, .. } =
                problem.compile_with(&request, &Default::default(), input.as_ref()).unwrap();
            assert!(method.bound.contains("log log"), "{name}");
            let options = meshwright_sim::Options { threads: 1, ..Default::default() };
            meshwright_sim::run(&image, &[], &[], &options).unwrap().cycles
        });
        assert!(10 * large < 23 * small, "{name}: {small}, {large}");
    }
}

#[test]
fn the_bitonic_method_runs_where_the_machine_lacks_something() {
    let problem = Problem::named("trapezoids").unwrap();
    let roomy = Request { mesh: Some((128, 128)), coord_bits: Some(15), ..on_pram() };
    let compiled = |request: &Request| problem.compile_with(request, &Default::default(), None).unwrap();
    assert_eq!(compiled(&roomy).method.name, "cascade");
    for request in [Request { erew: true, ..roomy.clone() }, Request { fold: Some(2), ..roomy.clone() }] {
        let Compiled { method, note, .. } = compiled(&request);
        assert_eq!((method.name, note), ("sweep-tree", None));
    }
    let Compiled { method, note, .. } = compiled(&Request { registers: Some(64), ..roomy });
    assert_eq!(method.name, "sweep-tree");
    assert!(note.unwrap().contains("registers"));
}

/// Two arcs of parabolas that face each other, with so many vertices each.
fn arcs(vertices: i64) -> String {
    let arc = |side: i64| (0..vertices).map(move |x| format!("{x},{},{side}\n", side * (x * x + 1)));
    std::iter::once("x,y,label\n".into()).chain(arc(1)).chain(arc(-1)).collect()
}

fn cycles(name: &str, text: &str, options: &CompileOptions) -> u64 {
    let (problem, input) = read(name, text);
    let request = Request { coord_bits: Some(28), ..on_pram() };
    let image = problem.compile_with(&request, options, Some(&input)).unwrap().image;
    let outcome = on_model(&image, &problem.load(&image, &input).unwrap(), &Default::default());
    let cycles = outcome.cycles;
    let result = problem.answer(&image, &input, outcome).unwrap();
    assert!(result["separable"] == true || result["distance"] == 2, "{result}");
    cycles
}

#[test]
fn convex_polygons_are_parted_in_constant_time() {
    let [small, large] = [32, 8192].map(|vertices| cycles("separate", &arcs(vertices), &Default::default()));
    assert!(10 * large < 11 * small, "{small}, {large}");
}

#[test]
fn a_few_pes_take_a_time_that_depends_on_the_root_alone() {
    let time = |vertices: i64, root: u32| cycles("convex-distance", &arcs(vertices), &with_root(root));
    let [small, large] = [128, 2048].map(|vertices| time(vertices, 2));
    assert!(10 * large < 11 * small, "{small}, {large}");
    assert!(time(2048, 1) < large && large < time(2048, 3));
}

#[test]
fn a_few_pes_agree_with_brute_force_at_every_root() {
    for name in ["tangents", "convex-distance"] {
        let problem = Problem::named(name).unwrap();
        for (mesh, root) in [((2, 4), 1), ((8, 16), 1), ((16, 16), 2), ((16, 32), 99)] {
            let request = Request { mesh: Some(mesh), coord_bits: Some(crate::COORD_BITS), ..on_pram() };
            let Compiled { image, method, .. } =
                problem.compile_with(&request, &with_root(root), None).unwrap();
            let cases = (0..60).map(|seed| draw(problem, method, seed, image.machine.pes()));
            let taken: Vec<_> = cases.filter(|(_, input)| problem.load(&image, input).is_ok()).collect();
            assert!(method.name == "few-pes" && taken.len() > 10);
            for (case, input) in taken {
                let _shown_on_failure = case.context(format!("{name} at root {root}"));
                let outcome = on_model(&image, &problem.load(&image, &input).unwrap(), &Default::default());
                (case.judge)(&problem.answer(&image, &input, outcome).unwrap());
            }
        }
    }
}

#[test]
fn a_root_is_refused_where_it_means_nothing() {
    let compile =
        |name: &str, text: &str, request: Request, options: CompileOptions| -> Result<_, ProblemError> {
            let (problem, input) = read(name, text);
            problem.compile_with(&request, &options, Some(&input))
        };
    for (name, request, options, why) in [
        ("hull", on_pram(), with_root(2), "only for `tangents`"),
        ("tangents", Request::default(), with_root(2), "--network pram"),
        ("tangents", on_pram(), with_root(0), "cannot be 0"),
        ("tangents", on_pram(), with_root(2).with_method("grouping"), "`few-pes`"),
    ] {
        let error = compile(name, &arcs(4), request, options).unwrap_err();
        assert!(error.to_string().contains(why), "{error}");
    }
    let interleaved = compile("tangents", &(arcs(4) + "4,17,1\n"), on_pram(), with_root(2)).unwrap();
    assert!(interleaved.method.name == "grouping" && interleaved.note.unwrap().contains("interleaved"));
}
