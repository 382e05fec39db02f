//! Cases and judges of the proximity family.

use std::collections::HashMap;

use meshwright_algorithms::{Arrangement, Problem, Request};
use serde_json::Value;

use crate::brute::*;
use crate::case::*;
use crate::convex::convex_ring;
use crate::discs::{discs, polar, rim_distance};
use crate::orthogonal::{RECTANGLE_HEADER, polygons, rectangle_distance, rectangles};
use crate::outlines::hard_segments;
use crate::{COORD_BITS, judge_on_model};

pub const MAKERS: &[(&str, Maker)] = &[
    ("nearest", nearest),
    ("all-nearest", all_nearest),
    ("convex-nearest", convex_nearest),
    ("closest-pair", closest_pair),
    ("set-nearest", set_nearest),
    ("mst", mst),
    ("segment-set-nearest", segment_set_nearest),
    ("rect-nearest", rect_nearest),
    ("circle-nearest", circle_nearest),
    ("ortho-nearest", ortho_nearest),
];

fn least(values: impl Iterator<Item = f64>) -> Option<f64> {
    values.min_by(f64::total_cmp)
}

fn judge_one<T>(items: &[T], own: usize, nearest: Option<usize>, got: &Value, gap: impl Fn(&T, &T) -> f64) {
    let others = (0..items.len()).filter(|&other| other != own);
    match least(others.map(|other| gap(&items[own], &items[other]))) {
        None => assert!(nearest.is_none() && got.is_null()),
        Some(want) => {
            assert_near(got, want);
            assert!(
                nearest != Some(own) && is_near(gap(&items[own], &items[nearest.unwrap()]), want),
                "{own}: {nearest:?}"
            );
        }
    }
}

fn each_record<T: AsRef<[i64]> + 'static>(header: &str, records: Vec<T>, gap: fn(&T, &T) -> f64) -> Case {
    Case::new(table(header, &records), move |got| {
        assert_eq!(items(&got["nearest"]).len(), records.len());
        for (id, nearest) in items(&got["nearest"]).iter().enumerate() {
            judge_one(&records, id, nearest.as_u64().map(|id| id as usize), &got["distance"][id], gap);
        }
    })
}

fn each_set<T: 'static>(file: String, sets: Vec<Vec<T>>, gap: fn(&[T], &[T]) -> f64) -> Case {
    Case::new(file, move |got| {
        assert_eq!(items(&got["sets"]).len(), sets.len());
        for (label, row) in items(&got["sets"]).iter().enumerate() {
            assert_eq!(row["label"], label.to_string());
            let nearest = row["nearest"].as_str().map(|label| label.parse().unwrap());
            judge_one(&sets, label, nearest, &row["distance"], |one, other| gap(one, other));
        }
    })
}

fn by_label<T: Copy>(records: &[T], labels: &[i64]) -> Vec<Vec<T>> {
    let members = |wanted| {
        records.iter().zip(labels).filter(|&(_, &label)| label == wanted).map(|(&record, _)| record).collect()
    };
    (0..=*labels.iter().max().unwrap()).map(members).collect()
}

/// Crowded or far apart, and often in clusters of unlike sizes, whose nearest pairs lie across wide gaps.
fn points(draw: &mut Draw, count: usize) -> Vec<Point> {
    if draw.one_in(2) {
        let centres: Vec<Point> =
            (0..draw.between(2, 9)).map(|k| [0, 1].map(|_| draw.between(0, 40 << k))).collect();
        let blur = draw.between(1, 40);
        let near_one = |_| {
            centres[draw.between(1, centres.len() as i64) as usize - 1]
                .map(|part| part + draw.between(0, blur))
        };
        return (0..count).map(near_one).collect();
    }
    let (spread, blur) = (draw.between(1, 60), draw.between(0, 2) * draw.between(0, 30));
    draw.points(count)
        .iter()
        .map(|point| point.map(|part| part.clamp(-200, 200) * spread + draw.between(0, blur)))
        .collect()
}

fn nearest(draw: &mut Draw) -> Case {
    let (points, query) = (draw.points(draw.most), draw.point());
    let case = Case::new(table("x,y", &points), move |got| {
        let want = least(points.iter().map(|&point| distance(point, query))).unwrap();
        assert_eq!(distance(points[got["id"].as_u64().unwrap() as usize], query), want);
        assert_near(&got["distance"], want);
    });
    case.with_flag(&query)
}

fn all_nearest(draw: &mut Draw) -> Case {
    each_record("x,y", points(draw, draw.most), |&one, &other| distance(one, other))
}

fn convex_nearest(draw: &mut Draw) -> Case {
    each_record("x,y", convex_ring(draw, draw.most), |&one, &other| distance(one, other))
}

fn closest_pair(draw: &mut Draw) -> Case {
    let points = points(draw, draw.most.max(2));
    let pairs = (0..points.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    let want = least(pairs.map(|(one, other)| distance(points[one], points[other]))).unwrap();
    Case::new(table("x,y", &points), move |got| {
        let pair = ids(&got["pair"]);
        assert!(pair[0] != pair[1] && distance(points[pair[0]], points[pair[1]]) == want, "{pair:?}");
        assert_near(&got["distance"], want);
    })
}

fn set_nearest(draw: &mut Draw) -> Case {
    let (mut points, labels) = (points(draw, draw.most), draw.labels(draw.most));
    if draw.one_in(2) {
        let shift = draw.point();
        for (point, label) in points.iter_mut().zip(&labels) {
            *point = [0, 1].map(|axis| point[axis] / 8 + label % 3 * 50 * shift[axis]);
        }
    }
    if draw.one_in(3) {
        // Rough stripes, between which many pairs are nearly the nearest.
        let (way, gap) = (draw.point(), draw.between(20, 900));
        for (point, label) in points.iter_mut().zip(&labels) {
            let along = draw.between(-99, 99);
            *point =
                [along * way[0] + label % 4 * gap, along * way[1] + label % 4 * gap / 2 + draw.between(0, 3)];
        }
    }
    sets_of_points(&points, &labels)
}

fn sets_of_points(points: &[Point], labels: &[i64]) -> Case {
    let file = table("x,y,label", points.iter().zip(labels).map(|(&[x, y], &label)| [x, y, label]));
    each_set(file, by_label(points, labels), |one, other| {
        least(one.iter().flat_map(|&a| other.iter().map(move |&b| distance(a, b)))).unwrap()
    })
}

/// The eighths miss most nearest pairs across a slanted gap. The chains that find them are short, and so many that some
/// cross the edges of large blocks.
#[test]
fn many_small_sets_face_each_other_across_slanted_gaps() {
    let problem = Problem::named("set-nearest").unwrap();
    let request = Request { mesh: Some((32, 32)), coord_bits: Some(COORD_BITS), ..Request::default() };
    let image = problem.compile(&request, None).unwrap();
    for seed in 0..20 {
        let draw = &mut Draw::new(seed, 512, Arrangement::Any);
        let (size, slant) = (draw.between(8, 40), draw.between(0, 999) as f64 / 1000.0);
        let labels: Vec<i64> = (0..512).map(|k| k / size).collect();
        let point = |&label: &i64| {
            let (across, along) = (polar(200 * label, slant), polar(draw.between(0, 150), slant + 0.25));
            [across[0] + along[0], across[1] + along[1]]
        };
        let case = sets_of_points(&labels.iter().map(point).collect::<Vec<_>>(), &labels);
        judge_on_model(problem, &image, &case);
    }
}

/// By Prim's method, shortest first.
fn spanning_lengths(points: &[Point]) -> Vec<f64> {
    let mut outside: Vec<(f64, Point)> =
        points[1..].iter().map(|&point| (distance(points[0], point), point)).collect();
    let mut lengths = Vec::new();
    while let Some(next) = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0)) {
        let (length, joined) = outside.swap_remove(next);
        outside.iter_mut().for_each(|(gap, point)| *gap = gap.min(distance(joined, *point)));
        lengths.push(length);
    }
    lengths.sort_by(f64::total_cmp);
    lengths
}

fn mst(draw: &mut Draw) -> Case {
    let points = points(draw, draw.most);
    Case::new(table("x,y", &points), move |got| {
        let (mut component, mut lengths): (Vec<usize>, Vec<f64>) = ((0..points.len()).collect(), Vec::new());
        for edge in items(&got["edges"]).iter().map(ids) {
            let [kept, gone] = [0, 1].map(|end| component[edge[end]]);
            assert_ne!(kept, gone, "a cycle");
            component.iter_mut().filter(|own| **own == gone).for_each(|own| *own = kept);
            lengths.push(distance(points[edge[0]], points[edge[1]]));
        }
        lengths.sort_by(f64::total_cmp);
        assert_eq!(lengths, spanning_lengths(&points));
        assert_near(&got["length"], lengths.iter().sum());
    })
}

/// Tries so many candidates, and keeps those that clash with none before.
fn apart<T>(count: usize, candidate: impl FnMut(usize) -> T, clash: impl Fn(&T, &T) -> bool) -> Vec<T> {
    (0..count).map(candidate).fold(Vec::new(), |mut kept, new| {
        if !kept.iter().any(|old| clash(old, &new)) {
            kept.push(new);
        }
        kept
    })
}

fn by_first_appearance(labels: &[i64]) -> Vec<i64> {
    let mut numbers = HashMap::new();
    let number = |&label: &i64| {
        let next = numbers.len() as i64;
        *numbers.entry(label).or_insert(next)
    };
    labels.iter().map(number).collect()
}

fn clash(&one: &Segment, &other: &Segment) -> bool {
    let enters =
        |ends: Segment, other: Segment| ends.iter().any(|&end| is_on(other, end) && !other.contains(&end));
    let shared = one.iter().filter(|end| other.contains(end)).count();
    segments_meet(one, other) && (shared != 1 || enters(one, other) || enters(other, one))
}

fn segment_set_nearest(draw: &mut Draw) -> Case {
    let (count, slant, is_bundle) = (draw.most, draw.point(), draw.one_in(3));
    let starts = points(draw, count);
    let segment = |k: usize| {
        let way = if is_bundle { slant.map(|part| part * 20) } else { draw.point() };
        [starts[k], [0, 1].map(|axis| starts[k][axis] + way[axis])]
    };
    let scattered = apart(count, segment, clash);
    if draw.one_in(2) {
        let hard = hard_segments(draw, count);
        return sets_of_segments(draw, &hard);
    }
    let labels = draw.labels(scattered.len());
    sets_of_segments(draw, &scattered.into_iter().zip(labels).collect::<Vec<_>>())
}

/// Shuffled, and without those that meet an earlier one.
pub fn sets_of_segments(draw: &mut Draw, labelled: &[(Segment, i64)]) -> Case {
    let mut labelled = apart(labelled.len(), |k| labelled[k], |one, other| clash(&one.0, &other.0));
    draw.shuffle(&mut labelled);
    let (segments, labels): (Vec<_>, Vec<_>) = labelled.into_iter().unzip();
    let labels = by_first_appearance(&labels);
    let file = table(
        "x1,y1,x2,y2,label",
        segments.iter().zip(&labels).map(|(&[a, b], &label)| [a[0], a[1], b[0], b[1], label]),
    );
    each_set(file, by_label(&segments, &labels), |one, other| {
        least(one.iter().flat_map(|&a| other.iter().map(move |&b| segment_distance(a, b)))).unwrap()
    })
}

fn rect_nearest(draw: &mut Draw) -> Case {
    let spread = draw.between(1, 9);
    let moved = |[a, b, c, d]: [i64; 4]| [a * spread, b * spread, a * spread + c - a, b * spread + d - b];
    each_record(
        RECTANGLE_HEADER,
        rectangles(draw, draw.most).into_iter().map(moved).collect(),
        rectangle_distance,
    )
}

fn circle_nearest(draw: &mut Draw) -> Case {
    let discs = discs(draw);
    each_record(
        "x,y,r",
        apart(discs.len(), |k| discs[k], |one, other| rim_distance(one, other) <= 0.0),
        rim_distance,
    )
}

fn ortho_nearest(draw: &mut Draw) -> Case {
    let (polygons, file) = polygons(draw, draw.most);
    each_set(file, polygons, region_distance)
}
