use meshwright_geometry::{Kind, Labels, ReadOptions, Ring};

use crate::{assert_refused, assert_unreadable, input, labelled_by, records, spelled, try_read};

#[test]
fn every_way_to_write_a_ring_gives_the_same_records() {
    for text in [
        "POLYGON ((0 0, 4 0, 0 0.5, 0 0))",
        "polygon((0 0,4 0,0 .5))",
        "# a triangle\nSRID=4326;POLYGON ZM ((0 0 1 2,\n 4 0 1 NaN,\n 0 0.5 1 2,\n -0 0.0 1 2));\n",
        "GEOMETRYCOLLECTION (POINT EMPTY, MULTIPOLYGONM (EMPTY, ((0 0 1, 4 0 1, 0 5e-1 1, 0 0 1))))",
        "\"POLYGON ((0 0, 4 0, 0 0.5, 0 0))\"\n",
        "WKT\nPOLYGON ((0 0, 4 0, 0 0.5, 0 0))\n",
        "id,the_geom\n7,\"POLYGON ((0 0, 4 0, 0 0.5, 0 0))\"\n8,NULL\n",
        r#"{"coordinates": [[[0, 0], [4, 0], [0, 0.5], [0, 0]]], "type": "Polygon"}"#,
        r#"[{"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": [[[[0,0,7], ["4",0,7], [0,5e-1,7]]]]}}]"#,
        "\u{1e}{\"type\": \"Polygon\", \"coordinates\": [[[0,0],[4,0],[0,0.5]]]}\n\u{1e}{\"type\": \"Feature\", \"geometry\": null}",
        "[[[0,0],[4,0],[0,0.5]]]",
    ] {
        assert_eq!(spelled(&input(text, Kind::Points)), "0 0; 4 0; 0 0.5", "{text}");
        assert_eq!(spelled(&input(text, Kind::Polygons)), "0 0 4 0 0; 4 0 0 0.5 0; 0 0.5 0 0 0", "{text}");
    }
}

#[test]
fn ids_run_on_through_the_rings() {
    let text = "MULTIPOLYGON (((0 0, 9 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2)),\n((9 9, 8 9, 9 8, 9 9)))";
    let ring = |records, polygon, hole| Ring { records, polygon, hole };
    let vertices = records(text, Kind::Rings);
    assert_eq!(vertices.rings(), [ring(0..4, 0, false), ring(4..7, 0, true), ring(7..10, 1, false)]);
    assert_eq!(vertices.describe(7), "record 7 (line 2)");
    let edges = input(text, Kind::Polygons);
    assert_eq!(edges.files[0].rings(), [ring(0..3, 0, false), ring(3..6, 0, true), ring(6..9, 1, false)]);
    assert!(edges.warnings[0].contains("repeated vertex"));
}

#[test]
fn labels_are_properties_or_numbers() {
    let text = r#"{"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"Name": "a\"b", "n": 1.50}, "geometry": {"type": "Point", "coordinates": [1, 2]}},
        {"type": "Feature", "properties": null, "geometry": null},
        {"type": "Feature", "properties": {"Name": 7}, "geometry": {"type": "Point", "coordinates": [3, 4]}}]}"#;
    let read = |labels, options| try_read(text, Kind::Points, labels, &options).map(|input| spelled(&input));
    assert_eq!(read(Labels::Optional, ReadOptions::default()).unwrap(), "1 2; 3 4");
    assert_eq!(read(Labels::Required, ReadOptions::default()).unwrap(), "1 2 0; 3 4 2");
    assert_eq!(read(Labels::Optional, labelled_by("name")).unwrap(), "1 2 a\"b; 3 4 7");
    assert_eq!(read(Labels::Ignored, labelled_by("none")).unwrap(), "1 2; 3 4");
    assert_refused(read(Labels::Optional, labelled_by("n")), &["line 4", "`n` is missing", "`Name`"]);
    assert!(input(text, Kind::Points).warnings[0].contains("line 3: an empty or null geometry"));
}

#[test]
fn each_kind_takes_the_geometries_that_suit_it() {
    for (kind, text, expected) in [
        (Kind::Segments, "MULTILINESTRING ((0 0, 1 1, 2 0), (5 5, 5 5))", "0 0 1 1; 1 1 2 0; 5 5 5 5"),
        (Kind::PointsUpTo4D, "MULTIPOINT Z ((1 2 3), 4 5 6)", "1 2 3; 4 5 6"),
        (Kind::Rings, "LINESTRING (0 0, 4 0, 0 3, 0 0)", "0 0; 4 0; 0 3"),
        (Kind::Rings, "LINEARRING (0 0, 4 0, 0 3, 0 0)", "0 0; 4 0; 0 3"),
        (Kind::Polygons, "LINESTRING (0 0, 4 0, 0 3, 0.0 0)", "0 0 4 0 0; 4 0 0 3 0; 0 3 0 0 0"),
        (Kind::PointsUpTo4D, "POINT M (1 2 3)", "1 2"),
        (Kind::Rectangles, "POLYGON ((2 1, 4 1, 4 3, 4 3, 0 3, 0 1, 2 1))", "0 1 4 3"),
        (Kind::Rectangles, "POLYGON ((0 1, 4 1, 4 1, 0 1, 0 1))", "0 1 4 1"),
    ] {
        assert_eq!(spelled(&input(text, kind)), expected);
    }
    for ring in ["0 0, 4 0, 0 4", "0 0, 4 4, 4 0, 0 4", "0 0, 4 0, 4 4, 4 0", "0 0, 4 0, 4 4, 2 4, 2 2, 0 2"]
    {
        assert_unreadable(
            format!("POLYGON (({ring}))"),
            Kind::Rectangles,
            &["not an axis-parallel rectangle"],
        );
    }
    assert_unreadable(
        "LINESTRING (0 0, 4 0, 0 3)",
        Kind::Polygons,
        &["not closed", "polygons", "repeat its first vertex"],
    );
    assert_unreadable("POLYGON ((0 0, 1 1, 0 0))", Kind::Rings, &["fewer than 3"]);
    assert_unreadable("POINT (1 2)", Kind::Circles, &["x, y, r"]);
    assert_unreadable("POINT (1 2)\nPOINT (1 2 3)", Kind::PointsUpTo4D, &["line 2", "3 coordinates"]);
}

#[test]
fn damaged_geometries_are_refused() {
    for (text, words) in [
        ("POLYGON ((0 0,\n4 0, 4 4", &["line 2", "the text ends"][..]),
        ("LINESTRING (0 0, 1 1 2 2, 3 3)", &["missing comma"]),
        ("POINT (1 2)\nPIONT (3 4)", &["line 2", "`PIONT`"]),
        ("CIRCULARSTRING (0 0, 1 1, 2 0)", &["curved"]),
        ("POLYGON (EMPTY, (0 0, 1 0, 0 1))", &["no outer ring"]),
        (&"GEOMETRYCOLLECTION (".repeat(100_000), &["nested"]),
        (&r#"{"type":"GeometryCollection","geometries":["#.repeat(100_000), &["nested"]),
        (&format!(r#"{{"type":"MultiPoint","coordinates":{}"#, "[".repeat(100_000)), &["cut off"]),
        ("{\"type\": \"Point\",\n\"coordinates\": [1]}", &["line 2", "no position"]),
        ("{\"type\": \"Point\",\n\"coordinates\": [1, NaN]}", &["line 2", "`NaN` is not a number"]),
        (r#"{"type": "Polygon", "coordinates": [1, 2]}"#, &["expected an array"]),
        (r#"{"type": "Point", "coordinates": ["1,5", "2,5"]}"#, &["not a number"]),
        (r#"{"type": "Point", "coordinates": [[1, 2], [3, 4]]}"#, &["no position"]),
        (r#"{"type": "Topology"}"#, &["`Topology`"]),
    ] {
        assert_unreadable(text, Kind::Points, words);
    }
}

#[test]
fn tsplib_gives_its_nodes() {
    let head = "NAME : two\nCOMMENT: x, y\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_2D\n";
    for body in [
        "NODE_COORD_SECTION\n1 1.5e+00 2\n2 3 4\nEOF\n\n",
        "node_coord_section :\n  1\t1.5 2 9\n\n2 3 4 9",
        "NODE_COORD_SECTION\n1 1.5 2\n2 3 4\nDEMAND_SECTION\n1 0\n2 5\n",
        "EDGE_WEIGHT_SECTION\n0 1\n1 0\nDISPLAY_DATA_SECTION\n1 1.5 2\n2 3 4\n",
    ] {
        assert_eq!(spelled(&input(format!("{head}{body}"), Kind::Points)), "1.5 2; 3 4");
    }
    for (body, words) in [
        ("NODE_COORD_SECTION\n1 1 2\n", &["DIMENSION is `2`", "1 node"][..]),
        ("NODE_COORD_SECTION\n1 1 2\n2 3\n", &["line 7", "not a node"]),
        ("NODE_COORD_SECTION\n1 1 2\nEOF\n2 3 4\n", &["follows EOF"]),
        ("EDGE_WEIGHT_SECTION\n0 1\n", &["no NODE_COORD_SECTION"]),
    ] {
        assert_unreadable(format!("{head}{body}"), Kind::Points, words);
    }
}
