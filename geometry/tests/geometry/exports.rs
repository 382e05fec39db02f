//! What databases, data frames and GIS tools write.

use meshwright_geometry::{Kind, Labels};

use crate::{assert_read, assert_refused, assert_unreadable, input, read_choosing, records, spelled};

/// Little-endian WKB in hex: a type, some counts, and then doubles.
fn wkb(kind: u32, counts: &[u32], numbers: &[f64]) -> String {
    let words = [kind].into_iter().chain(counts.iter().copied()).flat_map(u32::to_le_bytes);
    let bytes = [1].into_iter().chain(words).chain(numbers.iter().flat_map(|number| number.to_le_bytes()));
    bytes.map(|byte| format!("{byte:02X}")).collect()
}

#[test]
fn wkb_gives_the_records_that_its_wkt_does() {
    let ring = [0.0, 0.0, 4.1, 0.0, 0.0, -0.3, 0.0, 0.0];
    let with_heights: Vec<_> = ring.chunks(2).flat_map(|xy| [xy[0], xy[1], f64::NAN]).collect();
    let polygon = wkb(3, &[1, 4], &ring);
    for cell in [
        polygon.clone(),
        format!("\\x{}", polygon.to_lowercase()),
        wkb(0x2000_0003, &[4326, 1, 4], &ring),
        wkb(0xa000_0003, &[4326, 1, 4], &with_heights),
        wkb(2003, &[1, 4], &with_heights),
        wkb(0x2000_0006, &[4326, 1], &[]) + &polygon,
        wkb(7, &[2], &[]) + &wkb(1, &[], &[f64::NAN; 2]) + &polygon,
    ] {
        for text in [
            format!("{cell}\n"),
            format!("7\t{cell}\n"),
            format!(" id | shape\n----+------\n 7 | {cell}\n(1 row)\n"),
        ] {
            assert_read(&text, Kind::Points, "0 0; 4.1 0; 0 -0.3", "");
        }
    }
    assert_read("00000000013FF00000000000004000000000000000", Kind::Points, "1 2", "");
    assert_read(&wkb(1001, &[], &[1.0, 2.0, 3.0]), Kind::PointsUpTo4D, "1 2 3", "");
    assert_read(&wkb(2001, &[], &[1.0, 2.0, 3.0]), Kind::PointsUpTo4D, "1 2", "");
    assert_read("serial,x,y\n000000000112345678,1,2\n", Kind::Points, "1 2", "");
    for (cell, why) in [
        (&polygon[..polygon.len() - 8], "not WKB"),
        (&format!("{polygon}00"), "bytes follow"),
        (&wkb(2, &[u32::MAX], &[]), "not WKB"),
        (&wkb(7, &[1], &[]).repeat(50_000), "not WKB"),
        (&wkb(1, &[], &[1.0, f64::INFINITY]), "`inf` is not a number"),
    ] {
        assert_unreadable(format!("id,geom\n1,{cell}\n"), Kind::Points, &["line 2", "feature 0", why]);
    }
}

#[test]
fn every_way_to_write_rows_in_json_gives_the_same_records() {
    for text in [
        r#"[{"lon": 1.5, "lat": -2, "label": "a"}, {"label": "b", "lat": "4", "lon": 3e1, "depth": NaN}]"#,
        "{\"type\": \"inn\", \"x\": 1.5, \"y\": -2, \"label\": \"a\"}\r\n{\"x\": 30, \"y\": 4, \"label\": \"b\"}\n",
        r#"{"x": {"0": 1.5, "1": 30}, "y": {"0": -2, "1": 4}, "label": {"0": "a", "1": "b"}}"#,
        r#"{"x": [1.5, 30], "y": [-2, 4], "label": ["a", "b"]}"#,
        r#"{"columns": ["y", "x", "label"], "index": [0, 1], "data": [[-2, 1.5, "a"], [4, 30, "b"]]}"#,
        r#"{"schema": {}, "data": [{"x": 1.5, "y": -2, "label": "a"}, {"x": 30, "y": 4, "label": "b"}]}"#,
        r#"[{"label": "a", "geom": "POINT (1.5 -2)"}, {"label": "b", "geom": {"type": "Point", "coordinates": [30, 4]}}]"#,
        "label,g\na,\"{\"\"type\"\": \"\"Point\"\", \"\"coordinates\"\": [1.5, -2]}\"\nb,\"{'type': 'Point', 'coordinates': (30, 4)}\"\n",
    ] {
        assert_read(text, Kind::Points, "1.5 -2 a; 30 4 b", "");
    }
    assert_read(r#"{"x": 1, "y": 2, "r": 3}"#, Kind::Circles, "1 2 3", "");
    assert_unreadable(
        "[{\"x\": 1, \"y\": 2},\n{\"x\": 1}]",
        Kind::Points,
        &["line 2", "missing", "--skip-invalid"],
    );
    assert_unreadable(r#"[{"x": "1,234", "y": 2}]"#, Kind::Points, &["`1,234` is not a number"]);
    assert_unreadable(
        r#"[{"east": 1, "north": 2}]"#,
        Kind::Points,
        &["no column `x` or `y`", "`east`", "--x"],
    );
    assert_unreadable(r#"[{"x": 1, "y": 2}, {"x""#, Kind::Points, &["cut off"]);
}

#[test]
fn nan_does_no_harm_where_it_is_not_used() {
    let text = r#"{"type": "FeatureCollection", "bbox": [NaN, -Infinity], "features": [
        {"type": "Feature", "properties": {"a": -Infinity, "n": "NaN \" NaN"}, "geometry": {"type": "Point", "coordinates": [1, 2, NaN]}},
        {"type": "Feature", "properties": {"a": NaN, "n": NaN}, "geometry": NaN}]}"#;
    let labelled = |name: &str| {
        read_choosing(text, Kind::Points, Labels::Optional, |reading| {
            reading.options.label = Some(name.into())
        })
    };
    assert_eq!(spelled(&labelled("n").unwrap()), "1 2 NaN \" NaN");
    assert_refused(labelled("a"), &["line 2", "`a` is null"]);
}

#[test]
fn a_row_of_units_is_skipped() {
    for units in
        ["m,m,", "degrees_east,degrees_north,UTC", "[px],[px],-", "furlong,furlong,", "km/h,%,", "-,-,s"]
    {
        assert_read(&format!("x,y,t\n{units}\n1,2,NA\n"), Kind::Points, "1 2", "row of units");
    }
    assert_unreadable("n,x,y\nmill,-,-\nwell,1,2\n", Kind::Points, &["line 2", "--skip-invalid"]);
    for row in ["NA,NA", "abc,def", "m,3", "5m,5m"] {
        assert_unreadable(format!("x,y\n{row}\n1,2\n"), Kind::Points, &["line 2", "--skip-invalid"]);
    }
}

#[test]
fn a_geometry_may_open_a_row() {
    assert_read("POINT (1 2),well\nPOINT (3 4),mast\n", Kind::Points, "1 2; 3 4", "");
}

#[test]
fn vertices_in_order_are_a_ring_to_a_label() {
    for text in ["0 0\n4 0\n0 3\n", "x,y\n0,0\n4,0\n0,3\n0,0\n", "lat;lon;note\n0;0;a\n0;4;b\n3;0;c\n"] {
        assert_read(text, Kind::Rings, "0 0 0; 4 0 0; 0 3 0", "");
        assert_read(text, Kind::Polygons, "0 0 4 0 0; 4 0 0 3 0; 0 3 0 0 0", "");
    }
    let interleaved = records("0,0,a\n5,5,b\n4,0,a\n6,5,b\n5,6,b\n0,3,a\n", Kind::Rings);
    assert_eq!((0..6).map(|position| interleaved.id_of(position)).collect::<Vec<_>>(), [0, 2, 5, 1, 3, 4]);
    let closed = input("0 0\n9 0\n0 9\n0 0\n1 1\n2 1\n1 2\n1 1\n9 9\n12 9\n9 12\n9 9\n", Kind::Rings);
    let rings: Vec<_> =
        closed.files[0].rings().iter().map(|ring| (ring.records.clone(), ring.hole)).collect();
    assert_eq!(rings, [(0..3, false), (3..6, true), (6..9, false)]);
    assert!(closed.warnings[0].contains("line 4 and 1 more: a ring's closing vertex takes no id"));
}

#[test]
fn rectangles_go_by_bounds_corners_or_size() {
    for text in [
        "x1,y1,x2,y2\n4,2,1,2.5\n",
        "x0,x1,y0,y1\n1,4,2.5,2\n",
        "left,top,right,bottom\n1,2,4,2.5\n",
        "west,south,east,north\n1,2,4,2.5\n",
        "x,y,width,height\n1,2,3,0.5\n",
        "left,top,w,h\n1,2,3,0.5\n",
        "x_center,y_center,width,height\n2.5,2.25,3,0.5\n",
        "x,y,w,h,xmin,ymin,xmax,ymax\n0,0,0,0,1,2,4,2.5\n",
    ] {
        assert_read(text, Kind::Rectangles, "1 2 4 2.5", "");
    }
    assert_unreadable("x,y,w,h\n1,2,-3,1\n", Kind::Rectangles, &["line 2", "`-3` is negative"]);
    assert_read("x,y,xend,yend\n4,2,1,3\n", Kind::Segments, "4 2 1 3", "");
}

#[test]
fn flags_name_the_third_and_fourth_columns() {
    let read = |text, z: &str, minimize: &str| {
        read_choosing(text, Kind::PointsUpTo4D, Labels::Ignored, |reading| {
            (reading.z, reading.minimize) = (Some(z.into()), vec![minimize.into()]);
        })
    };
    for (text, z, minimize) in
        [("cost,x,y,z\n3,1,2,9\n", "cost", "Cost"), ("1 2 9 3\n", "4", "4"), ("x,y,t\n1,2,3\n", "t", "z")]
    {
        let input = read(text, z, minimize).unwrap();
        assert_eq!(spelled(&input), "1 2 3");
        assert_eq!([0, 1, 2].map(|column| input.files[0].is_minimized(column)), [false, false, true]);
    }
    assert_refused(read("x,y\n1,2\n", "cost", "x"), &["no column `cost`"]);
    assert_refused(read("x,y,z,n\n1,2,3,4\n", "z", "n"), &["--minimize", "`n` is none of the columns"]);
}
