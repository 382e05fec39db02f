//! Segments and rings that keep a premise, grown by trial on small grids.

use crate::brute::{Point, Segment, edges, is_on, segments_meet, turn};
use crate::case::{Draw, table};

pub fn meet_beyond_ends(one: Segment, other: Segment) -> bool {
    let is_within = |segment: Segment, ends: Segment| {
        ends.iter().any(|end| is_on(segment, *end) && !segment.contains(end))
    };
    let shared = one.iter().filter(|end| other.contains(end)).count();
    match shared {
        0 => segments_meet(one, other),
        2 => one[0] != one[1],
        _ => is_within(one, other) || is_within(other, one),
    }
}

/// At least one segment and at most `count`, of which no two `clash`.
pub fn apart_segments(draw: &mut Draw, count: usize, clash: fn(Segment, Segment) -> bool) -> Vec<Segment> {
    let mut found: Vec<Segment> = Vec::new();
    for _ in 0..20 * count {
        let segment = [draw.point(), draw.point()];
        if found.len() < count && found.iter().all(|&other| !clash(segment, other)) {
            found.push(segment);
        }
    }
    found
}

/// For each segment, the lowest id that it reaches through shared ends.
pub fn components(segments: &[Segment]) -> Vec<usize> {
    let mut lowest: Vec<usize> = (0..segments.len()).collect();
    for (k, one) in segments.iter().enumerate() {
        for j in (0..k).filter(|&j| one.iter().any(|end| segments[j].contains(end))) {
            let (kept, merged) = (lowest[j].min(lowest[k]), lowest[j].max(lowest[k]));
            lowest.iter_mut().filter(|id| **id == merged).for_each(|id| *id = kept);
        }
    }
    lowest
}

pub fn is_simple_ring(segments: &[Segment]) -> bool {
    let ends = segments.as_flattened();
    segments.iter().all(|[a, b]| a != b)
        && ends.iter().all(|end| ends.iter().filter(|&other| other == end).count() == 2)
        && components(segments).iter().all(|&id| id == 0)
        && (0..segments.len())
            .all(|k| segments[..k].iter().all(|&other| !meet_beyond_ends(segments[k], other)))
}

/// A simple ring of at least 3 vertices and at most `count`, either way round.
pub fn simple_ring(draw: &mut Draw, count: usize) -> Vec<Point> {
    let mut triples = std::iter::repeat_with(|| [(); 3].map(|()| draw.point()));
    let mut ring = triples.find(|&[a, b, c]| turn(a, b, c) != 0).unwrap().to_vec();
    for _ in 0..12 * count {
        let mut grown = ring.clone();
        grown.insert(draw.between(0, ring.len() as i64) as usize, draw.point());
        if grown.len() <= count && is_simple_ring(&edges(&grown)) {
            ring = grown;
        }
    }
    ring
}

/// A ring as [`simple_ring`] makes, but smaller than the grid and anywhere in it.
pub fn small_ring(draw: &mut Draw, count: usize) -> Vec<Point> {
    let ([x, y], reach) = (draw.point(), draw.reach);
    draw.reach = draw.between(1, reach.min(3));
    let ring = simple_ring(draw, count);
    draw.reach = reach;
    ring.into_iter().map(|[dx, dy]| [x + dx, y + dy]).collect()
}

/// The sets' segments in any order and direction, each with its set's number; and their file.
pub fn scattered(draw: &mut Draw, sets: &[Vec<Segment>]) -> (Vec<(Segment, usize)>, String) {
    let mut rows: Vec<_> =
        sets.iter().zip(0..).flat_map(|(set, k)| set.iter().map(move |&s| (s, k))).collect();
    draw.shuffle(&mut rows);
    rows.iter_mut().filter(|_| draw.one_in(2)).for_each(|(segment, _)| segment.reverse());
    let file = table("x1,y1,x2,y2,label", rows.iter().map(|&([[a, b], [c, d]], k)| [a, b, c, d, k as i64]));
    (rows, file)
}

pub fn segment_file(segments: &[Segment]) -> String {
    table("x1,y1,x2,y2", segments.iter().map(|segment| segment.as_flattened()))
}

/// Where a segment that is not vertical is at `x`.
pub fn height_at([a, b]: Segment, x: f64) -> f64 {
    (a[1] as f64 * (b[0] as f64 - x) + b[1] as f64 * (x - a[0] as f64)) / (b[0] - a[0]) as f64
}
