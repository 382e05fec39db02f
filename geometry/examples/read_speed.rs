//! Measures the reading of points in each format, at a usual size and at ten times that, and the refusal of
//! files that are one long line.
//!
//! `cargo run -p meshwright-geometry --example read_speed`

use std::time::Instant;

use meshwright_geometry::{Input, InputError, Kind, Labels, ReadOptions, Schema, Source, read};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

const POINTS: usize = 1_000_000;
const LINE_BYTES: usize = 50_000_000;

fn timed(name: &str, text: String) -> (Result<Input, InputError>, f64) {
    let files = [(Source::new(name, text), Schema { kind: Kind::Points, labels: Labels::Optional })];
    let started = Instant::now();
    (read(&files, None, &ReadOptions::default()), started.elapsed().as_secs_f64())
}

fn main() -> Result<(), InputError> {
    let mut rng = StdRng::seed_from_u64(0);
    let mut coordinate = || f64::from(rng.random_range(-180_000_000..180_000_000)) / 1e6;
    let points: Vec<_> = (0..POINTS).map(|_| [coordinate(), coordinate()]).collect();
    let feature = r#"{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[X,Y]}}"#;
    println!("{:28} {:>9} {POINTS:>9} points", "seconds to read", POINTS / 10);
    for (name, start, record, between, end) in [
        ("CSV", "x,y\n", "X,Y", "\n", ""),
        ("CSV with decimal commas", "x;y\n", "X;Y", "\n", ""),
        ("TSPLIB", "NODE_COORD_SECTION\n", "1 X Y", "\n", ""),
        ("WKT, one geometry", "MULTIPOINT (", "X Y", ", ", ")"),
        ("WKT, a geometry a point", "", "POINT (X Y)", "\n", ""),
        ("hex WKB", "geom\n", "0101000000BYTES", "\n", ""),
        ("JSON rows", "", r#"{"x":X,"y":Y,"depth":NaN}"#, "\n", ""),
        ("GeoJSON, one geometry", r#"{"type":"MultiPoint","coordinates":["#, "[X,Y]", ",", "]}"),
        ("GeoJSON, a feature a point", r#"{"type":"FeatureCollection","features":["#, feature, ",\n", "]}"),
        ("GeoJSON in cells", "id\tgeom\n", "1\t{\"type\":\"Point\",\"coordinates\":[X,Y]}", "\n", ""),
    ] {
        let spell = |[x, y]: &[f64; 2]| {
            let bytes = hex::encode([x.to_le_bytes(), y.to_le_bytes()].concat());
            record.replace("BYTES", &bytes).replace('X', &x.to_string()).replace('Y', &y.to_string())
        };
        print!("{name:28}");
        for count in [POINTS / 10, POINTS] {
            let text =
                [start, &points[..count].iter().map(spell).collect::<Vec<_>>().join(between), end].concat();
            let (input, seconds) =
                timed(name, if record.contains(';') { text.replace('.', ",") } else { text });
            assert_eq!(input?.files[0].len(), count);
            print!(" {seconds:9.2}");
        }
        println!();
    }
    println!("seconds to refuse a line of {LINE_BYTES} bytes");
    for unit in ["a", "7", "é", "1,", "word ", "1.5 ", "\"a", " ", "x;y|z,\t", "[", "(", "#"] {
        let (input, seconds) = timed(unit, unit.repeat(LINE_BYTES / unit.len()));
        assert!(input.is_err());
        println!("{:28} {seconds:9.2}", format!("{unit:?}"));
    }
    Ok(())
}
