//! Leaving out what is bad, while the rest keeps its ids.

use meshwright_geometry::{Input, InputError, Kind, Labels, Records, premise};

use crate::{assert_refused, read_choosing};

type Premise = fn(&Records) -> Result<(), InputError>;

fn checked(text: &str, kind: Kind, premise: Premise, skip: bool) -> Result<Input, InputError> {
    let has_labels = matches!(kind, Kind::Polygons | Kind::Rings | Kind::ConvexPolygons);
    let mut input =
        read_choosing(text, kind, if has_labels { Labels::Required } else { Labels::Ignored }, |reading| {
            reading.skip_invalid = skip;
            reading.options.label = text.contains("name").then(|| "name".into());
        })?;
    input.check(|input| premise(&input.files[0])).map(|()| input)
}

/// Holds that `text` is refused for `fault`, and that with the flag these ids remain and a warning names it.
#[track_caller]
fn assert_skipped(text: &str, kind: Kind, premise: Premise, fault: &str, ids: &[usize]) {
    assert_refused(checked(text, kind, premise, false), &[fault, "--skip-invalid"]);
    let input = checked(text, kind, premise, true).unwrap();
    let file = &input.files[0];
    assert_eq!((0..file.len()).map(|position| file.id_of(position)).collect::<Vec<_>>(), ids, "{text}");
    assert!(input.warnings.concat().contains(fault), "{text}: {:?}", input.warnings);
}

#[test]
fn rows_without_coordinates_keep_their_ids() {
    for row in ["b,,", "b,NA,NA", "b,1,NaN", "b", "b,#N/A,2", "b,1,2,3"] {
        assert_skipped(&format!("n,x,y\na,1,2\n{row}\nc,3,4\n"), Kind::Points, |_| Ok(()), "line 3", &[0, 2]);
    }
    assert_skipped("NA 1\n2 3\n", Kind::Points, |_| Ok(()), "line 1", &[1]);
    assert_skipped("{\"x\": null, \"y\": 1}\n{\"x\": 2, \"y\": 3}", Kind::Points, |_| Ok(()), "line 1", &[1]);
    assert_skipped("0,0,1\n0,0,-1\nNA,0,1\n5,5,1\n", Kind::Circles, |_| Ok(()), "line 3", &[0, 3]);
    assert_skipped("0,0,1,1\n0,0,1,0\n", Kind::Segments, premise::axis_parallel, "record 0", &[1]);
    assert_eq!(
        checked("x,y\n1,2\n,\n3,4\n,\n", Kind::Points, |_| Ok(()), true).unwrap().files[0].id_count(),
        3
    );
    assert_refused(checked("x,y\nNA,1\n", Kind::Points, |_| Ok(()), true), &["line 2", "no record remains"]);
}

#[test]
fn a_bad_geometry_is_named_and_keeps_its_ids() {
    const GOOD: &str = "POLYGON ((0 0, 4 0, 0 4, 0 0))";
    for (bad, first_id) in [
        ("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))", 4),
        ("MULTIPOLYGON (((0 0, 9 0, 0 9)), ((1 1, 2 1, 1 2)))", 6),
        ("POLYGON ((0 0, 4 NaN, 0 4, 0 0))", 3),
        ("LINESTRING (0 0, 1 1)", 2),
        ("POINT (1 1)", 1),
        ("POLYGON ((0 0, 4 0", 0),
    ] {
        let ids = [first_id, first_id + 1, first_id + 2];
        assert_skipped(&format!("{bad}\n{GOOD}\n"), Kind::Rings, premise::valid_polygons, "feature 0", &ids);
        let table = format!("name;wkt\nnull;\nmoor;{bad}\nfen;{GOOD}\n");
        assert_skipped(&table, Kind::Rings, premise::valid_polygons, "feature 1 (`moor`)", &ids);
        let file = checked(&table, Kind::Rings, premise::valid_polygons, true).unwrap().files.remove(0);
        assert_eq!((file.label_name(0), file.file_labels().collect()), (Some("fen"), vec![None, Some(0)]));
        assert_eq!((file.rings()[0].records.clone(), file.rings()[0].polygon), (0..3, 0));
    }
    let features = r#"[{"type": "Feature", "properties": {"name": "a"}, "geometry": {"type": "Point", "coordinates": [null, 1]}},
        {"type": "Feature", "properties": {"name": "b"}, "geometry": {"type": "Point", "coordinates": [1, 1]}}, 7]"#;
    assert_skipped(features, Kind::Points, |_| Ok(()), "feature 0", &[1]);
}

#[test]
fn a_bad_label_of_a_table_goes_whole() {
    let dented = "0,0,a\n8,0,a\n2,2,a\n0,8,a\n0,0,b\n1,0,b\n0,1,b\n";
    assert_skipped(dented, Kind::ConvexPolygons, premise::convex, "polygon `a`", &[4, 5, 6]);
    let open = "0,0,1,0,b\n5,5,6,6,a\n1,0,0,1,b\n0,1,0,0,b\n";
    assert_skipped(open, Kind::Polygons, premise::closed_polygons, "polygon `a`", &[0, 2, 3]);
}

#[test]
fn the_warning_stays_short() {
    let text = format!("x,y\n1,2\n{}", "NA,NA\n".repeat(1000));
    let warnings = checked(&text, Kind::Points, |_| Ok(()), true).unwrap().warnings;
    assert!(
        warnings.len() == 6 && warnings[5].starts_with("in: 995 more left out: line 8, line 9"),
        "{warnings:?}"
    );
}
