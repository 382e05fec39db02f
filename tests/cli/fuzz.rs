//! Seeded mutation fuzzing of every parser. `MESHWRIGHT_FUZZ=1000000` sets the rounds for a long run.
//!
//! Whatever the bytes, a parser gives a short error or a sound result, and never panics.

use std::panic::{RefUnwindSafe, catch_unwind};

use meshwright::geometry::{
    self, Kind, Labels, ParameterKind, ReadOptions, Reading, Schema, Source, premise,
};
use meshwright::isa::{Image, Machine, assemble, disassemble};
use miette::Diagnostic;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const ASSEMBLY: &str = concat!(
    include_str!("../../examples/row_sums.s"),
    ".layout shuffled\n.note by, \"a\\n;b\"\n.phase \"last\"\nend: xchg r3, r1, 0b1\ncall s2, end\ntrap -0x7\n"
);

/// Pieces that mean something to some parser, parted by `~`.
const TOKENS: &str = "\n~\r~\t~ ~,~;~|~\"~\"\"~#~//~(~)~[~]~{~}~:~=~-~.~e~0~9~,000~1e400~1e-400~4294967295~65535~\
    170141183460469231731687303715884105727~-9223372036854775808~\u{feff}~\u{a0}~\u{2212}~\u{1e}~\u{1b}~é~\\~\\u001b~\
    null~NaN~EMPTY~ Z ~SRID=~POINT~sep=~EOF~label~x~fold=4,~.input ~r4095~u4096~>=~NA~Infinity~ff~00~01000000~'~0,1~m";

fn mutate(bytes: &mut Vec<u8>, tokens: &[&str], rng: &mut StdRng) {
    let start = rng.random_range(0..=bytes.len());
    let longest = if rng.random() { 2 } else { 30 };
    let span = start..bytes.len().min(start + rng.random_range(0..=longest));
    let (place, piece) = match rng.random_range(0..16) {
        0 => (start..bytes.len(), Vec::new()),
        1 => (span, vec![rng.random()]),
        2..=4 => (span, Vec::new()),
        5 => (start..start, bytes[span].repeat(rng.random_range(1..300))),
        6..=8 => {
            let to = rng.random_range(0..=bytes.len());
            (to..to, bytes[span].to_vec())
        }
        _ => (span, tokens.choose(rng).unwrap().as_bytes().to_vec()),
    };
    bytes.splice(place, piece);
}

/// Calls `check` on mutants of `samples`, and shows the first that it panics on.
fn fuzz(samples: &[impl AsRef<[u8]>], check: impl Fn(&[u8], &mut StdRng) + RefUnwindSafe) {
    let rounds = std::env::var("MESHWRIGHT_FUZZ").map_or(10_000, |rounds| rounds.parse().expect("a count"));
    let tokens: Vec<_> = TOKENS.split('~').collect();
    for round in 0..rounds {
        let mut rng = StdRng::seed_from_u64(round);
        let mut bytes = samples.choose(&mut rng).unwrap().as_ref().to_vec();
        (0..rng.random_range(1..=4)).for_each(|_| mutate(&mut bytes, &tokens, &mut rng));
        let survived = catch_unwind(|| check(&bytes, &mut StdRng::seed_from_u64(!round))).is_ok();
        assert!(survived, "round {round}: b\"{}\"", bytes.escape_ascii());
    }
}

fn assert_readable(error: &dyn Diagnostic) {
    let text = format!("{error}; {}", error.help().expect("every error has a fix"));
    assert!(text.chars().count() < 1000 && !text.contains(char::is_control), "{text:?}");
}

fn check_reader(bytes: &[u8], rng: &mut StdRng) {
    use Kind::*;
    let kinds = [PointsUpTo4D, Segments, Polygons, ConvexPolygons, Rings, Rectangles, Circles, HalfPlanes];
    for kind in [Points, *kinds.choose(rng).unwrap()] {
        let labels = *[Labels::Ignored, Labels::Optional, Labels::Required].choose(rng).unwrap();
        let mut at_times =
            |values: &[&str]| values.choose(rng).filter(|_| rng.random_ratio(1, 8)).map(|v| v.to_string());
        let (x, label, grid) = (at_times(&["2", "a"]), at_times(&["name", "1"]), at_times(&["0.3", "1e30"]));
        let (z, geometry) = (at_times(&["3", "r"]), at_times(&["2", "wkt"]));
        let mut reading = Reading::from(ReadOptions { x, label, grid, ..ReadOptions::default() });
        (reading.z, reading.geometry, reading.skip_invalid) = (z, geometry, rng.random());
        reading.header = rng.random_ratio(1, 8).then(|| rng.random());
        let read =
            geometry::read_with(&[(Source::new("in", bytes), Schema { kind, labels })], None, &reading);
        let checked = read.and_then(|mut input| {
            input.check(|input| match (kind, &input.files[0]) {
                (ConvexPolygons, file) => premise::convex(file),
                (Polygons | Rings, file) => premise::valid_polygons(file),
                _ => Ok(()),
            })?;
            Ok(input)
        });
        let input = match checked {
            Ok(input) => input,
            Err(error) => {
                assert_readable(&error);
                continue;
            }
        };
        assert!(!input.warnings.concat().contains(char::is_control));
        let file = &input.files[0];
        assert!(!file.is_empty() && file.rows().len() == file.len() && input.coord_bits() <= 127);
        assert!(file.width() == kind.columns().len() || (kind == PointsUpTo4D && file.width() <= 4));
        assert!((0..file.len()).all(|id| file.label_of(id) < file.label_count()));
        assert!((0..file.len()).all(|position| file.position_of(file.id_of(position)) == Some(position)));
        assert!(file.rings().iter().all(|ring| !ring.records.is_empty() && ring.records.end <= file.len()));
        if kind == ConvexPolygons {
            premise::convex(file)
                .and(premise::convex_apart(file))
                .unwrap_or_else(|error| assert_readable(&error));
        }
    }
}

#[test]
fn tables() {
    let samples = [
        "x,y,label,r\n1.5,-2,\"a, \"\"b\"\"\",3\n\n# note\n3e2,4,c,0\n",
        "Title\nsep;lat;lon\nq;1,5;2.000,25\nr;-3;4\n",
        "# x1 y1 x2 y2 label\n0 0 1 1 a\n1\t1 2 5 a\n",
        "0,0,4,4\n4,0,5,1\n0,4,1,9\n",
        "name\twkt\na\tPOLYGON ((0 0, 4 0, 4 4, 0 4))\nb\t\n",
        "\"x\",\"y\"\n\"1\",2,3\n",
        include_str!("../../examples/constraints.csv"),
    ];
    fuzz(&samples, check_reader);
}

#[test]
fn tables_that_leave_a_doubt() {
    let samples = [
        "3 2 0 1\n1 0 0 1\n2 4 0 1\n3 0 4 0\n",
        ",0,1\n0,1.5,2.0\n1,3.0,NA\n",
        "\"\",\"X\",\"long\",\"lat\"\n\"1\",1,10,50\n",
        "a,b,sense,c\n1,0,>=,1\n0,1,=,2\n",
        "x,y,width,height,label\nm,m,m,m,\n0,0,1.5,2,a\n4,0,1,1,b\n",
        "x,y,label\n0,0,a\n5,5,b\n4,0,a\n0,4,a\n6,5,b\n5,6,b\n0,0,a\n",
        " x | y \n---+---\n 1 | 2\n(1 row)\n",
    ];
    fuzz(&samples, check_reader);
}

#[test]
fn wkb() {
    let samples = [
        "id,geom\n1,0101000020E6100000000000000000F03F0000000000000040\n2,\n",
        // A collection of a big-endian point with a height, and a triangle.
        "010700000002000000\
         00000003E93FF000000000000040000000000000004008000000000000\
         0103000000010000000300000000000000000000000000000000000000\
         0000000000001040000000000000000000000000000000000000000000001040\n",
        "\\x01040000000100000001010000000000000000000000000000000000f03f\n",
        "01050000000100000001020000000100000000000000000000000000000000000000\n01060000000100000001030000000100000000000000",
    ];
    fuzz(&samples, check_reader);
}

#[test]
fn json_tables_and_cells() {
    let samples = [
        r#"[{"name": "a", "lon": 1, "lat": 2.5, "r": NaN}, {"name": "b", "lon": "4", "lat": null}]"#,
        "{\"x\": 1, \"y\": 2, \"label\": 0}\n{\"x\": 3, \"y\": 4, \"label\": 1}\n",
        r#"{"x": {"0": 1, "1": 2}, "y": {"0": 3, "1": -Infinity}}"#,
        r#"{"columns": ["name", "wkt"], "data": [["a", "POLYGON ((0 0, 4 0, 0 4))"], ["b", null]]}"#,
        r#"{"rows": [{"geom": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}}]}"#,
        "id,geometry\n1,\"{\"\"type\"\": \"\"Point\"\", \"\"coordinates\"\": [0, 0]}\"\n2,\"{'type': 'Point', 'coordinates': (1, 2)}\"\n",
    ];
    fuzz(&samples, check_reader);
}

#[test]
fn wkt() {
    let samples = [
        include_str!("../../examples/fields.wkt"),
        "SRID=1;GEOMETRYCOLLECTION (MULTIPOINT Z ((1 2 3), 4 5 6), LINESTRING (0 0, 1 1), POINT EMPTY)",
        "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 1 2)), ((0 0, 1 0, 1 1, 0 1)))",
    ];
    fuzz(&samples, check_reader);
}

#[test]
fn geojson() {
    let samples = [
        include_str!("../../examples/islands.geojson"),
        r#"{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2,3]}]}"#,
        "[[[0,0],[4,0],[4,4],[0,4]]]\n[[1,2]]",
    ];
    fuzz(&samples, check_reader);
}

#[test]
fn tsplib() {
    fuzz(
        &["NAME: t\nDIMENSION : 3\nNODE_COORD_SECTION\n1 0 0\n2 4.5 0\n3 1e1 7\nDEMAND_SECTION\n1 0\nEOF\n"],
        check_reader,
    );
}

#[test]
fn decimals() {
    fuzz(&["1.5,-2e-3", "0.25,1E+2,-.7", "123456789012345678901234567890,0.1"], |bytes, rng| {
        let text = String::from_utf8_lossy(bytes);
        let kind =
            *[ParameterKind::Point, ParameterKind::Line, ParameterKind::Direction].choose(rng).unwrap();
        let grid = text.split(',').next().filter(|_| rng.random_ratio(1, 4)).map(String::from);
        let files = [(Source::new("in", "1,2"), Schema { kind: Kind::Points, labels: Labels::Ignored })];
        let options = ReadOptions { grid, ..ReadOptions::default() };
        match geometry::read(&files, Some(("--flag", &text, kind)), &options) {
            Ok(input) if kind != ParameterKind::Line && options.grid.is_none() => {
                // The standard library's reader is the oracle, as far as it goes.
                let parameter = input.parameter.unwrap();
                for (value, written) in parameter.values.into_iter().zip(text.split(',')) {
                    let read: f64 = parameter.scale.exact(&value.into(), 1).as_str().parse().unwrap();
                    assert!(written.parse().ok().is_none_or(|written: f64| written == read));
                }
            }
            Ok(input) => assert!(input.coord_bits() <= 127),
            Err(error) => assert_readable(&error),
        }
    });
}

fn assembled(text: &str) -> Result<Image, meshwright::isa::AssemblyError> {
    assemble("in", text, |stated| Ok(stated.unwrap_or_default()))
}

fn assert_round_trips(image: &Image) {
    assert_eq!(&Image::from_bytes("in", &image.to_bytes()).unwrap(), image);
    assert_eq!(&assembled(&disassemble(image)).unwrap(), image);
}

#[test]
fn assembler() {
    fuzz(&[ASSEMBLY], |bytes, _| match assembled(&String::from_utf8_lossy(bytes)) {
        Ok(image) => assert_round_trips(&image),
        Err(error) => assert_readable(&error),
    });
}

#[test]
fn image_reader() {
    const HEADER_LENGTH: std::ops::Range<usize> = 12..16;
    let image = assembled(ASSEMBLY).unwrap();
    let file = image.to_bytes();
    fuzz(&[&file[..file.len() - 4]], |bytes, rng| {
        // With a true length and checksum, damage gets past the first checks.
        let mut bytes = bytes.to_vec();
        if let Some(length) = bytes.len().checked_sub(HEADER_LENGTH.end + 8 * image.program.len())
            && rng.random()
        {
            bytes[HEADER_LENGTH].copy_from_slice(&(length as u32).to_le_bytes());
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        match Image::from_bytes("in", &bytes) {
            Ok(image) => assert_round_trips(&image),
            Err(error) => assert_readable(&error),
        }
    });
}

#[test]
fn machine_files() {
    fuzz(&[Machine::default().to_toml()], |bytes, _| {
        match Machine::from_toml("in", &String::from_utf8_lossy(bytes)) {
            Ok(machine) => assert_eq!(Machine::from_toml("in", &machine.to_toml()), Ok(machine)),
            Err(error) => assert_readable(&error),
        }
    });
}

#[test]
fn messages_neither_echo_control_codes_nor_run_long() {
    let long = "a ".repeat(1000);
    assert_readable(&assembled(&format!(".input {long}, r0, u8\nhalt")).unwrap_err());
    assert_readable(&Machine::from_toml("in", "network = \"\\u001b\"").unwrap_err());
    let mut image = assembled("halt").unwrap();
    image.notes.insert(long, String::new());
    assert_readable(&Image::from_bytes("in", &image.to_bytes()).unwrap_err());
}
