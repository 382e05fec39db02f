//! The hardest inputs known for the methods whose cycles depend on the data.

use std::f64::consts::TAU;

use crate::sample::Sample;
use crate::sampler::{Point, Sampler, share};
use crate::shapes::{closed, edges, labelled_points};

/// Large enough that rounding to the grid keeps `n` records round a circle apart.
fn radius_for(n: usize) -> f64 {
    64.0 * n.max(256) as f64
}

const RINGS: usize = 4;

fn radius_of_ring(ring: usize, n: usize) -> f64 {
    (ring + 2) as f64 * radius_for(n)
}

/// The lower left corners of small squares on a lattice that leans by 45°.
fn lattice(count: usize) -> impl Iterator<Item = Point> {
    let side = count.isqrt().max(1) as i64;
    (0..count as i64).map(move |k| [k % side + k / side, k % side - k / side].map(|steps| 100 * steps))
}

/// The point so far `out` from the origin at an angle of so many `turns`, and from there so far to the `left`.
fn polar(turns: f64, out: f64, left: f64) -> Point {
    let (sin, cos) = (TAU * turns).sin_cos();
    [out * cos - left * sin, out * sin + left * cos].map(|part| part.round() as i64)
}

fn circles(discs: impl IntoIterator<Item = (Point, i64)>) -> Sample {
    Sample::table("circles", "x,y,r", discs.into_iter().map(|([x, y], radius)| vec![x, y, radius]))
}

impl Sampler {
    fn fraction(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.between(0, 1 << 30) as f64 / f64::from(1 << 30)
    }

    /// `count` angles, evenly spaced round a turn.
    fn angles(&mut self, count: usize) -> Vec<f64> {
        let first = self.fraction(0.0, 1.0);
        (0..count).map(|k| first + k as f64 / count as f64).collect()
    }

    /// Evenly spaced rings. Nearly all pairs across a gap are nearly the nearest, in every direction.
    pub fn rings(&mut self, n: usize) -> Sample {
        let ring = |at: usize| {
            let angles = self.angles(share(n, RINGS, at));
            angles.into_iter().map(|turns| polar(turns, radius_of_ring(at, n), 0.0)).collect()
        };
        labelled_points("points", (0..RINGS).map(ring).collect())
    }

    /// Each of Borůvka's rounds only halves the components. Four copies lean four ways, so that each round looks in
    /// every direction.
    pub fn nested_pairs(&mut self, n: usize) -> Sample {
        const LEANS: [Point; 4] = [[2, 1], [1, 2], [2, -1], [1, -2]];
        let (mut dust, mut extent, mut gap) = (vec![[0, 0]], [0, 0], self.between(1, 4));
        while 4 * dust.len() < n {
            let axis = dust.len().ilog2() as usize % 2;
            let step = [0, 1].map(|along| if along == axis { extent[axis] + gap } else { 0 });
            dust.extend(dust.clone().into_iter().map(|[x, y]| [x + step[0], y + step[1]]));
            (extent[axis], gap) = (extent[axis] + step[axis], gap + 1);
        }
        let apart = 8 * (extent[0] + extent[1] + gap);
        let point = |k: usize| {
            let ([x, y], [cos, sin], copy) = (dust[k / 4], LEANS[k % 4], k as i64 % 4);
            vec![x * cos - y * sin + copy % 2 * apart, x * sin + y * cos + copy / 2 * apart]
        };
        Sample::table("points", "x,y", (0..n).map(point))
    }

    /// Evenly spaced rings of dashes. Every dash is nearly the nearest on both its sides, and in the way of many rays.
    pub fn ripples(&mut self, n: usize) -> Sample {
        let ring = |label: usize| {
            let (count, radius) = (share(n, RINGS, label), radius_of_ring(label, n));
            let length = 0.9 / count.max(12) as f64;
            self.angles(count).into_iter().map(move |turns| {
                let ends = [turns, turns + length].map(|turns| polar(turns, radius, 0.0));
                [ends.concat(), vec![label as i64]].concat()
            })
        };
        Sample::table("segments", "x1,y1,x2,y2,label", (0..RINGS).flat_map(ring))
    }

    /// Along one row, each is so much nearer to the middle than the last that all reach the same corners.
    pub fn shrinking_discs(&mut self, n: usize) -> Sample {
        const SCALES: usize = 8;
        let (scales, half) = (SCALES.min(n / 4), n.isqrt() as i64 / 2 + 1);
        let row = (0..2 * scales)
            .map(|k| ([(64 * half) << (k / 2 * 2), 0].map(|x| x * (1 - 2 * (k as i64 % 2))), 1));
        let crowd = (0..).flat_map(|y: i64| (-half..half).map(move |x| [8 * x, 8 * (y - half)]));
        let crowd = crowd.take(n - 2 * scales).map(|centre| (centre, self.between(1, 3)));
        circles(row.chain(crowd))
    }

    /// Each is as near to four others, from corner to corner.
    pub fn rectangles_on_lattice(&mut self, n: usize) -> Sample {
        Sample::table("rectangles", "xmin,ymin,xmax,ymax", lattice(n).map(|[x, y]| vec![x, y, x + 1, y + 1]))
    }

    /// The same, as polygons.
    pub fn squares_on_lattice(&mut self, n: usize) -> Sample {
        closed(lattice(n / 4).map(|[x, y]| vec![[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]]).collect())
    }

    /// It has as many vertices as a component can, and keeps them through every level of the contraction.
    pub fn tangled_ring(&mut self, n: usize) -> Sample {
        let (ring, _) = self.cells(n);
        edges("segments", vec![[&ring[..], &ring[..1]].concat()], false)
    }

    /// The same, but simple.
    pub fn ragged_ring(&mut self, n: usize) -> Sample {
        let angles = self.angles(n).into_iter();
        closed(vec![angles.map(|turns| polar(turns, self.fraction(0.3, 1.0) * radius_for(n), 0.0)).collect()])
    }

    /// Every disc of the pile is on its rim, and a dot lies just outside each.
    pub fn grazed_pile(&mut self, n: usize) -> Sample {
        let (radius, petals, dots) = (radius_for(n), self.angles(n / 2), self.angles(n - n / 2));
        let pile = petals.into_iter().map(|turns| (polar(turns, radius / 2.0, 0.0), radius as i64));
        circles(pile.chain(dots.into_iter().map(|turns| (polar(turns, 1.5 * radius + 3.0, 0.0), 1))))
    }
}
