//! Pictures, exports, profiles and plots.

use std::process::Command;

use meshwright::algorithms::{PROBLEMS, Problem};
use meshwright::geometry::{self, Kind, Labels, Schema, Source};
use serde_json::{Value, json};

use crate::{Sandbox, succeeded};

/// Labels that would do harm as markup, or as a formula.
pub const HOSTILE: &str = "x,y,label\n0,0,</script><b>&\n4,0,</script><b>&\n0,3,</script><b>&\n\
                           9,9,\"=1+1,\"\"\u{1b}\"\n-5,2,-7\n";

/// The text in each SVG, as an XML parser finds it.
fn texts(sandbox: &Sandbox, names: &[String]) -> Vec<String> {
    const PARSE: &str = "import sys, xml.etree.ElementTree as xml
for name in sys.argv[1:]: print(*filter(str.strip, xml.parse(name).getroot().itertext()), sep='|')";
    let mut python = Command::new("python3");
    python.args(["-X", "utf8", "-c", PARSE]).args(names).current_dir(sandbox.path(""));
    succeeded(python.output().unwrap()).lines().map(String::from).collect()
}

/// The command that solves a made-up input.
fn sampled(sandbox: &Sandbox, problem: &Problem, records: usize) -> String {
    let command = sandbox.run(&format!("sample {} --records {records} -o in", problem.name));
    command.strip_prefix("meshwright ").unwrap().trim().into()
}

#[test]
fn every_problem_has_a_picture_and_features() {
    let sandbox = Sandbox::new();
    let names: Vec<_> = PROBLEMS.iter().map(|problem| format!("{}.svg", problem.name)).collect();
    for (problem, name) in PROBLEMS.iter().zip(&names) {
        let run = sampled(&sandbox, problem, 24);
        let features: Value =
            serde_json::from_str(&sandbox.run(&format!("{run} --svg {name} --format geojson"))).unwrap();
        let properties = features["features"][0]["properties"].as_object().expect(name);
        assert!(properties.values().any(|value| !value.is_null()), "{name}: {features}");
        let svg = sandbox.text(name);
        let marks = svg.split("<svg x=").nth(1).and_then(|rest| rest.split("</svg>").next()).unwrap();
        assert!(
            marks.matches("<path").count() >= 2 && !svg.contains("NaN") && !marks.contains("inf"),
            "{svg}"
        );
    }
    for (problem, text) in PROBLEMS.iter().zip(texts(&sandbox, &names)) {
        assert!(text.contains(problem.summary) && text.contains("n = 24"), "{text}");
    }
}

#[test]
fn made_up_inputs_keep_every_premise_at_any_size() {
    let sandbox = Sandbox::new();
    for problem in PROBLEMS {
        for records in [8, 13, 1500] {
            let run = sampled(&sandbox, problem, records);
            let words = || run.split(' ').skip(2);
            let files = words()
                .filter(|word| !word.starts_with("--"))
                .map(|name| Source::open(sandbox.path(name)).unwrap());
            let flag = words().find_map(|word| word.split_once('=')).map(|(_, text)| text);
            let input = problem.read(files.collect(), flag, &Default::default()).expect(&run);
            let made: usize = input.files.iter().map(|file| file.len()).sum();
            assert!(made.abs_diff(records) <= 1, "{run}: {made}");
        }
    }
}

#[test]
fn a_picture_of_next_to_nothing_is_still_a_picture() {
    let sandbox = Sandbox::new();
    let cases = [
        ("hull", "x,y\n1,1\n1,1"),
        ("all-nearest", "x,y\n7,0"),
        ("triangulate-points", "x,y\n0,0\n0,1e-200\n0,2e-200"),
        ("visibility --from=0,0", "x1,y1,x2,y2\n1,1,1,1"),
        ("rect-unique-area", "xmin,ymin,xmax,ymax\n1,1,1,3"),
        ("circle-nearest", "x,y,r\n0,0,0\n1e200,0,1e199"),
        ("lp --maximize=0,0", "a,b,c\n1,0,1"),
    ];
    for (problem, table) in cases {
        sandbox.write("in.csv", table);
        sandbox.run(&format!("run {problem} in.csv --svg out.svg"));
        let svg = sandbox.text("out.svg");
        assert!(
            svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"),
            "{problem}: {svg}"
        );
    }
    sandbox.write("in.csv", "x,y\n1e30,0\n1e30,1");
    sandbox.fails("run sort in.csv --svg out.svg", 2, &["too close for their size", "--format wkt"]);
}

#[test]
fn labels_stay_text_in_a_picture_and_a_spreadsheet() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", HOSTILE);
    let table = sandbox.run("run hull in.csv --svg out.svg --format csv");
    let expected = "label,area,perimeter,centroid_x,centroid_y,vertices,wkt\n\
        </script><b>&,6,12,1.3333333333333333,1,1 2 0,\"POLYGON ((4 0, 0 3, 0 0, 4 0))\"\n\
        \"'=1+1,\"\"\\u{1b}\",0,0,9,9,3,POINT (9 9)\n\
        '-7,0,0,-5,2,4,POINT (-5 2)\n";
    assert_eq!(table, expected);
    assert!(texts(&sandbox, &["out.svg".into()])[0].contains("|</script><b>&|=1+1,\"\u{fffd}|-7"));
}

#[test]
fn exported_geometry_reads_back_exactly() {
    let sandbox = Sandbox::new();
    let points = |format: &str| {
        let text = sandbox.run(&format!("run triangulate examples/islands.geojson --format {format}"));
        let schema = Schema { kind: Kind::Rings, labels: Labels::Ignored };
        let input =
            geometry::read(&[(Source::new(format, text), schema)], None, &Default::default()).unwrap();
        input.files[0].rows().map(<[i128]>::to_vec).collect::<Vec<_>>()
    };
    let wkt = points("wkt");
    assert!(wkt.len() == 3 * (7 + 8) && wkt.contains(&vec![-5, 30]), "{wkt:?}");
    assert_eq!([points("geojson"), points("csv")], [wkt.clone(), wkt]);

    sandbox.write("in.csv", "x,y\n1e30,0.1\n-2,3\n");
    assert_eq!(sandbox.run("run sort in.csv --format csv"), "rank,id,x,y\n0,1,-2,3\n1,0,1e+30,0.1\n");
    sandbox.write("in.csv", "a,b,c\n1,0,-1\n-1,0,-1\n");
    assert_eq!(sandbox.run("run halfplanes in.csv --svg out.svg --format wkt"), "GEOMETRYCOLLECTION EMPTY\n");
}

#[test]
fn a_profile_accounts_for_every_cycle() {
    let sandbox = Sandbox::new();
    let source = ".machine rows=1, cols=4\n.phase \"a\"\ncol r0, 0\nmask r0\ncall s0, shared\n\
                  .phase \"b\"\nbus.row r1, r0\ncall s0, shared\nhalt\n\
                  .phase \"a/move\"\nshared: get.w r1, r0, 2\n.phase \"a\"\nret s0";
    sandbox.write("in.s", source);
    sandbox.run("asm in.s -o in.img");
    let report = sandbox.json("exec in.img --profile");
    let line = |entry: &Value| json!(entry.as_object().unwrap().values().collect::<Vec<_>>());
    let expected = json!([
        ["", 28, 3, 6, 2, 17, 0.8182],
        ["a", 12, 3, 3, 0, 6, 0.875],
        ["a/move", 3, 0, 3, 0, 0, 0.75],
        ["b", 14, 0, 3, 2, 9, 0.75],
        ["b/move", 3, 0, 3, 0, 0, 0.75],
    ]);
    assert_eq!(report["profile"].as_array().unwrap().iter().map(line).collect::<Value>(), expected);
    assert_eq!(report["cycles"], 28);
}

#[test]
fn explore_measures_what_run_does() {
    let sandbox = Sandbox::new();
    let table = sandbox.run("explore sort --sizes 16,64 --word-bits 8,32 --svg plot.svg");
    assert_eq!(table.lines().count(), 1 + 2 * 2 * meshwright::isa::Network::EXCHANGING.len(), "{table}");
    let run = sampled(&sandbox, Problem::named("sort").unwrap(), 64);
    let report = sandbox.json(&format!("{run} --network hypercube --word-bits 8 --coord-bits 11"));
    let (registers, cost) = (&report["machine"]["registers"], [&report["instructions"], &report["cycles"]]);
    assert!(
        table.contains(&format!(
            "sort,64,hypercube,8,11,8,8,1,{registers},{},{},{},bitonic\n",
            cost[0], cost[1], report["transfer_cycles"]
        )),
        "{table}"
    );
    assert!(texts(&sandbox, &["plot.svg".into()])[0].contains("|mesh-of-trees, 8-bit|"));
}

#[test]
fn explore_takes_parts_of_a_file() {
    let sandbox = Sandbox::new();
    for (arguments, sizes) in [
        ("nearest examples/towns.csv --to=1,2 --sizes 8,20", json!([8, 20])),
        ("triangulate examples/islands.geojson --sizes 8,17", json!([9, 17])),
        ("interior-side examples/fields.wkt", json!([10])),
    ] {
        let runs = sandbox.json(&format!("explore {arguments} --networks mesh"))["runs"].take();
        assert_eq!(
            runs.as_array().unwrap().iter().map(|run| run["records"].clone()).collect::<Value>(),
            sizes
        );
    }
    sandbox.fails("explore hull examples/towns.csv --sizes 49", 2, &["48 records"]);
    sandbox.fails("explore sort --networks tree", 2, &["tree", "--network"]);
    sandbox.fails("explore sort --max-cycles 5", 1, &["16 records on mesh", "--max-cycles"]);
}

#[test]
fn a_wrong_path_is_refused_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    for (flags, words) in [
        ("--svg nowhere/a.svg", "cannot write nowhere/a.svg"),
        ("--svg a.svg --replay nowhere/a.html", "cannot write nowhere/a.html"),
        ("--svg examples/values.csv", "ends in .svg"),
        ("--replay examples/values.csv", "ends in .html"),
        ("--format csv --json", "--json"),
    ] {
        sandbox.fails(&format!("run hull examples/towns.csv {flags}"), 2, &[words]);
    }
    sandbox.fails("explore hull --svg a.svg -o nowhere/a.csv", 2, &["cannot write nowhere/a.csv"]);
    sandbox.fails("explore hull examples/towns.csv -o examples/towns.csv", 2, &["both input and output"]);
    sandbox.fails("sample hull -o examples/towns.csv", 2, &["cannot write"]);
    sandbox.fails("cosim --random 1 --replay a.html", 2, &["--replay"]);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}
