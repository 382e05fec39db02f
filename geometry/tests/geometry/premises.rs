use meshwright_geometry::{Kind, Records, premise};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::{assert_refused, records};

type Point = [i128; 2];

fn side(a: Point, b: Point, c: Point) -> i128 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)).filter(|(a, b)| a != b)
}

/// 1 or -1 if every point is on that side of every edge or on it, and no corner is left twice.
fn convex_way(ring: &[Point]) -> Option<i128> {
    let sides = || edges(ring).flat_map(|(a, b)| ring.iter().map(move |&c| side(a, b, c)));
    let way = sides().find(|&side| side != 0)?;
    let once_round = edges(ring).filter(|(a, _)| Some(a) == ring.iter().min()).count() == 1;
    (once_round && sides().all(|side| side != -way)).then_some(way)
}

fn random_ring(rng: &mut StdRng, shift: i128) -> Vec<Point> {
    (0..rng.random_range(1..7)).map(|_| [rng.random_range(0..4) + shift, rng.random_range(0..4)]).collect()
}

/// The rings as one file, at times stretched past what machine words can multiply.
fn file(rng: &mut StdRng, rings: &[&[Point]]) -> Records {
    let scale = if rng.random() { 1 } else { 1 << 120 };
    let rows = rings.iter().enumerate().flat_map(|(label, ring)| {
        ring.iter().map(move |[x, y]| format!("{},{},{label}\n", x * scale, y * scale))
    });
    records(rows.collect::<String>(), Kind::ConvexPolygons)
}

#[test]
fn convex_agrees_with_brute_force() {
    let mut rng = StdRng::seed_from_u64(2);
    for _ in 0..5000 {
        let ring = random_ring(&mut rng, 0);
        assert_eq!(
            premise::convex(&file(&mut rng, &[&ring])).is_ok(),
            convex_way(&ring).is_some(),
            "{ring:?}"
        );
    }
}

#[test]
fn apart_agrees_with_brute_force() {
    let mut rng = StdRng::seed_from_u64(3);
    let parts = |ring: &[Point], other: &[Point]| {
        edges(ring).any(|(a, b)| other.iter().all(|&c| Some(-side(a, b, c)) == convex_way(ring)))
    };
    for round in 0..3000 {
        let mut polygon =
            |shift| std::iter::repeat_with(|| random_ring(&mut rng, shift)).find(|r| convex_way(r).is_some());
        let (one, other) = (polygon(0).unwrap(), polygon(round % 4).unwrap());
        let apart = parts(&one, &other) || parts(&other, &one);
        assert_eq!(
            premise::convex_apart(&file(&mut rng, &[&one, &other])).is_ok(),
            apart,
            "{one:?} {other:?}"
        );
    }
}

#[test]
fn refusals_name_the_records() {
    for (text, why) in [
        ("POLYGON ((0 0, 8 0, 2 2, 0 8))", "turns the other way at record 2 (line 1)"),
        ("POLYGON ((0 0, 1 1, 2 2))", "no area"),
        ("POLYGON ((0 9, 6 -8, -9 3, 9 3, -6 -8))", "more than once"),
        ("POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 2))", "a hole starts at record 3"),
    ] {
        assert_refused(
            premise::convex(&records(text, Kind::ConvexPolygons)),
            &["feature 0 is not convex", why],
        );
    }
    let points = records("x,y,label\n0,0,a\n0,0,b\n1,1,c\n1,0,a\n", Kind::Points);
    assert_refused(premise::label_count(&points, 2), &["3 labels", "`c`"]);
    assert_refused(premise::at_least(&points, 5), &["4 records", "5 or more"]);
    assert_refused(premise::sorted(&points), &["record 3 (line 5) belongs before record 2 (line 4)"]);
    assert_eq!((premise::label_count(&points, 3), premise::at_least(&points, 4)), (Ok(()), Ok(())));
}
