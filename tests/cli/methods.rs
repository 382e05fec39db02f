//! `--method`, `--corners-only`, and the cycles of transfers.

use meshwright::algorithms::Problem;
use meshwright::isa::{Image, Network};
use meshwright::testbenches::{Design, Effort, Rtl, View, shared_machine};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::{Value, json};

use crate::Sandbox;

fn with_points(points: impl Iterator<Item = [i64; 2]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", points.fold("x,y\n".to_string(), |text, [x, y]| text + &format!("{x},{y}\n")));
    sandbox
}

fn scattered(count: usize) -> Sandbox {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    with_points((0..count).map(|_| [(); 2].map(|()| rng.random_range(-8000..8000))))
}

fn cycles(report: &Value) -> u64 {
    report["cycles"].as_u64().unwrap()
}

#[test]
fn fastest_is_within_a_tenth_of_the_best() {
    for (count, machine) in [(12, "--network mesh"), (250, "--mesh 4x4"), (500, "--network hypercube")] {
        let sandbox = scattered(count);
        for problem in ["sort", "hull", "all-nearest", "maxima"] {
            let runs =
                sandbox.json(&format!("explore {problem} in.csv {machine} --method fastest,all"))["runs"]
                    .take();
            // With no network given, there is a group of runs for each. The first is enough.
            let runs = runs.as_array().unwrap();
            let rivals = runs[1..].iter().filter(|run| run["network"] == runs[0]["network"]);
            let best = rivals.map(cycles).min().unwrap();
            assert!(cycles(&runs[0]) * 10 <= best * 11, "{problem}, {count} points, {machine}: {runs:?}");
        }
    }
}

#[test]
fn fastest_does_not_look_at_coordinates() {
    // A window is the whole of an upright line, where all pairs would be quicker.
    let upright = with_points((0..256).map(|k| [0, 8000 - k]));
    let run = "run all-nearest in.csv --mesh 8x8 --method";
    let [chosen, usual] = [&upright, &scattered(256)].map(|sandbox| sandbox.json(&format!("{run} fastest")));
    assert_eq!([&chosen["method"], &usual["method"]], ["window"; 2]);
    assert!(cycles(&upright.json(&format!("{run} all-pairs"))) < cycles(&chosen));
}

#[test]
fn an_image_made_without_data_takes_labels() {
    let sandbox = Sandbox::new();
    let made = sandbox.json("compile hull --method fastest --coord-bits 15 --mesh 4x4 --fold 4 -o hull.img");
    for flags in ["", "--label region"] {
        let report = sandbox.json(&format!("exec hull.img examples/towns.csv {flags}"));
        assert_eq!(report["method"], made["method"]);
        assert_eq!(report["result"], sandbox.json(&format!("run hull examples/towns.csv {flags}"))["result"]);
    }
}

#[test]
fn a_method_that_cannot_run_is_refused_with_those_that_can() {
    let sandbox = scattered(1024);
    for command in ["run", "explore", "testbench -o out"] {
        sandbox.fails(
            &format!("{command} hull in.csv --method quick"),
            2,
            &["no method `quick`", "fastest", "wrap"],
        );
    }
    sandbox.fails("run hull in.csv --method bus-search --network mesh", 2, &["mesh network", "merge-slopes"]);
    sandbox.fails(
        "run hull in.csv --method fastest --mesh 2x2 --fold 1",
        2,
        &["1024 records", "--mesh 32x32"],
    );
    let small = "run all-nearest in.csv --mesh 8x8 --fold 16";
    sandbox.fails(small, 2, &["2048 PEs", "--method fastest"]);
    sandbox.run(&format!("{small} --method fastest"));
}

#[test]
fn corners_only_finds_the_same_corners_sooner() {
    let sandbox = scattered(16);
    for flags in ["", "--method wrap --mesh 2x2", "--layout row"] {
        let [whole, bare] =
            ["", "--corners-only"].map(|more| sandbox.json(&format!("run hull in.csv {flags} {more}")));
        let vertices = &whole["result"]["hulls"][0]["vertices"];
        assert_eq!(bare["result"], json!({"hulls": [{"label": null, "vertices": vertices}]}));
        assert!(
            cycles(&bare) < cycles(&whole)
                && bare["transfer_cycles"].as_u64() < whole["transfer_cycles"].as_u64()
        );
    }
    assert!(sandbox.run("run hull in.csv --corners-only --format csv").starts_with("label,vertices"));
    sandbox.fails("run sort in.csv --corners-only", 2, &["only for `hull`"]);
}

#[test]
fn explore_plots_methods_side_by_side() {
    let sandbox = Sandbox::new();
    let table = sandbox.json("explore mst --method papers,prim --sizes 16 --networks mesh --svg plot.svg");
    assert_eq!([0, 1].map(|at| table["runs"][at]["method"].clone()), ["boruvka", "prim"]);
    assert!(["mesh, papers", "mesh, prim"].iter().all(|name| sandbox.text("plot.svg").contains(name)));
}

#[test]
fn transfer_cycles_are_those_of_the_rtl() {
    let (sandbox, machine) = (scattered(64), shared_machine(Network::Reconfigurable));
    let rtl = Rtl::build(&Design::generated(&machine).unwrap(), View::Probe, Effort::Full).unwrap();
    for (name, method) in [("hull", "papers"), ("hull", "wrap"), ("closest-pair", "window")] {
        sandbox
            .run(&format!("compile {name} --method {method} --coord-bits 40 --mesh 4x4 --fold 4 -o a.img"));
        let (image, problem) =
            (Image::from_bytes("a.img", &sandbox.read("a.img")).unwrap(), Problem::named(name).unwrap());
        let points = meshwright::geometry::Source::new("in.csv", sandbox.text("in.csv"));
        let inputs =
            problem.load(&image, &problem.read(vec![points], None, &Default::default()).unwrap()).unwrap();
        let measured = rtl.transfer_cycles(&inputs, &image.output_registers()).unwrap();
        assert_eq!(sandbox.json("exec a.img in.csv")["transfer_cycles"], measured, "{name} by {method}");
    }
}
