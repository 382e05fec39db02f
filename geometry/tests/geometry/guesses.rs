//! Tables that can be read in two ways.

use meshwright_geometry::{Kind, Labels, ReadOptions, Source, read_columns};

use crate::{assert_read, assert_refused, assert_unreadable, input, read_choosing, spelled};

#[test]
fn heights_are_no_labels() {
    assert_read("0 0 12\n1 5 12.5\n", Kind::Points, "0 0; 1 5", "column 3 holds fractions");
    assert_read("0;0;NA\n1;5;0,5\n", Kind::Points, "0 0; 1 5", "column 3 holds fractions");
    assert_read("0 0 7\n1 5 8.0\n", Kind::Points, "0 0 7; 1 5 8.0", "--no-label");
    assert_read("0 0 1.5\n1 5 1.5b\n", Kind::Points, "0 0 1.5; 1 5 1.5b", "");
    assert_read("x y label\n0 0 1.5\n", Kind::Points, "0 0 1.5", "");

    let unlabelled =
        |text, labels| read_choosing(text, Kind::Points, labels, |reading| reading.no_label = true);
    assert_eq!(spelled(&unlabelled("0 0 7\n", Labels::Optional).unwrap()), "0 0");
    assert_eq!(spelled(&unlabelled("x,y,label\n0,0,a\n", Labels::Optional).unwrap()), "0 0");
    assert_refused(unlabelled("0 0 7\n", Labels::Required), &["needs labels", "--no-label"]);
    let needed = |text| read_choosing(text, Kind::Points, Labels::Required, |_| {});
    assert_refused(needed("0 0 1.5\n1 5 2.5\n"), &["fractions", "--label 3"]);
    assert_eq!(needed("0 0 0.5\n1 5 -0.5\n2 2 0.5\n3 1 -0.5\n").unwrap().files[0].label_count(), 2);
}

#[test]
fn a_count_line_is_no_point() {
    for text in [
        "2\n7 8\n9 5\n",
        "2,\n7,8\n9,5\n",
        "2 2\n7.0 8.0\n9.0 5.0\n",
        "# mesh\n2 2 0 0\n1 7 8\n2 9 5\n",
        "2  2  1  1 # nodes\n0 7 8 0.5 1 # corner\n1 9 5 0.5 0\n",
        "2 3 0 0\n1 7 8 1\n2 9 5 2\n",
    ] {
        assert_read(text, Kind::Points, "7 8; 9 5", "counts the rows, and is skipped");
    }
    assert_read("3\n1 7 8\n2 9 5\n3 0 0\n", Kind::Points, "7 8; 9 5; 0 0", "column 1 numbers the rows");
    assert_read("1\n0 0 4 4\n", Kind::Segments, "0 0 4 4", "counts the rows");
    assert_read("2 2\n7 8\n9 5\n", Kind::Points, "2 2; 7 8; 9 5", "--header");
    assert_eq!(input(format!("12 2\n{}", "5 6\n".repeat(12)), Kind::Points).files[0].len(), 12);
    assert_read("2 6\n7 8\n9 5\n", Kind::Points, "2 6; 7 8; 9 5", "");
    assert_unreadable("3\n7 8\n9 5\n", Kind::Points, &["announces 3 rows", "has 2"]);
    assert_unreadable("3 2 0 0\n1 7 8\n2 9 5\n", Kind::Points, &["announces 3 rows"]);
}

#[test]
fn a_numbered_header_is_no_point() {
    for text in [
        "0,1\n7.0,8\n9.0,5\n",
        ",0,1\n0,7,8\n1,9,5\n",
        "   0  1\n0  7  8\n1  9  5\n",
        "\"\",\"V1\",\"V2\"\n\"1\",7,8\n\"2\",9,5\n",
        "0,1,\n7.0,8.0,\n9.0,5.0,\n",
        "Var1;Var2\n7;8\n9;5\n",
        "\"1\",\"2\"\n7,8\n9,5\n",
    ] {
        assert_read(text, Kind::Points, "7 8; 9 5", "a header that numbers the columns");
    }
    assert_read("0,1,2\n7,8,a\n", Kind::Points, "7 8 a", "numbers the columns");
    assert_read("0,1\n7,8\n", Kind::Points, "0 1; 7 8", "--header");
    assert_read("0 1\n0.5 1.6\n1 2.7\n", Kind::Points, "0 1; 0.5 1.6; 1 2.7", "--header");
    let stated = |text, header| {
        spelled(
            &read_choosing(text, Kind::Points, Labels::Ignored, |reading| reading.header = Some(header))
                .unwrap(),
        )
    };
    assert_eq!(stated("0,1\n7,8\n0,1\n", true), "7 8; 0 1");
    assert_eq!(stated("speed;price\n7,5;8\n", true), "7.5 8");
    assert_eq!(stated("y,x\n7,8\n", true), "8 7");
    assert_eq!(stated("0,1\n7.0,8.0\n", false), "0 1; 7 8");
}

#[test]
fn names_that_belong_together_win() {
    assert_read("X,long,lat\n1,7,8\n", Kind::Points, "7 8", "taken from `long` and `lat`");
    assert_read("Longitude,Latitude,y\n7,8,0\n", Kind::Points, "7 8", "taken from `Longitude`");
    assert_read("X,Easting,Northing\n1,7,8\n", Kind::Points, "7 8", "taken from `Easting`");
    assert_read("X,Y,lon,lat\n1,0,7,8\n2,1,9,5\n3,0,4,4\n", Kind::Points, "7 8; 9 5; 4 4", "`lon`");
    assert_read("X,Y,lon,lat\n7,8,0,0\n", Kind::Points, "7 8", "taken from `X` and `Y`");
    assert_read("X,x,y\n1,7,8\n", Kind::Points, "7 8", "");
    assert_read("x,lat\n7,8\n", Kind::Points, "7 8", "taken from `x` and `lat`");
    assert_read("X,lng,lat,r\n1,7,8,2\n", Kind::Circles, "7 8 2", "`lng`");
}

#[test]
fn a_column_of_senses_is_obeyed() {
    for text in [
        "a,b,sense,c\n1,2,>=,3\n4,5,<=,6\n",
        "a;b;c;dir\n1;2;3;≥\n4;5;6;≤\n",
        "Sense,a,b,rhs\nG,1,2,3\nL,4,5,6\n",
        "1 2 >= 3\n4 5 <= 6\n",
        "1,2,3,=>\n4,5,6,=<\n",
        r#"[{"a": 1, "b": 2, "op": ">=", "c": 3}, {"a": 4, "b": 5, "op": "le", "c": 6}]"#,
    ] {
        assert_read(text, Kind::HalfPlanes, "-1 -2 -3; 4 5 6", "");
    }
    assert_read("type,a,b,c\nG,1,2,3\n", Kind::HalfPlanes, "-1 -2 -3", "`type` are read as senses");
    assert_read("type,a,b,c\nG,1,2,3\nH,4,5,6\n", Kind::HalfPlanes, "1 2 3; 4 5 6", "");
    assert_read("a,b,s,c\n1,2,=,3\n", Kind::HalfPlanes, "-1 -2 -3; 1 2 3", "");
    assert_read("a,b,s,c\n1,2,>,3\n", Kind::HalfPlanes, "-1 -2 -3", "read as closed");
    assert_unreadable("a,b,s,c\n1,2,<=,3\n1,2,!=,3\n", Kind::HalfPlanes, &["line 3", "`!=`"]);
    assert_unreadable("a,b,sense,c\n1,2,above,3\n", Kind::HalfPlanes, &["`above`"]);
}

#[test]
fn centres_are_not_the_outlines() {
    let text = "x,y,spot,the shape\n9,9,,\n1,1,POINT (1 1),\"POLYGON ((0 0, 4 0, 0 4))\"\n";
    assert_read(text, Kind::Points, "9 9; 1 1", "--geometry spot");
    assert_read(text, Kind::ConvexPolygons, "0 0 1; 4 0 1; 0 4 1", "from `the shape`");
    let from = |column: &str| {
        read_choosing(text, Kind::Points, Labels::Ignored, |reading| reading.geometry = Some(column.into()))
    };
    assert_eq!(spelled(&from("The Shape").unwrap()), "0 0; 4 0; 0 4");
    assert_eq!(spelled(&from("3").unwrap()), "1 1");
    assert_refused(from("outline"), &["no column `outline`", "--geometry"]);
    let vertices = "x,y,wkt\n0,0,POINT (0 0)\n4,0,POINT (4 0)\n0,4,POINT (0 4)\n";
    assert_read(vertices, Kind::ConvexPolygons, "0 0; 4 0; 0 4", "--geometry wkt");
}

#[test]
fn composed_and_decomposed_text_is_one_label() {
    assert_read(
        "x,y,label\n0,0,Zu\u{308}rich\n1,1,Zürich\n",
        Kind::Points,
        "0 0 Zu\u{308}rich; 1 1 Zu\u{308}rich",
        "",
    );
    let text = r#"{"type": "Feature", "properties": {"re\u0301gion": "a"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}"#;
    for text in [text, "x,y,re\u{301}gion\n1,2,a\n"] {
        let input = read_choosing(text, Kind::Points, Labels::Required, |reading| {
            reading.options.label = Some("région".into())
        });
        assert_eq!(spelled(&input.unwrap()), "1 2 a");
    }
}

#[test]
fn labels_that_look_alike_stay_two_with_a_warning() {
    for other in ["FEN", "fen.", "ｆｅｎ", "f en"] {
        let text = format!("x,y,label\n0,0,fen\n1,1,{other}\n");
        assert_read(&text, Kind::Points, &format!("0 0 fen; 1 1 {other}"), "line 3: `fen` and");
    }
}

#[test]
fn a_last_row_of_sums_is_no_record() {
    assert_read("n,x,y\na,1.04,2\nb,3,4\nTotal,4.0,6\n,,\n", Kind::Points, "1.04 2; 3 4", "holds the sums");
    assert_read("n,x,y\na,1,2\nb,3,4\nTotal,5,6\n", Kind::Points, "1 2; 3 4; 5 6", "read as a record");
}

#[test]
fn an_empty_cell_moves_no_row() {
    let read = |text, names| read_columns(&Source::new("in", text), names, &ReadOptions::default());
    assert_refused(read("v\n1\n\"\"\n2\n", &["v"]), &["line 3", "missing"]);
    assert_refused(read("v,u\n1,1\n,\n2,2\n", &["v", "u"]), &["line 3", "missing"]);
    assert_eq!(read("v,u\n1,1\n,\n,\n", &["v", "u"]).unwrap().files[0].len(), 1);
    assert!(read("v\n1\n\n2\n\n", &["v"]).unwrap().warnings[0].contains("line 3: a blank line"));
    assert_eq!(spelled(&read("2\n5\n6\n", &["v"]).unwrap()), "2; 5; 6");
    for text in
        ["wkt\n\"\"\n\"POLYGON ((0 0, 4 0, 0 4))\"\n", "POINT EMPTY\n\"POLYGON ((0 0, 4 0, 0 4))\"\nNA\n"]
    {
        assert_read(text, Kind::ConvexPolygons, "0 0 1; 4 0 1; 0 4 1", "null geometry");
    }
}

#[test]
fn a_grid_that_is_too_fine_names_its_cause_and_a_step_that_works() {
    for (text, cause, step) in
        [("5,1\n7,1.5e-60\n", "line 2: `1.5e-60`", "1e-16"), ("1e-12,2\n3e38,1\n", "`1e-12`", "1e2")]
    {
        assert_unreadable(text, Kind::Points, &[cause, &format!("--grid {step} ")]);
        assert!(
            read_choosing(text, Kind::Points, Labels::Ignored, |reading| reading.options.grid =
                Some(step.into()))
            .is_ok()
        );
    }
}
