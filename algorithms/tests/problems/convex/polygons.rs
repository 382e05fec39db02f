use crate::brute::*;
use crate::case::*;

/// A convex polygon of at most `most` vertices, or 3, either way round and with straight and repeated ones.
pub fn convex_ring(draw: &mut Draw, most: usize) -> Vec<Point> {
    let most = most.max(3);
    let mut ring = Vec::new();
    while ring.len() < 3 {
        ring = hull(&draw.points(most)).iter().map(|point| point.map(|part| 2 * part)).collect();
    }
    let is_strict = draw.one_in(2);
    for (k, [a, b]) in edges(&ring).into_iter().enumerate().rev() {
        if !is_strict && ring.len() < most && draw.one_in(4) {
            ring.insert(k + 1, if draw.one_in(2) { a } else { [0, 1].map(|axis| (a[axis] + b[axis]) / 2) });
        }
    }
    let start = draw.between(0, ring.len() as i64 - 1);
    ring.rotate_left(start as usize);
    if draw.one_in(2) {
        ring.reverse();
    }
    ring
}

pub(super) fn labelled_file(sets: &[Vec<Point>]) -> String {
    table("x,y,label", (0..).zip(sets).flat_map(|(label, set)| set.iter().map(move |&[x, y]| [x, y, label])))
}

fn two_rings(draw: &mut Draw) -> [Vec<Point>; 2] {
    let (one, other, shift) =
        (convex_ring(draw, draw.most / 2), convex_ring(draw, draw.most / 2), draw.point());
    [one, other.iter().map(|point| [0, 1].map(|k| point[k] + 5 * shift[k])).collect()]
}

pub fn tangents(draw: &mut Draw) -> Case {
    let rings = std::iter::repeat_with(|| two_rings(draw))
        .find(|[a, b]| region_distance(&edges(a), &edges(b)) > 0.0)
        .unwrap();
    Case::new(labelled_file(&rings), move |got| {
        let sides = |pair: &serde_json::Value| {
            let pair = ids(pair);
            let (a, b) = (rings[0][pair[0]], rings[1][pair[1] - rings[0].len()]);
            rings.each_ref().map(|ring| {
                let turns = || ring.iter().map(|&point| turn(a, b, point).signum());
                turns().min().unwrap() + turns().max().unwrap()
            })
        };
        for (kind, want) in [("outer", [[-1, -1], [1, 1]]), ("inner", [[-1, 1], [1, -1]])] {
            let mut found: Vec<_> = items(&got[kind]).iter().map(sides).collect();
            found.sort();
            assert_eq!(found, want, "{got}");
        }
    })
}

pub fn convex_distance(draw: &mut Draw) -> Case {
    let rings = two_rings(draw);
    let apart = region_distance(&edges(&rings[0]), &edges(&rings[1]));
    Case::new(labelled_file(&rings), move |got| {
        assert_near(&got["distance"], apart);
        if apart > 0.0 {
            let [p, q] = [0, 1].map(|k| spot(&got["points"][k]));
            assert!(is_near((p[0] - q[0]).hypot(p[1] - q[1]), apart), "{got}");
            for (point, ring) in [p, q].into_iter().zip(&rings) {
                assert!(edges(ring).iter().any(|&edge| distance_to_segment(point, edge) < 1e-9), "{got}");
            }
        }
    })
}

pub fn convex_line(draw: &mut Draw) -> Case {
    let ring = convex_ring(draw, draw.most);
    let [a, b] =
        std::iter::repeat_with(|| [draw.between(-1, 1), draw.between(-1, 1)]).find(|n| *n != [0, 0]).unwrap();
    let c = a * ring[0][0] + b * ring[0][1] + draw.between(-1, 1);
    let crossing = |[p, q]: Segment| {
        let [u, v] = [p, q].map(|[x, y]| (a * x + b * y - c) as f64);
        let share = if u == 0.0 { 0.0 } else { u / (u - v) };
        (u == 0.0 || u * v < 0.0).then(|| [0, 1].map(|k| p[k] as f64 + (q[k] - p[k]) as f64 * share))
    };
    let want: Vec<_> = edges(&hull(&ring)).into_iter().filter_map(crossing).collect();
    Case::new(labelled_file(&[ring]), move |got| {
        let found: Vec<_> = items(&got["points"]).iter().map(spot).collect();
        assert_eq!(found.len(), want.len());
        assert!(
            want.iter().all(|p| found.iter().any(|q| is_near(q[0], p[0]) && is_near(q[1], p[1]))),
            "{got}"
        );
    })
    .with_flag(&[a, b, c])
}
