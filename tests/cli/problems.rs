//! `list`, `run`, `compile` and `exec` on the built-in problems.

use std::fs::File;

use meshwright::algorithms::PROBLEMS;
use serde_json::json;

use crate::{Sandbox, succeeded};

/// A triangle with legs of 0.3 and 0.4, and a point inside it.
const TRIANGLE: &str = "x,y\n0,0\n0.1,0.1\n0.4,0\n0,0.3\n";

fn with_triangle() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", TRIANGLE);
    sandbox
}

#[test]
fn list_shows_every_problem() {
    let sandbox = Sandbox::new();
    let (text, listed) = (sandbox.run("list"), sandbox.json("list"));
    for (at, problem) in PROBLEMS.iter().enumerate() {
        assert!(text.contains(&format!("\n  {} ", problem.name)), "{text}");
        let entry = &listed["problems"][at];
        assert_eq!(
            (&entry["name"], &entry["bound"]),
            (&json!(problem.name), &json!(problem.methods[0].bound))
        );
    }
    assert!(text.contains("input: half-planes, and --maximize=p,q"), "{text}");
}

#[test]
fn run_answers_in_the_units_of_the_input() {
    let sandbox = with_triangle();
    let report = sandbox.json("run hull in.csv");
    let hull = &report["result"]["hulls"][0];
    assert_eq!((&hull["label"], &hull["vertices"]), (&json!(null), &json!([2, 3, 0])));
    assert_eq!((&hull["area"], &hull["perimeter"]), (&json!(0.06), &json!(1.2)));
    assert_eq!((&report["machine"]["rows"], &report["machine"]["cols"]), (&json!(2), &json!(2)));
    assert!(report["cycles"].as_u64() > Some(0) && report["instructions"].as_u64() > Some(0));

    let piped = sandbox.command("run hull -").stdin(File::open(sandbox.path("in.csv")).unwrap()).output();
    let text = succeeded(piped.unwrap());
    assert!(text.starts_with("hulls:\n  - vertices: 2, 3, 0\n    area: 0.06\n"), "{text}");
}

#[test]
fn a_given_mesh_is_folded_to_fit_unless_the_fold_is_given_too() {
    let sandbox = Sandbox::new();
    let folded =
        sandbox.json("run sort examples/towns.csv --mesh 4x4 --network mesh --word-bits 8 --threads 1");
    assert_eq!((&folded["machine"]["fold"], &folded["machine"]["word_bits"]), (&json!(4), &json!(8)));
    assert_eq!(folded["result"], sandbox.json("run sort examples/towns.csv")["result"]);
    sandbox.fails("run sort examples/towns.csv --mesh 4x4 --fold 1", 2, &["48 records", "--mesh 8x8"]);
}

#[test]
fn warnings_stay_out_of_the_json() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "Survey\nEast;North;Team\n1,5;2;007\n");
    let output = sandbox.command("run hull in.csv --x east --y north --label team --json").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("warning: in.csv, line 1"));
    let report: serde_json::Value = serde_json::from_str(&succeeded(output)).unwrap();
    let hull = &report["result"]["hulls"][0];
    assert_eq!((&hull["label"], &hull["centroid"]), (&json!("007"), &json!([1.5, 2])));
}

#[test]
fn a_problem_takes_its_own_flag_and_no_other() {
    let sandbox = with_triangle();
    assert_eq!(
        sandbox.json("run lp examples/constraints.csv --maximize -1,0.5")["result"]["value"],
        json!(16)
    );
    sandbox.fails("run lp examples/constraints.csv", 2, &["--maximize=p,q"]);
    sandbox.fails("run lp examples/constraints.csv --line=1,2,3", 2, &["--line is only for `convex-line`"]);
}

#[test]
fn a_wrong_request_is_told_the_mend() {
    let sandbox = with_triangle();
    sandbox.fails("run hul in.csv", 2, &["did you mean `hull`"]);
    sandbox.fails("run hull", 2, &["a file of points"]);
    sandbox.fails("run hull in.csv --mesh 3x3", 2, &["--mesh 4x4"]);
    sandbox.fails("run hull in.csv --sorted", 2, &["not sorted", "line 5"]);
    sandbox.fails("run hull in.csv --coord-bits 2", 2, &["--coord-bits 4"]);
    sandbox.fails("run hull in.csv --program-words 16", 2, &["use --program-words"]);
    sandbox.fails("run hull in.csv --max-cycles 10", 1, &["--max-cycles"]);
    sandbox.fails("compile hull -o hull.img", 2, &["--coord-bits"]);
}

#[test]
fn an_image_made_without_data_answers_as_run_does() {
    let sandbox = with_triangle();
    sandbox.run("gen --mesh 2x4 --word-bits 16 -o rtl");
    let flags = "--machine rtl/machine.toml --coord-bits 15";
    let compiled = sandbox.json(&format!("compile hull {flags} -o hull.img"));
    let (executed, ran) =
        (sandbox.json("exec hull.img in.csv"), sandbox.json(&format!("run hull in.csv {flags}")));
    for field in ["problem", "machine", "instructions", "cycles", "result"] {
        assert_eq!(executed[field], ran[field], "{field}");
    }
    sandbox.fails("exec hull.img examples/towns.csv", 2, &["48 records", "--mesh"]);

    sandbox.run(&format!("compile hull {flags} --emit asm -o hull.s"));
    sandbox.run("asm hull.s -o again.img");
    assert_eq!(sandbox.read("again.img"), sandbox.read("hull.img"));
    let words = sandbox.run(&format!("compile hull {flags} --emit hex -o -"));
    assert_eq!(json!(words.lines().count()), compiled["instructions"]);
}

#[test]
fn the_examples_in_the_help_run() {
    let sandbox = Sandbox::new();
    for command in ["list", "run", "gen", "compile", "asm", "sample", "explore"] {
        let help = sandbox.run(&format!("{command} --help"));
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  meshwright ")).collect();
        assert!(!examples.is_empty(), "{help}");
        // A kernel in Python needs the package, whose own tests compile this one.
        examples
            .into_iter()
            .filter(|example| !example.contains(".py:"))
            .for_each(|example| drop(sandbox.run(example)));
    }
}

#[test]
fn list_gives_each_networks_bound_and_what_a_fold_falls_back_on() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("list");
    for line in [
        "Θ(√n) on mesh, broadcast, reconfigurable, pyramid, mesh-of-trees",
        "Θ(log² n) on hypercube, pram",
        "Θ(log n) on reconfigurable, hypercube, pram",
        "with a fold, merge-slopes runs in its place",
        "with a fold or --erew, grouping runs in its place",
        "not with a fold",
    ] {
        assert!(text.lines().any(|shown| shown.trim() == line), "{line}");
    }
    assert!(!text.lines().any(|line| line.contains("Θ(√n") && line.contains("hypercube")), "{text}");
    assert_eq!(sandbox.json("run hull examples/towns.csv --fold 2")["method"], "merge-slopes");
}
