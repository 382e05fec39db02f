//! The premise checks that sweep the plane.

use meshwright_geometry::{Kind, Records, premise};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::{assert_refused, records};

type Point = [i128; 2];
type Segment = [Point; 2];

fn side([a, b]: Segment, c: Point) -> i128 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn cross(one: Segment, other: Segment) -> bool {
    side(one, other[0]) * side(one, other[1]) < 0 && side(other, one[0]) * side(other, one[1]) < 0
}

fn meet_beyond_ends(one: Segment, other: Segment) -> bool {
    let within = |[a, b]: Segment, p: Point| side([a, b], p) == 0 && a.min(b) < p && p < a.max(b);
    let same = one[0] != one[1] && (one == other || one == [other[1], other[0]]);
    same || cross(one, other)
        || one.iter().any(|&p| within(other, p))
        || other.iter().any(|&p| within(one, p))
}

fn any_pair(segments: &[Segment], test: fn(Segment, Segment) -> bool) -> bool {
    (0..segments.len()).any(|k| segments[..k].iter().any(|&other| test(segments[k], other)))
}

fn point(rng: &mut StdRng) -> Point {
    [0, 1].map(|_| rng.random_range(0..5))
}

fn edges(ring: &[Point]) -> Vec<Segment> {
    (0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]]).collect()
}

fn file(sets: &[Vec<Segment>]) -> Records {
    let rows = sets.iter().enumerate().flat_map(|(label, set)| {
        set.iter().map(move |[[a, b], [c, d]]| format!("{a},{b},{c},{d},{label}\n"))
    });
    records(rows.collect::<String>(), Kind::Segments)
}

#[test]
fn segments_and_rings_agree_with_brute_force() {
    let mut rng = StdRng::seed_from_u64(4);
    for _ in 0..5000 {
        let loose: Vec<_> = (0..rng.random_range(1..6)).map(|_| [point(&mut rng), point(&mut rng)]).collect();
        let allowed = premise::meet_only_at_ends(&file(std::slice::from_ref(&loose))).is_ok();
        assert_eq!(allowed, !any_pair(&loose, meet_beyond_ends), "{loose:?}");

        let ring: Vec<_> = (0..rng.random_range(1..7)).map(|_| point(&mut rng)).collect();
        let distinct = ring.len() > 2 && (0..ring.len()).all(|k| !ring[..k].contains(&ring[k]));
        let simple = premise::simple_polygons(&file(&[edges(&ring), edges(&ring)])).is_ok();
        assert_eq!(simple, distinct && !any_pair(&edges(&ring), meet_beyond_ends), "{ring:?}");
    }
}

#[test]
fn triangles_are_apart_when_an_edge_parts_each_two() {
    let mut rng = StdRng::seed_from_u64(5);
    let parts = |one: &[Segment], other: &[Segment]| {
        one.iter().any(|&edge| other.iter().all(|&[corner, _]| side(edge, corner) <= 0))
    };
    for round in 0..6000 {
        let corners = std::iter::repeat_with(|| [(); 3].map(|()| point(&mut rng)));
        let triangles: Vec<_> =
            corners.filter(|&[a, b, c]| side([a, b], c) > 0).take(2 + round % 2).map(|t| edges(&t)).collect();
        let is_apart =
            |k: usize| triangles[..k].iter().all(|t| parts(t, &triangles[k]) || parts(&triangles[k], t));
        let want = (0..triangles.len()).all(is_apart);
        assert_eq!(premise::insides_apart(&file(&triangles)).is_ok(), want, "{triangles:?}");
    }
}

#[test]
fn rings_may_touch_at_points() {
    for text in [
        "POLYGON ((0 0, 8 0, 8 0, 8 8, 0 8), (4 0, 5 2, 3 2), (5 2, 7 2, 6 4), (5 2, 5 5, 4 5))",
        "POLYGON ((0 0, 0 8, 8 8, 8 0), (0 0, 4 1, 1 4))",
        "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9), (1 1, 8 1, 8 8, 1 8)), ((1 1, 4 2, 2 4)))",
        "POLYGON ((0 0, 4 0, 0 4))\nPOLYGON ((1 1, 5 1, 1 5))",
        "POLYGON ((0 0, 2 2, 2 5, 5 5, 2 2, 0 0, 9 0, 9 9, 0 9))",
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 7, 6 7, 6 2, 3 2, 3 7, 0 7))",
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 4, 1 5, 3 4, 5 6, 5 2, 3 4, 1 5, 0 4))",
    ] {
        let polygons = crate::try_read(text, Kind::Rings, crate::Labels::Required, &Default::default());
        assert_eq!(premise::valid_polygons(&polygons.unwrap().files[0]), Ok(()), "{text}");
    }
}

#[test]
fn invalid_polygons_are_refused_with_the_place() {
    const SQUARE: &str = "POLYGON ((0 0, 8 0, 8 8, 0 8)";
    for (text, why) in [
        (
            "POLYGON ((0 0, 0.5 0.5, 0.5 0, 0 0.5))".into(),
            "record 0 (line 1) and record 2 (line 1) cross at (0.25, 0.25)",
        ),
        ("POLYGON ((0 0, 4 0, 2 2, 4 4, 0 4, 2 2))".into(), "touches itself at (2, 2)"),
        ("POLYGON ((0 0, 1 1, 2 2))".into(), "overlap from (0, 0)"),
        ("POLYGON ((0 0, 3 3, 0 0, 9 0, 9 9, 0 9))".into(), "doubles back at (3, 3)"),
        ("POLYGON ((0 0, 2 1, 4 1, 6 0, 6 2, 4 1, 2 1, 0 2))".into(), "overlap from (2, 1)"),
        ("POLYGON ((1 1, 1 1, 1 1, 1 1))".into(), "a single point"),
        ("MULTIPOLYGON (((0 0, 9 0, 0 9)), ((1 1, 2 1, 1 2)))".into(), "overlaps itself at (1, 1)"),
        (format!("{SQUARE}, (9 9, 9 12, 12 9))"), "outside the outer ring at (9, 9)"),
        (format!("{SQUARE}, (8 2, 9 4, 8 6, 7 4))"), "outside the outer ring at (8, 2)"),
        (format!("{SQUARE}, (1 1, 7 1, 1 7), (2 2, 3 2, 2 3))"), "in another at (2, 2)"),
        (format!("{SQUARE}, (4 0, 5 4, 4 8, 3 4))"), "cut its inside in two at (4, 8)"),
        (format!("{SQUARE}, (2 0, 4 0, 3 3))"), "overlap from (2, 0)"),
    ] {
        assert_refused(premise::valid_polygons(&records(&text, Kind::Rings)), &[why]);
    }
}

#[test]
fn a_table_of_edges_is_valid_if_it_bounds_a_region() {
    let check = |rings: &[&[Point]]| {
        premise::valid_polygons(&file(&[rings.iter().flat_map(|ring| edges(ring)).collect()]))
    };
    let square: &[Point] = &[[0, 0], [8, 0], [8, 8], [0, 8]];
    assert_eq!(check(&[square, &[[4, 0], [5, 2], [3, 2]], &[[8, 8], [9, 8], [9, 9]]]), Ok(()));
    assert_eq!(check(&[square, &[[0, 4], [3, 4]], &[[3, 4], [5, 5], [5, 3]], &[[8, 8]]]), Ok(()));
    assert_refused(
        check(&[square, &[[0, 4], [3, 4]]]),
        &["polygon `0` is not valid", "doubles back at (3, 4)"],
    );
    assert_refused(check(&[square, square]), &["overlap from (0, 0)"]);
    assert_refused(check(&[square, &[[4, 4]]]), &["record 4 (line 5) is a point apart"]);
    assert_refused(check(&[square, &[[8, 2], [9, 4], [8, 6], [7, 4]]]), &["cross at (8, 2)"]);
}

#[test]
fn refusals_of_segments_name_the_records() {
    let tee = records("0,0,4,0,a\n2,0,2,3,b\n", Kind::Segments);
    assert_refused(premise::meet_only_at_ends(&tee), &["record 1 (line 2) ends at (2, 0), within record 0"]);
    assert_eq!(premise::labels_meet_only_at_ends(&tee), Ok(()));
    assert_refused(premise::simple_polygons(&tee), &["polygon `a`", "loose end at (0, 0)"]);
    assert_refused(premise::insides_apart(&tee), &["polygon `a` is not closed"]);
    assert_refused(premise::off_segments(&tee, [2, 1], "--from"), &["(2, 1)", "record 1"]);
    let holed = records("POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 2))", Kind::Polygons);
    assert_refused(premise::simple_polygons(&holed), &["record 0", "record 3", "different rings"]);
}
