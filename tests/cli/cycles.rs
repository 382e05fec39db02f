//! What programs cost, and that they fit the board.

use std::process::Command;

use meshwright::algorithms::PROBLEMS;

use crate::Sandbox;

const BOARD: &str = "--mesh 8x8 --word-bits 16 --registers 1024 --program-words 16384";

#[test]
fn every_problem_takes_the_cycles_in_the_manual() {
    let script = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/cycles"))
        .env("MESHWRIGHT", env!("CARGO_BIN_EXE_meshwright"))
        .output()
        .unwrap();
    assert!(script.status.success(), "{}", String::from_utf8_lossy(&script.stderr));
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/cycles.md")).unwrap();
    let table = String::from_utf8(script.stdout).unwrap();
    let changed: Vec<_> = table.lines().filter(|&row| !page.lines().any(|line| line == row)).collect();
    assert!(changed.is_empty(), "if this is meant, run scripts/cycles --write:\n{}", changed.join("\n"));
    assert_eq!(table.lines().count(), PROBLEMS.len() + 3);
}

#[test]
fn every_problem_takes_250_records_on_the_board() {
    let sandbox = Sandbox::new();
    for problem in PROBLEMS {
        let run = sandbox.run(&format!("sample {} --records 250 -o in", problem.name));
        let run = run.trim().strip_prefix("meshwright ").unwrap();
        let [tight, roomy] =
            [BOARD, "--mesh 8x8 --word-bits 16"].map(|flags| format!("{run} {flags} --coord-bits 21"));
        let report = sandbox.json(&tight);
        assert!(
            !problem.methods.iter().any(|method| method.is_direct && report["method"] == method.name),
            "{tight}"
        );
        // Only those that are short of registers are compiled in another way.
        if report["registers_used"].as_u64() > Some(800) {
            assert_eq!(report["result"], sandbox.json(&roomy)["result"], "{tight}");
        }
    }
}

#[test]
fn a_program_that_does_not_fit_names_the_most_records_that_do() {
    let sandbox = Sandbox::new();
    let run = |records: usize, flags: &str| {
        sandbox.run(&format!("sample min-box --records {records} -o in"));
        format!("run min-box in/min-box.points.csv --mesh 4x4 --word-bits 16 --coord-bits 15 {flags}")
    };
    sandbox.fails(
        &run(500, "--registers 512"),
        2,
        &["registers, and the machine has 512", "at most 128 records"],
    );
    sandbox.fails(&run(129, "--registers 512"), 2, &["at most 128 records"]);
    sandbox.fails(&run(100, "--registers 512 --fold 32"), 2, &["at most 128 records", "--fold 8"]);
    sandbox.run(&run(128, "--registers 512"));
    sandbox.fails(
        &run(100, "--program-words 2048"),
        2,
        &["program words, and the machine has 2048", "at most 16 records"],
    );
}
