//! Labelled segments in the arrangements that are hard for a search: sets that face each other across wide gaps, and
//! long segments that no line parts. Some may cross.

use crate::brute::{Point, Segment, edges};
use crate::case::Draw;
use crate::discs::polar;

pub fn hard_segments(draw: &mut Draw, count: usize) -> Vec<(Segment, i64)> {
    let styles = [lakes, lakes, rays_and_dots, pinwheel, coves];
    let mut segments = styles[draw.between(0, 4) as usize](draw, count as i64);
    segments.truncate(count);
    segments
}

/// Rings within rings, smooth or with teeth, about one centre or two.
fn lakes(draw: &mut Draw, count: i64) -> Vec<(Segment, i64)> {
    let (rings, centres, teeth) = (draw.between(2, 8), draw.between(1, 2), draw.between(0, 3).pow(4));
    let ring = |label: i64| {
        let (corners, turn) = ((count / rings).max(3), draw.between(0, 99) as f64 / 100.0);
        let radius = 7000 - 1500 * (label / centres).min(4) - 200 * label;
        let corner = |k: i64| {
            let [x, y] = polar(radius - draw.between(0, teeth), turn + k as f64 / corners as f64);
            [x + 15000 * (label % centres) - 7500, y]
        };
        edges(&(0..corners).map(corner).collect::<Vec<_>>()).into_iter().map(move |edge| (edge, label))
    };
    (0..rings).flat_map(ring).collect()
}

/// Specks in a ring of short chords that are all about as far from them, so that the nearest is mostly met between its
/// ends, and by no ray along an axis or a diagonal. A cove may lie within another. The smallest are full of ties.
pub fn coves(draw: &mut Draw, count: i64) -> Vec<(Segment, i64)> {
    let mut segments = Vec::new();
    while (segments.len() as i64) < count {
        let (radius, most) = (draw.between(2, 40).pow(2) + 2, draw.between(1, count.isqrt() + 3).pow(2));
        let centre = [0, 1].map(|_| 3500 * draw.between(-3, 3));
        let moved = |[x, y]: Point| [x + centre[0], y + centre[1]];
        let (label, spread) = (segments.len() as i64, (radius >> draw.between(1, 6)).max(1));
        let [inner_labels, outer_labels] = [0, 1].map(|_| [1, 1, 3][draw.between(0, 2) as usize]);
        for _ in 0..draw.between(1, most) {
            let start = polar(spread, draw.between(0, 999) as f64 / 1000.0);
            let stop = if draw.one_in(2) { start } else { start.map(|part| part * 3 / 4) };
            segments.push(([start, stop].map(moved), label + 3 + draw.between(1, inner_labels)));
        }
        let (chords, first) = (draw.between(1, most), draw.between(0, 99) as f64 / 100.0);
        let share = 1.0 / (chords + draw.between(8, 30)) as f64;
        for k in 0..chords {
            let turns =
                [0.0, draw.between(5, 10) as f64 / 10.0].map(|part| first + (k as f64 + part) * share);
            let ends = turns.map(|turns| moved(polar(radius, turns)));
            segments.push((ends, label + draw.between(1, outer_labels)));
        }
    }
    segments.truncate(count as usize);
    segments
}

fn rays_and_dots(draw: &mut Draw, count: i64) -> Vec<(Segment, i64)> {
    let (rarity, labels) =
        (draw.between(1, 5).pow(2), [2, count / 3 + 1, count][draw.between(0, 2) as usize]);
    let segment = |k: i64| {
        let start = draw.between(1000, 9000);
        let length = if draw.one_in(rarity) { draw.between(1000, 7000) } else { draw.between(0, 3) };
        let ends = [start, start + length].map(|radius| polar(radius, k as f64 / count as f64));
        (ends, draw.between(0, labels - 1))
    };
    (0..count).map(segment).collect()
}

fn pinwheel(draw: &mut Draw, count: i64) -> Vec<(Segment, i64)> {
    let (vanes, labels) = (draw.between(3, 6), draw.between(2, count + 2));
    let segment = |k: i64| {
        let share = k as f64 / count as f64;
        let (radius, turn) = (16000 - 14000 * k / count, (k % vanes) as f64 / vanes as f64 + share / 40.0);
        ([0.0, 0.9].map(|part| polar(radius, turn + part / vanes as f64)), draw.between(0, labels))
    };
    (0..count).map(segment).collect()
}
