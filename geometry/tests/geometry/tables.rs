use meshwright_geometry::{DecimalMark, Kind, Labels, ReadOptions, Source, read_columns};

use crate::{assert_refused, assert_unreadable, input, labelled_by, spelled, try_read};

#[test]
fn every_way_to_save_a_table_gives_the_same_records() {
    for text in [
        "x,y\n1.5,-2\n30,4\n",
        "1.5,-2\n30,4",
        "1.5 -2\n  30\t 4  \n",
        "1.5\t\t-2\n30\t\t4\n",
        "\u{feff}X,Y\r\n1.5,-2\r\n30,4\r\n\u{1a}",
        "x,y\r1.5,-2\r30,4\r",
        "x;y\n1,5;-2\n30;4\n",
        "1,5;-2\n30;4\n",
        "1,5 -2\n30 4\n",
        "sep=;\nx;y\n1,5;-2\n30;4\n",
        "```csv\nx,y\n1.5,-2\n30,4\n```\n",
        "The x and y of each town\nx,y\n1.5,-2\n30,4\n",
        "Towns\n#,x,y\n1,1.5,-2\n2,30,4\n",
        "# lat lon\n# surveyed in May\n-2 1.5\n4 30\n",
        "x|y\n1.5|-2\n30|4\n",
        "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"30\",\"4\"\n",
        " x , y \n 1.5 , \"-2\" \n\u{a0}30,4\u{a0}\n",
        "# towns\n\nx,y\n1.5,-2\n\n# 7,7\n,\n// end\n30,4\n\n",
        "Towns of 2024\n\nx,y\n1.5,-2\n30,4\n",
        "Towns,,\n,,\n,x,y\n0,1.5,-2\n1,30,4\n",
        "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 30 4\n",
        "# y x\n-2 1.5\n4 30\n",
        "name,Latitude,LON\n\"a, \"\"b\"\"\nc\",-2,1.5\n5\" pipe,4,30\n",
        "x (m),y [m],\n15e-1,\u{2212}2,\n+3.0E+1,４,\n",
        "x,y\n1.5,-2\n\u{feff}x,y\n30,4,,\n",
        "colour,x,y\n#ff0000,1.5,-2\n#00ff00,30,4\n",
        "lon,x,y\n9,1.5,-2\n9,30,4\n",
        "id,shape\n1,POINT (1.5 -2)\n2,\n3,\"point z (30 4 9)\"\n",
        "wkt;id\nMULTIPOINT (1.5 -2, 30 4);1\n",
    ] {
        assert_eq!(spelled(&input(text, Kind::Points)), "1.5 -2; 30 4", "{text}");
    }
}

#[test]
fn encodings_keep_labels() {
    let text = "x,y,label\n1,2,Köln\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let windows: Vec<u8> = text.chars().map(|character| character as u8).collect();
    assert!(input(&windows, Kind::Points).warnings[0].contains("Windows-1252"));
    for bytes in [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        windows,
    ] {
        assert_eq!(spelled(&input(bytes, Kind::Points)), "1 2 Köln");
    }
    let stray_byte = input([text.as_bytes(), b"3,4,K\xf6ln\n"].concat(), Kind::Points);
    assert_eq!((stray_byte.files[0].label_count(), &*spelled(&stray_byte)), (1, "1 2 Köln; 3 4 Köln"));
    let stated = |name: &str| {
        let options = ReadOptions { encoding: Some(name.into()), ..ReadOptions::default() };
        try_read(b"1,2,\xcc\xe8\xf0", Kind::Points, Labels::Required, &options)
    };
    assert_eq!(spelled(&stated("cp1251").unwrap()), "1 2 Мир");
    assert_refused(stated("utf-8"), &["not valid UTF-8"]);
    assert_refused(stated("morse"), &["--encoding", "`morse`"]);
    assert_unreadable(b"PK\x03\x04", Kind::Points, &["workbook"]);
    assert_unreadable(b"x,y\n1,2\0\n", Kind::Points, &["line 2", "binary"]);
}

#[test]
fn each_kind_has_its_columns() {
    for (kind, text, expected) in [
        (Kind::Points, "1,2,007\n3,4,7\n", "1 2 007; 3 4 7"),
        (Kind::PointsUpTo4D, "w,z,y,x\n4,3,2,1\n", "1 2 3 4"),
        (Kind::PointsUpTo4D, "1 2 3 a\n", "1 2 3 a"),
        (Kind::Segments, "label,x1,x2,y1,y2\na,1,3,2,4\n", "1 2 3 4 a"),
        (Kind::Rectangles, "min_x,MaxX,y_min,ymax\n1,1,2,4\n", "1 2 1 4"),
        (Kind::Circles, "radius,x,y\n0,1,2\n", "1 2 0"),
        (Kind::HalfPlanes, "a,b,c\n0.5,1,0.25\n2,0,4\n", "50 100 25; 2 0 4"),
    ] {
        assert_eq!(spelled(&input(text, kind)), expected);
    }
}

#[test]
fn flags_give_columns_by_name_or_number() {
    let read = |text, [x, y, label]: [&str; 3]| {
        let options = ReadOptions { x: Some(x.into()), y: Some(y.into()), ..labelled_by(label) };
        try_read(text, Kind::Points, Labels::Required, &options).map(|input| spelled(&input))
    };
    assert_eq!(read("x,East,North,team\n9,1,2,a\n", ["east", "North", "team"]).unwrap(), "1 2 a");
    assert_eq!(read("team,e,n\na,1,2\n", ["2", "3", "1"]).unwrap(), "1 2 a");
    assert_eq!(read("a,1,2\n", ["2", "3", "1"]).unwrap(), "1 2 a");
    assert_refused(read("e,n\n1,2\n", ["east", "n", "e"]), &["no column `east`", "`e`, `n`"]);
    assert_refused(read("e,n\n1,2\n", ["e", "n", "team"]), &["no column `team`", "--label"]);
    assert_refused(
        try_read("x,y\n1,2\n", Kind::Points, Labels::Required, &ReadOptions::default()),
        &["--label"],
    );
}

#[test]
fn a_comma_is_read_as_the_rest_of_the_table_shows() {
    assert_eq!(spelled(&input("x;y\n1,234;0,5\n2.000;1\n", Kind::Points)), "1.234 0.5; 2000 1");
    assert_eq!(spelled(&input("x,y\n\"1,234\",0.5\n", Kind::Points)), "1234 0.5");
    assert_eq!(spelled(&input("x;y\n1\u{202f}234,5;1'000\n", Kind::Points)), "1234.5 1000");
    assert_unreadable("x;y\n1,234;5\n", Kind::Points, &["line 2", "`1,234` is ambiguous", "--decimal"]);
    assert_unreadable("x;y\n1,5;2\n2.5;3\n", Kind::Points, &["line 3: `2.5`", "`1,5` on line 2"]);
    for (mark, expected) in [(DecimalMark::Comma, "1.234 5"), (DecimalMark::Point, "1234 5")] {
        let options = ReadOptions { decimal_mark: Some(mark), ..ReadOptions::default() };
        assert_eq!(spelled(&try_read("1,234;5", Kind::Points, Labels::Ignored, &options).unwrap()), expected);
    }
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    for (text, words) in [
        ("", &["no records"][..]),
        ("x,y\n", &["no records"]),
        ("x,y\n1,2\n3,abc\n", &["in, line 3", "`abc`"]),
        ("x,y\n1,2\nNaN,4\n", &["line 3", "`NaN`"]),
        ("x,y\n1,2\n#DIV/0!,4\n", &["line 3", "`#DIV/0!`"]),
        ("x,y\n1,2\n3,\n", &["line 3", "missing"]),
        ("x,y\n1,2\n3\n", &["line 3", "`3` has 1 cell"]),
        ("x,y\n1,234,5\n", &["line 2", "thousands separator"]),
        ("x y n\n1 2 a\n1 2\n", &["line 3", "2 cells"]),
        ("1,abc\n2,3\n", &["line 1", "`1,abc`"]),
        ("name,size,weight\na,1,2\n", &["`size`", "--x"]),
        ("x,y,x\n1,2,3\n", &["columns 1 and 3"]),
        ("x,y,n\n1,2,\"a\n3,4,b\n", &["line 2", "quote"]),
        ("n,x,y\n\"a\nb\",1,2\nc,1,\u{1b}[2J\n", &["line 4", "\\u{1b}"]),
        ("<gpx/>", &["XML"]),
    ] {
        assert_unreadable(text, Kind::Points, words);
    }
    assert_unreadable(format!("x,y\n1,{}\n", "z".repeat(10_000)), Kind::Points, &["…"]);
    assert_unreadable(format!("x,y\n{}\n", "1,".repeat(70_000)), Kind::Points, &["limit"]);
    assert_unreadable("0,0,1,1\n2,0,1,1\n", Kind::Rectangles, &["line 2", "xmin `2` is above xmax `1`"]);
    assert_unreadable("0,0,-3\n", Kind::Circles, &["`-3` is negative"]);
    assert_unreadable("1,0,1\n0,0,1\n", Kind::HalfPlanes, &["line 2", "both 0"]);
    assert_unreadable("x,y\n0,0\n", Kind::Rings, &["fewer than 3 vertices"]);
}

#[test]
fn what_is_passed_over_or_assumed_is_said() {
    for (text, warning) in [
        ("Towns\nof mine\nx,y\n1,2\n", "line 1 and 1 more: skipped as a title"),
        ("n,x,y\n#a,1,2\n", "starts like a comment"),
        ("n,x,y\na,1,2\n#b,1,?\n", "line 3: skipped as a comment"),
        ("n,x,y\na,1,2\nTotal:,1,2\n", "line 3: looks like a row of totals"),
        ("x;y\n1.200;3\n", "--decimal comma"),
        ("x;y\n1.200;3,5\n", "group thousands"),
        ("x,y,label\n1,2,\n", "label is empty"),
        ("x,y,n\n1,2\n", "fewer cells"),
        ("1,5,a\n2,7,b\n3,9,c\n", "counts the rows"),
        ("5,5,a,5\n", "numbers after them ignored"),
        ("x,y\n1,2\n,\n3,4\n", "line 3: a row of empty cells"),
    ] {
        let warnings = input(text, Kind::Points).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{text}: {warnings:?}");
    }
    assert!(input("# note\nx,y,label\n1,2,a\n# 3,4,b\n", Kind::Points).warnings.is_empty());
}

#[test]
fn columns_of_any_name_are_integers() {
    let read = |text| read_columns(&Source::new("in", text), &["b", "a"], &ReadOptions::default());
    assert_eq!(spelled(&read("a,b\n1,2e3\n").unwrap()), "2000 1");
    assert_refused(read("a,b\n1,2\n1,0.5\n"), &["line 3", "`0.5` is not an integer"]);
}
