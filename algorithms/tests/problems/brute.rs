//! Geometry the slow and obvious way, on small integers.

pub type Point = [i64; 2];
pub type Segment = [Point; 2];

/// Above 0 where `c` lies left of the line from `a` to `b`.
pub fn turn(a: Point, b: Point, c: Point) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The dot product of the ways from `a` to `b` and to `c`.
pub fn along(a: Point, b: Point, c: Point) -> i64 {
    (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1])
}

pub fn real(point: Point) -> [f64; 2] {
    point.map(|part| part as f64)
}

pub fn distance(a: Point, b: Point) -> f64 {
    (along(a, b, b) as f64).sqrt()
}

pub fn edges<T: Copy>(ring: &[T]) -> Vec<[T; 2]> {
    (0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]]).collect()
}

/// Above 0 for a counterclockwise ring.
pub fn area(ring: &[[f64; 2]]) -> f64 {
    edges(ring).iter().map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0
}

/// The corners, counterclockwise from the greatest, by gift wrapping.
pub fn hull(points: &[Point]) -> Vec<Point> {
    let mut ring = vec![*points.iter().max().unwrap()];
    loop {
        let from = ring[ring.len() - 1];
        let is_better =
            |best, other| (turn(from, best, other), along(from, best, best)) < (0, along(from, other, other));
        let next = points.iter().fold(from, |best, &other| if is_better(best, other) { other } else { best });
        if next == ring[0] {
            return ring;
        }
        ring.push(next);
    }
}

pub fn distance_to_segment([x, y]: [f64; 2], segment: Segment) -> f64 {
    let [a, b] = segment.map(real);
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let share = (((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
    (x - a[0] - share * dx).hypot(y - a[1] - share * dy)
}

pub fn is_on([a, b]: Segment, point: Point) -> bool {
    turn(a, b, point) == 0 && along(point, a, b) <= 0
}

pub fn segments_meet(one: Segment, other: Segment) -> bool {
    let straddles = |[a, b]: Segment, [c, d]: Segment| turn(a, b, c).signum() * turn(a, b, d).signum() < 0;
    let ends_on = |segment: Segment, ends: Segment| ends.iter().any(|&end| is_on(segment, end));
    straddles(one, other) && straddles(other, one) || ends_on(one, other) || ends_on(other, one)
}

pub fn segment_distance(one: Segment, other: Segment) -> f64 {
    let ends = [(one[0], other), (one[1], other), (other[0], one), (other[1], one)];
    let apart =
        ends.iter().map(|&(end, segment)| distance_to_segment(real(end), segment)).fold(f64::MAX, f64::min);
    if segments_meet(one, other) { 0.0 } else { apart }
}

/// Whether `point` is on the boundary, or inside it by the even-odd rule.
pub fn holds(boundary: &[Segment], point: Point) -> bool {
    let is_above = |&&[a, b]: &&Segment| {
        (a.min(b)[0]..a.max(b)[0]).contains(&point[0]) && turn(a.min(b), a.max(b), point) < 0
    };
    boundary.iter().any(|&edge| is_on(edge, point)) || boundary.iter().filter(is_above).count() % 2 == 1
}

/// 0 where the two regions meet, or one holds the other.
pub fn region_distance(one: &[Segment], other: &[Segment]) -> f64 {
    let apart =
        one.iter().flat_map(|&a| other.iter().map(move |&b| segment_distance(a, b))).fold(f64::MAX, f64::min);
    if holds(one, other[0][0]) || holds(other, one[0][0]) { 0.0 } else { apart }
}
