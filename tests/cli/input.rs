//! The flags for input, from the command line to the answer.

use meshwright::algorithms::PROBLEMS;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::Sandbox;

fn warnings(sandbox: &Sandbox, arguments: &str) -> String {
    String::from_utf8(sandbox.command(arguments).output().unwrap().stderr).unwrap()
}

/// The cells of an export, with the ids among them moved up by one.
fn with_later_ids(features: &Value) -> Vec<Value> {
    let later = |id: &Value| id.as_u64().map_or(id.clone(), |id| (id + 1).into());
    let mut features = features["features"].as_array().unwrap().clone();
    for (name, value) in features.iter_mut().flat_map(|row| row["properties"].as_object_mut().unwrap()) {
        match (name.as_str(), value.as_str()) {
            ("id" | "first" | "second" | "third" | "nearest" | "component" | "above" | "below", _) => {
                *value = later(value)
            }
            ("vertices", Some(ids)) => {
                *value = ids
                    .split(' ')
                    .map(|id| later(&id.parse().unwrap()).to_string())
                    .collect::<Vec<_>>()
                    .join(" ")
                    .into()
            }
            _ => {}
        }
    }
    features
}

#[test]
fn every_problem_keeps_the_ids_of_the_file_when_a_record_is_left_out() {
    let sandbox = Sandbox::new();
    for problem in PROBLEMS {
        let command = sandbox.run(&format!("sample {} --records 12 -o in", problem.name));
        let run = command.strip_prefix("meshwright ").unwrap().trim();
        let export = |flags: &str| {
            serde_json::from_str::<Value>(&sandbox.run(&format!("{run} --format geojson {flags}"))).unwrap()
        };
        let expected = with_later_ids(&export(""));
        for name in run.split(' ').skip(2).filter(|word| !word.starts_with("--")) {
            let text = sandbox.text(name);
            let (header, rows) = text.split_once('\n').unwrap();
            let is_table = !text.starts_with("POLYGON");
            sandbox.write(
                name,
                if is_table { format!("{header}\nNA\n{rows}") } else { format!("POINT (0 0)\n{text}") },
            );
        }
        sandbox.fails(run, 2, &["--skip-invalid"]);
        assert_eq!(export("--skip-invalid")["features"], json!(expected), "{run}");
    }
}

#[test]
fn what_is_left_out_has_null_in_a_list_by_record() {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", "x,y\n1,1\nNA,NA\n4,5\n,3\n");
    let result = &sandbox.json("run all-nearest points.csv --skip-invalid")["result"];
    assert_eq!(*result, json!({"nearest": [2, null, 0, null], "distance": [5, null, 5, null]}));
    sandbox.write("plots.wkt", "POLYGON ((0 0, 9 0, 0 9))\nPOLYGON ((0 0, 2 0, 2 2, 0 2))\n");
    let result = &sandbox.json("run ortho-count plots.wkt points.csv --skip-invalid")["result"];
    assert_eq!(*result, json!({"points_in": [null, 1], "polygons_over": [1, null, 0, null]}));
    sandbox.write("walls.csv", "x1,y1,x2,y2\nNA\n0,1,4,1\n");
    let result = &sandbox.json("run visibility walls.csv --skip-invalid")["result"];
    assert_eq!(*result, json!({"visible": [1], "spans": [[0, 4, 1]]}));
}

#[test]
fn another_method_runs_where_the_sweep_cannot() {
    let sandbox = Sandbox::new();
    sandbox
        .write("map.wkt", "POLYGON ((0 0, 5.000001 0, 5 6, 0 6))\nPOLYGON ((5 0, 9 0, 9 6, 4.999999 6))\n");
    sandbox.write("points.csv", "x,y\n2,2\n8,1\n-1,0\n");
    let report = sandbox.json("run locate map.wkt points.csv");
    assert_eq!(
        (&report["method"], &report["result"]["labels"]),
        (&json!("every-edge"), &json!(["0", "1", null]))
    );
    assert!(warnings(&sandbox, "run locate map.wkt points.csv").contains("so `every-edge` runs"));

    sandbox.write("pad.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 7, 6 7, 6 2, 3 2, 3 7, 0 7))");
    let report = sandbox.json("run ortho-area pad.wkt");
    assert_eq!((&report["method"], &report["result"]["area"]), (&json!("slits"), &json!(85)));
    sandbox.run("compile ortho-area --coord-bits 8 -o area.img");
    sandbox.fails("exec area.img pad.wkt", 2, &["slits", "--method slits"]);
}

#[test]
fn a_pareto_front_agrees_with_brute_force() {
    let (sandbox, mut rng) = (Sandbox::new(), StdRng::seed_from_u64(1));
    sandbox.run("compile maxima --pareto --coord-bits 3 -o front.img");
    for (round, width) in [2, 3, 4].repeat(4).into_iter().enumerate() {
        let points: Vec<Vec<i64>> = (0..10 * width)
            .map(|_| (0..width).map(|_| rng.random_range(-4..0) + 4 * (round as i64 % 2)).collect())
            .collect();
        let rows =
            points.iter().map(|point| point.iter().map(i64::to_string).collect::<Vec<_>>().join(",") + "\n");
        sandbox.write(
            "in.csv",
            format!("{}\n{}", ["a", "cost", "c", "d"][..width].join(","), rows.collect::<String>()),
        );
        let beats = |one: &Vec<i64>, other: &Vec<i64>| {
            one != other && (0..width).all(|k| if k == 1 { one[k] <= other[k] } else { one[k] >= other[k] })
        };
        let front: Vec<_> =
            (0..points.len()).filter(|&id| !points.iter().any(|other| beats(other, &points[id]))).collect();
        let program = [
            "run maxima --pareto",
            "run maxima --pareto --method skyline",
            "run maxima --pareto --method all-pairs",
            "exec front.img",
        ][(round / 3).min(3)];
        let columns = ["--x a", "--y cost", "--z c", "--w d"][..width].join(" ");
        assert_eq!(
            sandbox.json(&format!("{program} in.csv {columns} --minimize cost"))["result"]["maxima"],
            json!(front)
        );
    }
    sandbox.fails("run hull examples/towns.csv --pareto", 2, &["only for `maxima`"]);
    sandbox.fails("run hull examples/towns.csv --minimize x", 2, &["--minimize", "`maxima`"]);
}

#[test]
fn pictures_show_ids_and_name_many_labels() {
    let sandbox = Sandbox::new();
    let shows = |run: &str, words: &[String], times: usize| {
        sandbox.run(&format!("run {run} --svg out.svg"));
        let svg = sandbox.text("out.svg");
        let captions = svg.rsplit_once("</g>").unwrap().1;
        assert!(
            words.iter().all(|word| captions.matches(&format!(">{word}</text>")).count() == times),
            "{run}: {captions}"
        );
    };
    let ids = |count: usize| (0..count).map(|id| id.to_string()).collect::<Vec<_>>();
    shows("hull examples/towns.csv", &ids(48), 1);
    shows("triangulate-points examples/towns.csv", &ids(48), 1);
    shows("triangulate examples/islands.geojson", &ids(17), 1);

    let corner =
        |k: usize| format!("{},{},farm {}\n", k / 3 % 6 * 9 + k % 3 * 3, k / 18 * 9 + k % 3 % 2 * 5, k / 3);
    sandbox.write("farms.csv", (0..120).map(corner).collect::<String>());
    // Once on the map, and once in the key.
    shows("hull farms.csv", &(0..40).map(|k| format!("farm {k}")).collect::<Vec<_>>(), 2);
}
