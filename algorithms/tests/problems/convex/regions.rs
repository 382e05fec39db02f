use serde_json::Value;

use super::{convex_ring, polygons::labelled_file};
use crate::brute::*;
use crate::case::*;

type HalfPlane = [i64; 3];

/// Farther than any two of the cases' lines cross.
const FAR: i64 = 1 << 34;

/// The corners of the region, cut off at `far`, counterclockwise: every crossing that all half-planes hold.
fn corners(planes: &[HalfPlane], far: i64) -> Vec<[f64; 2]> {
    let walls = [[1, 0, far], [-1, 0, far], [0, 1, far], [0, -1, far]];
    let planes: Vec<[i128; 3]> = planes.iter().chain(&walls).map(|plane| plane.map(i128::from)).collect();
    let mut found: Vec<[i128; 3]> = Vec::new();
    for (&[a, b, c], &[d, e, f]) in planes.iter().flat_map(|one| planes.iter().map(move |other| (one, other)))
    {
        let [x, y, w] = [c * e - b * f, a * f - c * d, a * e - b * d];
        let is_new = || found.iter().all(|[u, v, s]| x * s != u * w || y * s != v * w);
        if w > 0 && planes.iter().all(|[a, b, c]| a * x + b * y <= c * w) && is_new() {
            found.push([x, y, w]);
        }
    }
    if let Some((&mut [ax, ay, aw], rest)) = found.split_first_mut() {
        rest.sort_by(|[x, y, w], [u, v, s]| {
            (ax * (y * s - w * v) - ay * (x * s - w * u) + aw * (x * v - y * u)).cmp(&0).reverse()
        });
    }
    found.iter().map(|&[x, y, w]| [x as f64 / w as f64, y as f64 / w as f64]).collect()
}

fn judge_region(got: &Value, planes: &[HalfPlane]) {
    let ring = corners(planes, FAR);
    let near: Vec<_> = ring.iter().filter(|[x, y]| x.abs().max(y.abs()) < FAR as f64).collect();
    let status = if ring.is_empty() {
        "empty"
    } else if near.len() == ring.len() {
        "bounded"
    } else {
        "unbounded"
    };
    let found: Vec<_> = items(&got["vertices"]).iter().map(spot).collect();
    assert_eq!((got["status"].as_str(), found.len()), (Some(status), near.len()), "{got}");
    let matches_from = |start| {
        found
            .iter()
            .zip(near.iter().cycle().skip(start))
            .all(|(p, q)| is_near(p[0], q[0]) && is_near(p[1], q[1]))
    };
    assert!((0..=near.len()).any(matches_from), "got {found:?}, want {near:?}");
    if status == "bounded" {
        assert_near(
            &got["area"],
            area(&ring.iter().map(|p| [p[0] - ring[0][0], p[1] - ring[0][1]]).collect::<Vec<_>>()),
        );
    }
}

/// Half-planes that mostly hold the origin, or pass through it; often parallel or opposite.
fn planes(draw: &mut Draw) -> Vec<HalfPlane> {
    let (floor, centre) = ([-1, 0, 0, 1][draw.between(0, 3) as usize], draw.point());
    let mut normals = draw.points(draw.most.min(40));
    normals.iter_mut().filter(|normal| **normal == [0, 0]).for_each(|normal| *normal = [0, 1]);
    let plane =
        |[a, b]: Point| [a, b, a * (centre[0] % 2) + b * (centre[1] % 2) + draw.between(floor, draw.reach)];
    normals.into_iter().map(plane).collect()
}

pub fn halfplanes(draw: &mut Draw) -> Case {
    let planes = planes(draw);
    Case::new(table("a,b,c", &planes), move |got| judge_region(got, &planes))
}

pub fn lp(draw: &mut Draw) -> Case {
    let planes = planes(draw);
    let [p, q] = if draw.one_in(3) { [planes[0][0], planes[0][1]] } else { draw.point() };
    Case::new(table("a,b,c", &planes), move |got| {
        let value = |[x, y]: [f64; 2]| p as f64 * x + q as f64 * y;
        let [best, farther] =
            [FAR, 2 * FAR].map(|far| corners(&planes, far).into_iter().map(value).reduce(f64::max));
        match best.zip(farther) {
            None => assert_eq!(got["status"], "infeasible"),
            Some((best, farther)) if farther > best + 1.0 => assert_eq!(got["status"], "unbounded"),
            Some((best, _)) => {
                let [x, y] = spot(&got["point"]);
                assert_near(&got["value"], value([x, y]));
                assert!((value([x, y]) - best).abs() < 0.02, "got {got}, want {best}");
                assert!(
                    planes.iter().all(|&[a, b, c]| a as f64 * x + b as f64 * y <= c as f64 + 1e-6),
                    "{got}"
                );
            }
        }
    })
    .with_flag(&[p, q])
}

pub fn convex_intersection(draw: &mut Draw) -> Case {
    let count = draw.between(1, (draw.most as i64 / 3).clamp(1, 3)) as usize;
    let rings: Vec<_> = (0..count).map(|_| convex_ring(draw, (draw.most / count).min(16))).collect();
    let bound = |[p, q]: Segment| [q[1] - p[1], p[0] - q[0], turn([0, 0], p, q)];
    let planes: Vec<_> = rings.iter().flat_map(|ring| edges(&hull(ring))).map(bound).collect();
    Case::new(labelled_file(&rings), move |got| judge_region(got, &planes))
}
