use std::collections::BTreeSet;

use meshwright_algorithms::Problem;
use meshwright_geometry::Source;
use serde_json::Value;

use super::shapes::{height_at, simple_ring, small_ring};
use crate::brute::{Point, Segment, area, edges, holds, hull, is_on, real, turn};
use crate::case::{Case, Draw, ids, items, table};

/// The outer ring, then the holes.
type Polygon = Vec<Vec<Point>>;

pub fn wkt(polygon: &Polygon) -> String {
    let ring = |ring: &Vec<Point>| {
        let vertices: Vec<_> = ring.iter().chain(&ring[..1]).map(|[x, y]| format!("{x} {y}")).collect();
        format!("({})", vertices.join(", "))
    };
    format!("POLYGON ({})\n", polygon.iter().map(ring).collect::<Vec<_>>().join(", "))
}

/// Holes are tried until the premise takes them, so they often touch.
fn polygon(draw: &mut Draw, room: usize) -> Polygon {
    let (reach, corners) = (draw.reach + 1, draw.between(3, room.max(3) as i64) as usize);
    let square = vec![[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach]];
    let mut polygon = vec![if room > 6 && draw.one_in(2) { square } else { simple_ring(draw, corners) }];
    for _ in 0..4 * room {
        let mut holed = polygon.clone();
        let corners = draw.between(3, 4) as usize;
        holed.push(small_ring(draw, corners));
        let read = || {
            Problem::named("triangulate").unwrap().read(
                vec![Source::new("", wkt(&holed).as_str())],
                None,
                &Default::default(),
            )
        };
        if holed.concat().len() <= room && read().is_ok() {
            polygon = holed;
        }
    }
    if polygon.concat().len() < room && draw.one_in(3) {
        let repeated = polygon[0][0];
        polygon[0].insert(0, repeated);
    }
    polygon
}

/// One or two polygons, which may overlap; `judge` gets each with the id of its first vertex.
fn polygons(draw: &mut Draw, judge: fn(&Value, &Polygon, usize)) -> Case {
    let count = if draw.most > 5 && draw.one_in(3) { 2 } else { 1 };
    let polygons: Vec<_> = (0..count).map(|_| polygon(draw, draw.most / count)).collect();
    Case::new(polygons.iter().map(wkt).collect(), move |got| {
        polygons.iter().fold(0, |first, polygon| {
            judge(got, polygon, first);
            first + polygon.concat().len()
        });
    })
}

pub fn trapezoids(draw: &mut Draw) -> Case {
    polygons(draw, |got, polygon, first| {
        let boundary: Vec<_> = polygon.iter().flat_map(|ring| edges(ring)).collect();
        for (k, &[vertex, _]) in boundary.iter().enumerate() {
            for (way, up) in [("above", 1), ("below", -1)] {
                let met = got[way][first + k].as_u64().map(|id| id as usize - first);
                let right = first_met(&boundary, vertex, up);
                assert!(
                    met.map_or(right.is_empty(), |id| right.contains(&id)),
                    "{way} {k}: {met:?}, not {right:?}"
                );
            }
        }
    })
}

/// The edges that a ray meets first, if it sets out through the inside.
pub fn first_met(boundary: &[Segment], [x, y]: Point, up: i64) -> Vec<usize> {
    // Nothing comes between the vertex and a point this much nearer than one step of the grid.
    const FINE: i64 = 1000;
    let fine: Vec<Segment> =
        boundary.iter().map(|edge| edge.map(|end| end.map(|part| part * FINE))).collect();
    let start = [x * FINE, y * FINE + up];
    if !holds(&fine, start) || fine.iter().any(|&edge| is_on(edge, start)) {
        return Vec::new();
    }
    let over = boundary
        .iter()
        .zip(0..)
        .filter(|([a, b], _)| a != b && (a[0].min(b[0])..=a[0].max(b[0])).contains(&x));
    let reaches = over.flat_map(|(&[a, b], id)| {
        let heights =
            if a[0] == b[0] { [a[1] as f64, b[1] as f64] } else { [height_at([a, b], x as f64); 2] };
        heights.map(|height| ((height - y as f64) * up as f64, id))
    });
    let ahead: Vec<(f64, usize)> = reaches.filter(|&(reach, _)| reach > 0.0).collect();
    let nearest = ahead.iter().map(|hit| hit.0).fold(f64::MAX, f64::min);
    ahead.iter().filter(|hit| hit.0 == nearest).map(|hit| hit.1).collect()
}

/// Positive triangles whose unpaired sides are just the boundary tile it. The boundary has the inside on its left.
pub fn judge_tiling(triangles: &[Vec<usize>], points: &[Point], boundary: &[Segment]) {
    let places: BTreeSet<Point> = points.iter().copied().collect();
    let mut sides = BTreeSet::new();
    for triangle in triangles {
        let corners: Vec<Point> = triangle.iter().map(|&id| points[id]).collect();
        assert!(turn(corners[0], corners[1], corners[2]) > 0, "{corners:?} is flat or clockwise");
        edges(&corners).into_iter().for_each(|side| assert!(sides.insert(side), "{side:?} is there twice"));
    }
    let pieces = boundary.iter().flat_map(|&[a, b]| {
        let along: Vec<Point> = places.iter().copied().filter(|&point| is_on([a, b], point)).collect();
        along
            .windows(2)
            .map(|two| if a < b { [two[0], two[1]] } else { [two[1], two[0]] })
            .collect::<Vec<_>>()
    });
    let unpaired: BTreeSet<_> = sides.iter().copied().filter(|&[a, b]| !sides.contains(&[b, a])).collect();
    assert_eq!(unpaired, pieces.collect());
    if !boundary.is_empty() {
        assert_eq!(sides.iter().map(|side| side[0]).collect::<BTreeSet<_>>(), places);
        assert_eq!(triangles.iter().flatten().collect::<BTreeSet<_>>().len(), places.len());
    }
}

pub fn triangulate(draw: &mut Draw) -> Case {
    polygons(draw, |got, polygon, first| {
        let points = polygon.concat();
        let all = items(&got["triangles"]).iter().map(ids);
        let own = all.filter(|triangle| (first..first + points.len()).contains(&triangle[0]));
        let triangles: Vec<Vec<_>> =
            own.map(|triangle| triangle.iter().map(|id| id - first).collect()).collect();
        let boundary = polygon.iter().enumerate().flat_map(|(k, ring)| {
            let is_forward = (area(&ring.iter().copied().map(real).collect::<Vec<_>>()) > 0.0) == (k == 0);
            edges(ring).into_iter().map(move |[a, b]| if is_forward { [a, b] } else { [b, a] })
        });
        judge_tiling(&triangles, &points, &boundary.collect::<Vec<_>>());
    })
}

pub fn triangulate_points(draw: &mut Draw) -> Case {
    let points = draw.points(draw.most);
    Case::new(table("x,y", &points), move |got| {
        let (corners, triangles) =
            (hull(&points), items(&got["triangles"]).iter().map(ids).collect::<Vec<_>>());
        judge_tiling(&triangles, &points, &if corners.len() > 2 { edges(&corners) } else { Vec::new() });
    })
}
