//! Made-up records of each kind. Shapes in cells stay apart at a `growth` of 1, and may meet above it.

use crate::sample::Sample;
use crate::sampler::{Point, SPAN, Sampler, share};

fn grown(reach: i64, growth: f64) -> i64 {
    (reach as f64 * growth) as i64
}

pub(crate) fn labelled_points(name: &str, sets: Vec<Vec<Point>>) -> Sample {
    let rows = (0..).zip(sets).flat_map(|(label, set)| set.into_iter().map(move |[x, y]| vec![x, y, label]));
    Sample::table(name, "x,y,label", rows)
}

/// The edges of each line, with its number as their label if they are `labelled`.
pub(crate) fn edges(name: &str, lines: Vec<Vec<Point>>, labelled: bool) -> Sample {
    let row =
        |label: i64, ends: &[Point]| ends.concat().into_iter().chain(labelled.then_some(label)).collect();
    let rows = (0..).zip(&lines).flat_map(|(label, line)| line.windows(2).map(move |ends| row(label, ends)));
    Sample::table(name, if labelled { "x1,y1,x2,y2,label" } else { "x1,y1,x2,y2" }, rows)
}

pub(crate) fn closed(rings: Vec<Vec<Point>>) -> Sample {
    edges("polygons", rings.into_iter().map(|ring| [&ring[..], &ring[..1]].concat()).collect(), true)
}

impl Sampler {
    /// Evenly over a leaning ellipse.
    pub fn points(&mut self, n: usize) -> Sample {
        let points = (0..n).map(|_| self.in_disc([0, 0], SPAN)).map(|[x, y]| vec![x, (x + 3 * y) / 4]);
        let mut points: Vec<_> = points.collect();
        if self.sorts_points {
            points.sort();
        }
        Sample::table("points", "x,y", points)
    }

    /// Evenly over the square that shapes lie in.
    pub fn scattered(&mut self, n: usize) -> Sample {
        Sample::table("points", "x,y", (0..n).map(|_| self.near([0, 0], SPAN).into()))
    }

    /// Evenly over all coordinates of so many `bits`, in up to four `dimensions`, and dealt in turn into `sets`.
    pub fn cube(&mut self, n: usize, dimensions: usize, bits: u32, sets: Option<usize>) -> Sample {
        // Wider numbers would make no two points differ that do not already.
        const WIDEST: u32 = 30;
        let reach = 1 << (bits.min(WIDEST) - 1);
        let point = |at: usize| {
            let numbers: Vec<_> = (0..dimensions).map(|_| self.between(-reach, reach - 1)).collect();
            numbers.into_iter().chain(sets.map(|sets| (at % sets) as i64)).collect()
        };
        let mut points: Vec<Vec<i64>> = (0..n).map(point).collect();
        if self.sorts_points {
            points.sort();
        }
        let header: Vec<_> =
            ["x", "y", "z", "w"][..dimensions].iter().copied().chain(sets.map(|_| "label")).collect();
        Sample::table("points", &header.join(","), points)
    }

    /// `count` labelled sets of points, which lie apart.
    pub fn clusters(&mut self, n: usize, count: usize) -> Sample {
        self.grown_clusters(n, count, 1.0)
    }

    /// The same, but they may meet.
    pub fn loose_clusters(&mut self, n: usize, count: usize) -> Sample {
        self.grown_clusters(n, count, 1.7)
    }

    fn grown_clusters(&mut self, n: usize, count: usize, growth: f64) -> Sample {
        let (cells, reach) = self.cells(count);
        let reach = grown(reach, growth);
        let cluster = |(at, cell)| {
            let centre = self.near(cell, reach / 4);
            (0..share(n, count, at)).map(|_| self.in_disc(centre, reach * 3 / 4)).collect()
        };
        labelled_points("points", cells.into_iter().enumerate().map(cluster).collect())
    }

    /// One around each centre, with the edges of each in opposite pairs, by angle.
    pub fn convex_polygons(&mut self, n: usize, centres: &[Point]) -> Sample {
        let count = centres.len();
        // A polygon of many vertices needs more room than others.
        let scale = (n as i64 / count as i64 / 64).max(1);
        let polygon = |(at, centre): (usize, &Point)| {
            let corners = share(n, count, at).max(4);
            let longest = 3 * SPAN * scale / corners as i64;
            let edge = |k: usize| {
                let across = self.between(1, longest);
                [if k.is_multiple_of(2) { across } else { -across }, self.between(1, longest * 3 / 4)]
            };
            let mut half: Vec<Point> = (0..corners.div_ceil(2)).map(edge).collect();
            half.sort_by(|one, other| (one[1] * other[0]).cmp(&(one[0] * other[1])));
            let mut corner =
                [0, 1].map(|k| centre[k] * scale - half.iter().map(|edge| edge[k]).sum::<i64>() / 2);
            let edges = half.iter().copied().chain(half.iter().map(|edge| edge.map(|along| -along)));
            let step = |edge: Point| {
                corner = [corner[0] + edge[0], corner[1] + edge[1]];
                corner
            };
            edges.map(step).take(corners).collect()
        };
        labelled_points("polygons", centres.iter().enumerate().map(polygon).collect())
    }

    /// They lie apart.
    pub fn two_convex_polygons(&mut self, n: usize) -> Sample {
        self.convex_polygons(n, &[[-SPAN * 3 / 4, -SPAN / 4], [SPAN * 3 / 4, SPAN / 4]])
    }

    /// All hold a disc around the origin, and nearly touch it.
    pub fn half_planes(&mut self, n: usize) -> Sample {
        let half_plane = |_| {
            let [a, b] = self.in_disc([0, 0], 100);
            let a = a + i64::from(a == 0 && b == 0);
            vec![a, b, (10_000 * (a * a + b * b)).isqrt() * self.between(100, 130) / 100]
        };
        Sample::table("half-planes", "a,b,c", (0..n).map(half_plane))
    }

    /// Each in a cell of its own; they may meet at a `growth` above 1.
    pub fn segments(&mut self, n: usize, growth: f64) -> Sample {
        let (cells, reach) = self.cells(n);
        let segment = |cell| [(); 2].map(|()| self.near(cell, grown(reach, growth))).into();
        edges("segments", cells.into_iter().map(segment).collect(), false)
    }

    /// Level and upright in turn.
    pub fn axis_parallel_segments(&mut self, n: usize) -> Sample {
        let reach = 5 * SPAN / n.isqrt() as i64 + 2;
        let segment = |at: usize| {
            let from = self.near([0, 0], SPAN);
            let mut to = from;
            to[at % 2] += self.between(reach / 3, reach);
            vec![from, to]
        };
        edges("segments", (0..n).map(segment).collect(), false)
    }

    /// Zigzags of about six segments.
    pub fn paths(&mut self, n: usize, labelled: bool) -> Sample {
        let count = (n / 6).max(2);
        let (cells, reach) = self.cells(count);
        let path = |(at, cell)| {
            let (steps, [x, y]) = (share(n, count, at) as i64, self.near(cell, reach / 4));
            let reach = reach * 3 / 4;
            (0..=steps)
                .map(|step| [x - reach + 2 * reach * step / steps, y + self.between(-reach, reach)])
                .collect()
        };
        edges("segments", cells.into_iter().enumerate().map(path).collect(), labelled)
    }

    /// Rings of up to eight vertices, each of which sees the centre.
    fn stars(&mut self, n: usize, growth: f64) -> Vec<Vec<Point>> {
        const WAYS: [Point; 8] = [[4, 1], [2, 3], [-1, 4], [-3, 2], [-4, -1], [-2, -3], [1, -4], [3, -2]];
        let count = n.div_ceil(WAYS.len());
        let (cells, reach) = self.cells(count);
        let longest = grown(reach, growth) / 4;
        let star = |(at, [x, y]): (usize, Point)| {
            let corners = share(n, count, at).max(3);
            let corner = |k: usize| {
                let ([dx, dy], length) = (WAYS[k * WAYS.len() / corners], self.between(longest / 2, longest));
                [x + dx * length, y + dy * length]
            };
            (0..corners).map(corner).collect()
        };
        cells.into_iter().enumerate().map(star).collect()
    }

    /// Simple ones, as labelled edges; they may meet at a `growth` above 1.
    pub fn polygons(&mut self, n: usize, growth: f64) -> Sample {
        closed(self.stars(n, growth))
    }

    /// Every third has two vertices swapped.
    pub fn tangled_polygons(&mut self, n: usize) -> Sample {
        let mut rings = self.stars(n, 1.0);
        rings.iter_mut().step_by(3).for_each(|ring| ring.swap(0, 2));
        closed(rings)
    }

    /// Rectangles, most with a corner cut out.
    pub fn orthogonal_polygons(&mut self, n: usize, growth: f64) -> Sample {
        let count = n.div_ceil(6);
        let (cells, reach) = self.cells(count);
        let reach = grown(reach, growth);
        let polygon = |(at, [x, y]): (usize, Point)| {
            let [left, right, low, high] = [-1, 1, -1, 1].map(|sign| sign * self.between(reach / 3, reach));
            let ([cut_x, cut_y], flip) =
                (self.near([0, 0], reach / 4), [(); 2].map(|()| 2 * self.between(0, 1) - 1));
            let mut ring = vec![[left, high], [left, low], [right, low]];
            match share(n / 2, count, at) {
                3 => ring.extend([[right, cut_y], [cut_x, cut_y], [cut_x, high]]),
                _ => ring.push([right, high]),
            }
            ring.into_iter().map(|[dx, dy]| [x + dx * flip[0], y + dy * flip[1]]).collect()
        };
        closed(cells.into_iter().enumerate().map(polygon).collect())
    }

    /// One polygon, ragged below and above.
    pub fn ring(&mut self, n: usize) -> Sample {
        let mut chain = |corners: i64, sign: i64| {
            let step = (2 * SPAN / corners).max(4);
            let corner = |k: i64| {
                let x = step * (k - corners / 2) + self.between(0, step * 3 / 4);
                format!("{} {}", sign * x, -sign * self.between(SPAN / 8, SPAN * 2 / 3))
            };
            (0..corners).map(corner).collect::<Vec<_>>()
        };
        let corners = [chain(n as i64 / 2, 1), chain((n - n / 2) as i64, -1)].concat();
        let text = format!("POLYGON (({}, {}))\n", corners.join(", "), corners[0]);
        Sample::file("polygon.wkt".into(), text)
    }

    /// `size` is the longest side, as a share of the mean distance between them.
    pub fn rectangles(&mut self, n: usize, size: f64) -> Sample {
        let reach = grown(SPAN / n.isqrt() as i64, size) + 1;
        let rectangle = |_| {
            let ([x, y], [across, up]) =
                (self.near([0, 0], SPAN), [(); 2].map(|()| self.between(reach / 3, reach)));
            vec![x - across, y - up, x + across, y + up]
        };
        Sample::table("rectangles", "xmin,ymin,xmax,ymax", (0..n).map(rectangle))
    }

    /// Each in a cell of its own; they may meet at a `growth` above 1.
    pub fn circles(&mut self, n: usize, growth: f64) -> Sample {
        let (cells, reach) = self.cells(n);
        let circle = |cell| {
            let radius = self.between(reach / 5, reach * 3 / 4);
            let [x, y] = self.near(cell, reach - radius);
            vec![x, y, grown(radius, growth)]
        };
        Sample::table("circles", "x,y,r", cells.into_iter().map(circle))
    }
}
