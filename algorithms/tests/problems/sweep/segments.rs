use serde_json::{Value, json};

use super::shapes::{self, apart_segments, height_at, meet_beyond_ends, scattered, segment_file};
use crate::brute::{Point, Segment, edges, is_on, segments_meet, turn};
use crate::case::{Case, Draw, ids};

/// Holds `intersect` and `pair` to `meet`, which takes two of `count` things.
pub fn judge_meeting(got: &Value, count: usize, meet: impl Fn(usize, usize) -> bool) {
    let want = (0..count).any(|one| (0..one).any(|other| meet(one, other)));
    assert_eq!(got["intersect"], want);
    if want {
        let number = |name: &Value| name.to_string().trim_matches('"').parse().unwrap();
        let (one, other) = (number(&got["pair"][0]), number(&got["pair"][1]));
        assert!(one != other && meet(one, other), "{got}");
    }
}

/// Segments that are apart but for one stray, if any; or, now and then, a tangle.
pub fn intersect(draw: &mut Draw) -> Case {
    let (labelled, strays) =
        (draw.one_in(3), [0, 1, 1, 1, draw.most / 2][draw.between(0, 4) as usize].min(draw.most - 1));
    let apart =
        apart_segments(draw, draw.most - strays, if labelled { meet_beyond_ends } else { segments_meet });
    let mut sets = vec![Vec::new(); apart.len()];
    apart.iter().zip(shapes::components(&apart)).for_each(|(&segment, set)| sets[set].push(segment));
    for _ in 0..strays {
        let (start, divisor) = (draw.point(), draw.between(1, 6));
        let way = draw.point().map(|part| part / divisor);
        sets.push(vec![[start, [start[0] + way[0], start[1] + way[1]]]]);
    }
    let (rows, file) = scattered(draw, &sets);
    let file = if labelled { file } else { segment_file(&rows.iter().map(|row| row.0).collect::<Vec<_>>()) };
    Case::new(file, move |got| {
        judge_meeting(got, rows.len(), |a, b| rows[a].1 != rows[b].1 && segments_meet(rows[a].0, rows[b].0));
    })
}

pub fn components(draw: &mut Draw) -> Case {
    let path: Vec<Point> = (0..=draw.most).map(|_| draw.point()).collect();
    let breaks = draw.between(1, 9);
    let mut segments: Vec<Segment> = path
        .windows(2)
        .map(|two| [two[0], if draw.one_in(breaks) { draw.point() } else { two[1] }])
        .collect();
    draw.shuffle(&mut segments);
    Case::new(segment_file(&segments), move |got| {
        assert_eq!(ids(&got["component"]), shapes::components(&segments))
    })
}

pub fn visibility(draw: &mut Draw) -> Case {
    let (segments, eye) = (apart_segments(draw, draw.most, meet_beyond_ends), draw.point());
    let file = segment_file(&segments);
    if draw.one_in(2) && !segments.iter().any(|&segment| is_on(segment, eye)) {
        let judge = move |got: &Value| assert_eq!(*got, json!({ "visible": seen_from(eye, &segments) }));
        return Case::new(file, judge).with_flag(&eye);
    }
    Case::new(file, move |got| {
        let spans = seen_from_below(&segments);
        let visible = distinct(spans.iter().map(|span| span[2]));
        assert_eq!(*got, json!({ "visible": visible, "spans": spans }));
    })
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn least(heights: impl Iterator<Item = (f64, usize)>) -> Option<usize> {
    heights.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, id)| id)
}

fn seen_from_below(segments: &[Segment]) -> Vec<[i64; 3]> {
    let mut spans: Vec<[i64; 3]> = Vec::new();
    for gap in distinct(segments.as_flattened().iter().map(|end| end[0])).windows(2) {
        let over = segments.iter().zip(0..).filter(|([a, b], _)| (a[0] <= gap[0]) != (b[0] <= gap[0]));
        let Some(id) = least(over.map(|(&segment, id)| (height_at(segment, gap[0] as f64 + 0.5), id))) else {
            continue;
        };
        match spans.last_mut() {
            Some(span) if span[2] == id as i64 => span[1] = gap[1],
            _ => spans.push([gap[0], gap[1], id as i64]),
        }
    }
    spans
}

/// Casts a ray between each two neighbouring directions to an end.
fn seen_from(eye: Point, segments: &[Segment]) -> Vec<usize> {
    let to_ends = segments.as_flattened().iter().map(|end| [end[0] - eye[0], end[1] - eye[1]]);
    let mut ways: Vec<Point> = to_ends.chain([[1, 0], [0, 1], [-1, 0], [0, -1]]).collect();
    ways.sort_by(|&u, &v| (u < [0, 0]).cmp(&(v < [0, 0])).then(0.cmp(&turn([0, 0], u, v))));
    let first_hit = |[u, v]: Segment| {
        let ahead = [eye[0] + u[0] + v[0], eye[1] + u[1] + v[1]];
        let hits = segments.iter().zip(0..).filter_map(|(&[a, b], id)| {
            let (from, to) = (turn(eye, ahead, a), turn(eye, ahead, b));
            let reach = turn(eye, a, b) as f64 / (to - from) as f64;
            (from.signum() * to.signum() < 0 && reach > 0.0).then_some((reach, id))
        });
        least(hits)
    };
    distinct(edges(&ways).into_iter().filter(|&[u, v]| turn([0, 0], u, v) > 0).filter_map(first_hit))
}
