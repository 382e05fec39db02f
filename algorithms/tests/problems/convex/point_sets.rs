use serde_json::Value;

use super::polygons::labelled_file;
use crate::brute::*;
use crate::case::*;

pub fn sort(draw: &mut Draw) -> Case {
    let points = draw.points(draw.most);
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by_key(|&id| points[id]);
    Case::new(table("x,y", &points), move |got| assert_eq!(ids(&got["order"]), order))
}

/// Labelled points, whose answer is a list under `key` with a row for each label's hull.
fn per_hull(draw: &mut Draw, key: &'static str, judge: fn(&Value, &[Point], &[Point])) -> Case {
    let (points, labels) = (draw.points(draw.most), draw.labels(draw.most));
    Case::new(
        table("x,y,label", points.iter().zip(&labels).map(|(&[x, y], &label)| [x, y, label])),
        move |got| {
            assert_eq!(items(&got[key]).len() as i64, labels.iter().max().unwrap() + 1);
            for (label, row) in (0..).zip(items(&got[key])) {
                assert_eq!(row["label"], label.to_string());
                // Other labels' points are put out of reach, so that an id of theirs is a wrong corner.
                let own: Vec<Point> = points
                    .iter()
                    .zip(&labels)
                    .map(|(&p, &l)| if l == label { p } else { [i64::MAX; 2] })
                    .collect();
                judge(
                    row,
                    &own,
                    &hull(&own.iter().copied().filter(|point| point[0] < i64::MAX).collect::<Vec<_>>()),
                );
            }
        },
    )
}

pub fn hulls(draw: &mut Draw) -> Case {
    per_hull(draw, "hulls", |row, points, ring| {
        assert_eq!(ids(&row["vertices"]).iter().map(|&id| points[id]).collect::<Vec<_>>(), ring);
        let size = area(&ring.iter().copied().map(real).collect::<Vec<_>>());
        assert_near(&row["area"], size);
        assert_near(&row["perimeter"], edges(ring).iter().map(|&[a, b]| distance(a, b)).sum());
        for axis in [0, 1] {
            let moment: i64 =
                edges(ring).iter().map(|&[a, b]| (a[axis] + b[axis]) * turn([0, 0], a, b)).sum();
            let mean = ring.iter().map(|corner| corner[axis]).sum::<i64>() as f64 / ring.len() as f64;
            assert_near(
                &row["centroid"][axis],
                if ring.len() < 3 { mean } else { moment as f64 / (6.0 * size) },
            );
        }
    })
}

pub fn min_box(draw: &mut Draw) -> Case {
    per_hull(draw, "boxes", |row, _, ring| {
        let box_on = |&[a, b]: &Segment| {
            let span = |measure: fn(Point, Point, Point) -> i64| {
                let reaches = || ring.iter().map(|&corner| measure(a, b, corner));
                (reaches().max().unwrap() - reaches().min().unwrap()) as f64
            };
            span(along) * span(turn) / along(a, b, b).max(1) as f64
        };
        let least = edges(ring).iter().map(box_on).fold(f64::MAX, f64::min);
        let corners: Vec<_> = items(&row["corners"]).iter().map(spot).collect();
        assert_near(&row["area"], least);
        assert!(corners.len() == 4 && (area(&corners) - least).abs() < 1e-6, "{corners:?}");
        for ([a, b], [x, y]) in
            edges(&corners).into_iter().flat_map(|side| ring.iter().map(move |&p| (side, real(p))))
        {
            let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
            assert!(
                dx * (y - a[1]) - dy * (x - a[0]) > -1e-6 && dx * (x - a[0]) + dy * (y - a[1]) > -1e-6,
                "{corners:?}"
            );
        }
    })
}

pub fn diameter(draw: &mut Draw) -> Case {
    let points = draw.points(draw.most.max(2));
    let farthest =
        points.iter().flat_map(|&a| points.iter().map(move |&b| distance(a, b))).fold(0.0, f64::max);
    Case::new(table("x,y", &points), move |got| {
        let pair = ids(&got["pair"]);
        assert!(pair[0] != pair[1] && distance(points[pair[0]], points[pair[1]]) == farthest, "{pair:?}");
        assert_near(&got["distance"], farthest);
    })
}

pub fn separate(draw: &mut Draw) -> Case {
    let (half, shift) = ((draw.most / 2).max(1), draw.point());
    // A PRAM has a quick way for convex polygons, which a star that winds twice must not be taken for.
    let style = if half < 3 { 0 } else { draw.between(0, 3) };
    let [one, other] = [0, 3].map(|distance| {
        let mut set = if style == 0 { draw.points(half) } else { super::polygons::convex_ring(draw, half) };
        if style == 1 {
            set = set.iter().step_by(2).chain(set.iter().skip(1).step_by(2)).copied().collect();
        }
        set.iter().map(|point| [0, 1].map(|k| point[k] + distance * shift[k])).collect::<Vec<Point>>()
    });
    Case::new(labelled_file(&[one.clone(), other.clone()]), move |got| {
        let is_apart = region_distance(&edges(&hull(&one)), &edges(&hull(&other))) > 0.0;
        assert_eq!(got["separable"], is_apart);
        if is_apart {
            let [a, b, c] = [0, 1, 2].map(|k| got["line"][k].as_i64().unwrap());
            assert!(
                one.iter().all(|[x, y]| a * x + b * y < c) && other.iter().all(|[x, y]| a * x + b * y > c),
                "{got}"
            );
        }
    })
}
