//! Measures the reading of a million points in each format.
//!
//! `cargo run --release -p meshwright-geometry --example read_speed`

use std::time::Instant;

use meshwright_geometry::{InputError, Kind, Labels, ReadOptions, Shape, Source, read};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

const POINTS: usize = 1_000_000;

fn main() -> Result<(), InputError> {
    let mut rng = StdRng::seed_from_u64(0);
    let mut coordinate = || format!("{:.6}", rng.random_range(-180.0..180.0));
    let points: Vec<_> = (0..POINTS).map(|_| (coordinate(), coordinate())).collect();
    let feature = r#"{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[X,Y]}}"#;
    for (name, start, record, between, end) in [
        ("CSV", "x,y\n", "X,Y", "\n", ""),
        ("CSV with decimal commas", "x;y\n", "X;Y", "\n", ""),
        ("TSPLIB", "NODE_COORD_SECTION\n", "1 X Y", "\n", ""),
        ("WKT, one geometry", "MULTIPOINT (", "X Y", ", ", ")"),
        ("WKT, a geometry a point", "", "POINT (X Y)", "\n", ""),
        ("GeoJSON, one geometry", r#"{"type":"MultiPoint","coordinates":["#, "[X,Y]", ",", "]}"),
        ("GeoJSON, a feature a point", r#"{"type":"FeatureCollection","features":["#, feature, ",\n", "]}"),
    ] {
        let records: Vec<_> = points.iter().map(|(x, y)| record.replace('X', x).replace('Y', y)).collect();
        let text = [start, &records.join(between), end].concat();
        let text = if record.contains(';') { text.replace('.', ",") } else { text };
        let files = [(Source::new(name, text), Shape { kind: Kind::Points, labels: Labels::Optional })];
        let started = Instant::now();
        let count = read(&files, None, &ReadOptions::default())?.files[0].len();
        println!("{name:28} {count} points in {:.2} s", started.elapsed().as_secs_f64());
    }
    Ok(())
}
