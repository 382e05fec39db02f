//! Cases and judges of the orthogonal family. Areas are counted in unit cells.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::brute::*;
use crate::case::*;
use crate::discs::{discs, rim_distance};

pub const MAKERS: &[(&str, Maker)] = &[
    ("maxima", maxima),
    ("dominance", dominance),
    ("range-count", range_count),
    ("crossing-counts", crossing_counts),
    ("rect-overlaps", rect_overlaps),
    ("circle-overlaps", circle_overlaps),
    ("rect-area", rect_area),
    ("rect-unique-area", rect_unique_area),
    ("ortho-area", ortho_area),
    ("ortho-count", ortho_count),
];

pub type Rectangle = [i64; 4];
pub const RECTANGLE_HEADER: &str = "xmin,ymin,xmax,ymax";

fn exactly(files: Vec<String>, want: Value) -> Case {
    Case { files, flag: None, judge: Box::new(move |got| assert_eq!(got, &want)) }
}

/// For each of `subjects`, how many of `objects` it stands in `relation` to.
fn counts<S, O>(subjects: &[S], objects: &[O], relation: impl Fn(&S, &O) -> bool) -> Vec<usize> {
    subjects.iter().map(|subject| objects.iter().filter(|object| relation(subject, object)).count()).collect()
}

pub fn rectangles(draw: &mut Draw, count: usize) -> Vec<Rectangle> {
    let sizes = [0, 1].map(|_| draw.between(0, draw.reach));
    let rectangle = |_| {
        let [x, y] = draw.point();
        [x, y, x + draw.between(0, sizes[0]), y + draw.between(0, sizes[1])]
    };
    (0..count).map(rectangle).collect()
}

pub fn rectangle_distance(one: &Rectangle, other: &Rectangle) -> f64 {
    distance([0, 0], [0, 1].map(|axis| (one[axis] - other[axis + 2]).max(other[axis] - one[axis + 2]).max(0)))
}

fn others_met(rectangles: &[Rectangle]) -> impl Iterator<Item = usize> + use<> {
    counts(rectangles, rectangles, |one, other| rectangle_distance(one, other) == 0.0)
        .into_iter()
        .map(|met| met - 1)
}

/// A simple polygon of columns that each overlap the next, perhaps on its side, with straight vertices.
fn polygon(draw: &mut Draw, most_edges: usize) -> Vec<Segment> {
    let ([mut x, mut floor], size) = (draw.point(), draw.between(1, draw.reach.min(12)));
    let (mut lower, mut upper, mut ceiling) = (Vec::new(), Vec::new(), floor + draw.between(1, size));
    for _ in 0..draw.between(1, (most_edges as i64 / 4).min(5)) {
        let end = x + draw.between(1, size);
        lower.extend([[x, floor], [end, floor]]);
        upper.extend([[x, ceiling], [end, ceiling]]);
        let next_floor = draw.between(floor - size, ceiling - 1);
        (x, floor, ceiling) = (end, next_floor, next_floor.max(floor) + draw.between(1, size));
    }
    lower.extend(upper.into_iter().rev());
    lower.dedup();
    let is_on_side = draw.one_in(2);
    edges(&lower.into_iter().map(|[x, y]| if is_on_side { [y, x] } else { [x, y] }).collect::<Vec<_>>())
}

/// Polygons in order of first appearance, and their file, with the edges in any order and direction.
pub fn polygons(draw: &mut Draw, most_edges: usize) -> (Vec<Vec<Segment>>, String) {
    let (mut polygons, mut left) = (Vec::new(), most_edges.max(4));
    while left >= 4 {
        polygons.push(polygon(draw, left));
        left -= polygons[polygons.len() - 1].len();
    }
    let mut rows: Vec<_> = (0..)
        .zip(&polygons)
        .flat_map(|(label, edges)| edges.iter().map(move |&edge| (label, edge)))
        .collect();
    draw.shuffle(&mut rows);
    let mut order = Vec::new();
    let row = |(label, [a, b]): (usize, Segment)| {
        if !order.contains(&label) {
            order.push(label);
        }
        let [a, b] = if draw.one_in(2) { [a, b] } else { [b, a] };
        [a[0], a[1], b[0], b[1], order.iter().position(|&known| known == label).unwrap() as i64]
    };
    let file = table("x1,y1,x2,y2,label", rows.into_iter().map(row).collect::<Vec<_>>());
    (order.into_iter().map(|label| polygons[label].clone()).collect(), file)
}

/// The area of the union of regions, and what each covers alone.
fn areas(regions: &[Vec<Point>]) -> (usize, Vec<usize>) {
    let mut depths: HashMap<Point, usize> = HashMap::new();
    regions.iter().flatten().for_each(|&cell| *depths.entry(cell).or_default() += 1);
    (
        depths.len(),
        regions.iter().map(|cells| cells.iter().filter(|cell| depths[*cell] == 1).count()).collect(),
    )
}

fn cells(&[left, bottom, right, top]: &Rectangle) -> Vec<Point> {
    (left..right).flat_map(|x| (bottom..top).map(move |y| [x, y])).collect()
}

fn maxima(draw: &mut Draw) -> Case {
    let width = draw.between(2, 4) as usize;
    let points: Vec<Vec<i64>> =
        (0..draw.most).map(|_| [draw.point(), draw.point()].concat()[..width].to_vec()).collect();
    let above = counts(&points, &points, |own, other| own.iter().zip(other).all(|(own, other)| own < other));
    let maxima: Vec<usize> = (0..points.len()).filter(|&id| above[id] == 0).collect();
    exactly(vec![table(&"x,y,z,w"[..2 * width - 1], &points)], json!({ "maxima": maxima }))
}

fn dominance(draw: &mut Draw) -> Case {
    let files = if draw.most > 1 && draw.one_in(2) { 2 } else { 1 };
    let sets: Vec<_> = (0..files).map(|_| draw.points(draw.most / files)).collect();
    let want = counts(&sets[files - 1], &sets[0], |query, point| point[0] < query[0] && point[1] < query[1]);
    exactly(sets.iter().map(|set| table("x,y", set)).collect(), json!({ "counts": want }))
}

fn range_count(draw: &mut Draw) -> Case {
    let half = (draw.most / 2).max(1);
    let (rectangles, points) = (rectangles(draw, half), draw.points(half));
    let holds = |rectangle: &Rectangle, &[x, y]: &Point| rectangle_distance(rectangle, &[x, y, x, y]) == 0.0;
    let want = json!({
        "points_in": counts(&rectangles, &points, holds),
        "rects_over": counts(&points, &rectangles, |point, rectangle| holds(rectangle, point)),
    });
    exactly(vec![table(RECTANGLE_HEADER, &rectangles), table("x,y", &points)], want)
}

fn crossing_counts(draw: &mut Draw) -> Case {
    let flatten = |[a, b, c, d]: Rectangle| if (a + d) % 2 == 0 { [a, b, c, b] } else { [a, b, a, d] };
    let flat: Vec<_> = rectangles(draw, draw.most).into_iter().map(flatten).collect();
    let either_way =
        flat.iter().map(|&[a, b, c, d]| if draw.one_in(2) { [a, b, c, d] } else { [c, d, a, b] });
    exactly(
        vec![table("x1,y1,x2,y2", either_way)],
        json!({ "counts": others_met(&flat).collect::<Vec<_>>() }),
    )
}

fn rect_overlaps(draw: &mut Draw) -> Case {
    let rectangles = rectangles(draw, draw.most);
    let want: Vec<_> = others_met(&rectangles).map(|met| met > 0).collect();
    exactly(vec![table(RECTANGLE_HEADER, &rectangles)], json!({ "overlaps": want }))
}

fn circle_overlaps(draw: &mut Draw) -> Case {
    let discs = discs(draw);
    let want: Vec<_> = counts(&discs, &discs, |one, other| rim_distance(one, other) <= 0.0)
        .iter()
        .map(|&met| met > 1)
        .collect();
    exactly(vec![table("x,y,r", &discs)], json!({ "overlaps": want }))
}

fn rect_area(draw: &mut Draw) -> Case {
    let rectangles = rectangles(draw, draw.most);
    let (union, _) = areas(&rectangles.iter().map(cells).collect::<Vec<_>>());
    exactly(vec![table(RECTANGLE_HEADER, &rectangles)], json!({ "area": union }))
}

fn rect_unique_area(draw: &mut Draw) -> Case {
    let rectangles = rectangles(draw, draw.most);
    let (_, alone) = areas(&rectangles.iter().map(cells).collect::<Vec<_>>());
    exactly(vec![table(RECTANGLE_HEADER, &rectangles)], json!({ "areas": alone }))
}

fn ortho_area(draw: &mut Draw) -> Case {
    let (polygons, file) = polygons(draw, draw.most);
    let inside = |boundary: &Vec<Segment>| {
        let along = |axis: usize| boundary.iter().map(move |edge| edge[0][axis]);
        let bounds = [along(0).min(), along(1).min(), along(0).max(), along(1).max()].map(Option::unwrap);
        let doubled: Vec<Segment> =
            boundary.iter().map(|edge| edge.map(|end| end.map(|part| 2 * part))).collect();
        cells(&bounds).into_iter().filter(|cell| holds(&doubled, cell.map(|part| 2 * part + 1))).collect()
    };
    let (union, alone) = areas(&polygons.iter().map(inside).collect::<Vec<_>>());
    let rows: Vec<_> = (0..)
        .zip(alone)
        .map(|(label, area): (i32, _)| json!({ "label": label.to_string(), "unique_area": area }))
        .collect();
    exactly(vec![file], json!({ "area": union, "polygons": rows }))
}

fn ortho_count(draw: &mut Draw) -> Case {
    let (polygons, file) = polygons(draw, draw.most / 2);
    let count = (draw.most / 2).max(1);
    let by_an_edge = |_| {
        let polygon = &polygons[draw.between(0, polygons.len() as i64 - 1) as usize];
        polygon[draw.between(0, polygon.len() as i64 - 1) as usize][0].map(|part| part + draw.between(-1, 1))
    };
    let points: Vec<Point> = (0..count).map(by_an_edge).collect();
    let want = json!({
        "points_in": counts(&polygons, &points, |polygon, &point| holds(polygon, point)),
        "polygons_over": counts(&points, &polygons, |&point, polygon| holds(polygon, point)),
    });
    exactly(vec![file, table("x,y", &points)], want)
}
