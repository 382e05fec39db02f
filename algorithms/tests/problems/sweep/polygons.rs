use serde_json::{Value, json};

use super::segments::judge_meeting;
use super::shapes::{is_simple_ring, scattered, simple_ring, small_ring};
use crate::brute::{Point, Segment, area, edges, holds, hull, real, segments_meet};
use crate::case::{Case, Draw, items, table};

/// Rings with at most `room` edges in all, or one triangle.
fn rings(draw: &mut Draw, mut room: usize, make: fn(&mut Draw, usize) -> Vec<Point>) -> Vec<Vec<Point>> {
    let (mut found, largest) = (Vec::new(), draw.between(3, room.max(3) as i64) as usize);
    while found.is_empty() || room >= 3 {
        let ring = make(draw, largest.min(room));
        room = room.saturating_sub(ring.len());
        found.push(ring);
    }
    found
}

fn label(name: &Value) -> usize {
    name.as_str().unwrap().parse().unwrap()
}

pub fn simple(draw: &mut Draw) -> Case {
    let mut sets: Vec<Vec<Segment>> = Vec::new();
    for mut ring in rings(draw, draw.most, simple_ring) {
        let fault = draw.between(0, 7);
        match fault {
            0 | 1 => ring[0] = draw.point(),
            2 => ring.truncate(draw.between(1, 2) as usize),
            3 => ring.iter_mut().for_each(|vertex| vertex[0] += 2 * draw.reach),
            _ => {}
        }
        match sets.last_mut() {
            Some(set) if fault == 3 => set.extend(edges(&ring)),
            _ => sets.push(edges(&ring).split_off(usize::from(fault == 4))),
        }
    }
    let (rows, file) = scattered(draw, &sets);
    Case::new(file, move |got| {
        let firsts = (0..rows.len()).filter(|&id| rows[..id].iter().all(|row| row.1 != rows[id].1));
        let verdict = |set: usize| json!({ "label": set.to_string(), "simple": is_simple_ring(&sets[set]) });
        assert_eq!(got["polygons"], firsts.map(|id| verdict(rows[id].1)).collect::<Value>());
    })
}

pub fn interior_side(draw: &mut Draw) -> Case {
    let rings = rings(draw, draw.most, simple_ring);
    let (rows, file) = scattered(draw, &rings.iter().map(|ring| edges(ring)).collect::<Vec<_>>());
    let side = move |&(segment, set): &(Segment, usize)| {
        let turns_left = area(&rings[set].iter().copied().map(real).collect::<Vec<_>>()) > 0.0;
        if edges(&rings[set]).contains(&segment) == turns_left { "left" } else { "right" }
    };
    Case::new(file, move |got| assert_eq!(got["side"], rows.iter().map(&side).collect::<Value>()))
}

fn boundaries_meet(one: &[Segment], other: &[Segment]) -> bool {
    one.iter().any(|&a| other.iter().any(|&b| segments_meet(a, b)))
}

fn regions_meet(one: &[Segment], other: &[Segment]) -> bool {
    boundaries_meet(one, other) || holds(one, other[0][0]) || holds(other, one[0][0])
}

/// Most of the boundaries that meet an earlier one are left out, so that the answer hangs on little.
fn thinned(
    draw: &mut Draw,
    sets: Vec<Vec<Point>>,
    boundary: fn(&[Point]) -> Vec<Segment>,
) -> Vec<Vec<Point>> {
    let (mut kept, mut strays): (Vec<Vec<Point>>, _) = (Vec::new(), draw.between(-1, 1));
    for set in sets {
        let meets = kept.iter().any(|other| boundaries_meet(&boundary(&set), &boundary(other)));
        strays -= i64::from(meets);
        if !meets || strays >= 0 {
            kept.push(set);
        }
    }
    kept
}

fn any_ring(draw: &mut Draw, count: usize) -> Vec<Point> {
    if draw.one_in(3) { simple_ring(draw, count) } else { small_ring(draw, count.min(5)) }
}

pub fn intersect(draw: &mut Draw) -> Case {
    let rings = rings(draw, draw.most, any_ring);
    let sets: Vec<_> = thinned(draw, rings, edges).iter().map(|ring| edges(ring)).collect();
    let (_, file) = scattered(draw, &sets);
    Case::new(file, move |got| judge_meeting(got, sets.len(), |a, b| regions_meet(&sets[a], &sets[b])))
}

pub fn hulls_intersect(draw: &mut Draw) -> Case {
    let boundary = |points: &[Point]| edges(&hull(points));
    let mut sets = rings(draw, draw.most, any_ring);
    sets.iter_mut().for_each(|set| set.truncate([1, 2, 99, 99][draw.between(0, 3) as usize]));
    let sets = thinned(draw, sets, boundary);
    let mut rows: Vec<_> =
        sets.iter().zip(0..).flat_map(|(set, k)| set.iter().map(move |&[x, y]| [x, y, k])).collect();
    draw.shuffle(&mut rows);
    Case::new(table("x,y,label", rows), move |got| {
        judge_meeting(got, sets.len(), |a, b| regions_meet(&boundary(&sets[a]), &boundary(&sets[b])));
    })
}

/// Halves of squares, dealt out among a few owners: regions with holes and parts that share edges. Every other
/// row of squares is shifted, so that vertices lie within edges.
fn map(draw: &mut Draw, room: usize) -> Vec<Vec<Segment>> {
    let (mut sets, shift) = (vec![Vec::new(); draw.between(1, 3) as usize], 2 * draw.between(0, 1));
    let side = (room / 4).isqrt() as i64 + 1;
    let squares = (0..side * side).map(|k| [k % side * 4 + k / side % 2 * shift - 4, k / side * 4 - 4]);
    for [x, y] in squares {
        for half in [[[x, y], [x + 4, y], [x + 4, y + 4]], [[x, y], [x + 4, y + 4], [x, y + 4]]] {
            let (used, owner) = (sets.concat().len(), draw.between(0, sets.len() as i64 - 1) as usize);
            if used == 0 || used + 3 <= room && !draw.one_in(5) {
                for [a, b] in edges(&half) {
                    match sets[owner].iter().position(|&edge| edge == [b, a]) {
                        Some(shared) => _ = sets[owner].remove(shared),
                        None => sets[owner].push([a, b]),
                    }
                }
            }
        }
    }
    sets
}

pub fn locate(draw: &mut Draw) -> Case {
    let room = draw.most * 2 / 3;
    let sets = if draw.one_in(2) { map(draw, room) } else { vec![edges(&simple_ring(draw, room))] };
    let (rows, file) = scattered(draw, &sets);
    let points: Vec<Point> = (0..draw.most.saturating_sub(rows.len()).max(1)).map(|_| draw.point()).collect();
    let files = vec![file, table("x,y", &points)];
    let judge = move |got: &Value| {
        assert_eq!(items(&got["labels"]).len(), points.len());
        for (&point, name) in points.iter().zip(items(&got["labels"])) {
            match name {
                Value::Null => assert!(!sets.iter().any(|set| holds(set, point)), "{point:?} is held"),
                name => assert!(holds(&sets[label(name)], point), "{point:?} is not in {name}"),
            }
        }
    };
    Case { files, flag: None, judge: Box::new(judge) }
}
