//! Discs in the arrangements that are hard for a search: piles, crosses, and very unlike sizes.

use std::f64::consts::TAU;

use crate::brute::distance;
use crate::case::Draw;

pub type Disc = [i64; 3];

pub fn rim_distance(one: &Disc, other: &Disc) -> f64 {
    distance([one[0], one[1]], [other[0], other[1]]) - (one[2] + other[2]) as f64
}

/// They may overlap.
pub fn discs(draw: &mut Draw) -> Vec<Disc> {
    let styles = [scattered, scattered, piles_and_dots, arms, shrinking, packed];
    let count = draw.most;
    styles[draw.between(0, 5) as usize](draw, count)
}

/// Mostly small, and a few far larger.
fn scattered(draw: &mut Draw, count: usize) -> Vec<Disc> {
    let spread = draw.between(1, 90);
    let disc = |_| {
        let [x, y] = draw.points(1)[0].map(|part| part.clamp(-60, 60) * spread + draw.between(0, spread - 1));
        let largest = if draw.one_in(30) { draw.reach * spread / 2 } else { 3 };
        [x, y, draw.between(0, largest)]
    };
    (0..count).map(disc).collect()
}

pub fn polar(length: i64, turns: f64) -> [i64; 2] {
    [(TAU * turns).cos(), (TAU * turns).sin()].map(|part| (part * length as f64).round() as i64)
}

/// The dots lie about the rim of a pile, some just inside it and some just outside.
fn piles_and_dots(draw: &mut Draw, count: usize) -> Vec<Disc> {
    let (piles, blur, dots) = (draw.between(1, 2), draw.between(0, 3).pow(5), draw.between(2, 9));
    let disc = |_| {
        let centre = 5000 * draw.between(1, piles) - 7500;
        let (length, radius) = match draw.one_in(dots) {
            true => (2000 + blur + draw.between(-2, 3), draw.between(0, 1)),
            false => (blur, 2000 - draw.between(0, 2)),
        };
        let [x, y] = polar(length, draw.between(0, 9999) as f64 / 1e4);
        [centre + x, centre + y, radius]
    };
    (0..count).map(disc).collect()
}

fn arms(draw: &mut Draw, count: usize) -> Vec<Disc> {
    let (arms, turn) = (draw.between(1, 8), draw.between(0, 2) as f64 / 16.0);
    let disc = |k: i64| {
        let [x, y] = polar(10 * (k / arms + 2), turn + (k % arms) as f64 / arms as f64);
        [x, y, draw.between(1, 5)]
    };
    (0..count as i64).map(disc).collect()
}

/// Towards a few points.
fn shrinking(draw: &mut Draw, count: usize) -> Vec<Disc> {
    let hubs: Vec<_> = (0..count.div_ceil(30)).map(|_| [0, 1].map(|_| draw.between(-8000, 8000))).collect();
    let disc = |k: usize| {
        let length = 1 << draw.between(1, 11);
        let ([x, y], hub) = (polar(length, draw.between(0, 15) as f64 / 16.0), hubs[k % hubs.len()]);
        [hub[0] + x, hub[1] + y, length * draw.between(1, 9) / 12]
    };
    (0..count).map(disc).collect()
}

/// Each grows until it all but touches an earlier one, or just does.
fn packed(draw: &mut Draw, count: usize) -> Vec<Disc> {
    let mut discs: Vec<Disc> = Vec::new();
    for _ in 0..4 * count {
        let [x, y] = [0, 1].map(|_| draw.between(-8000, 8000));
        let room = discs.iter().map(|disc| rim_distance(disc, &[x, y, 0])).fold(3000.0, f64::min);
        if room > 1.0 && discs.len() < count {
            discs.push([x, y, room.ceil() as i64 - i64::from(!draw.one_in(4))]);
        }
    }
    discs
}
