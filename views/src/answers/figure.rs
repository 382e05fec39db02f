//! Geometry with its numbers written exactly, in the input's units.

use meshwright_geometry::Number;

use crate::picture::{Bounds, Canvas, Ink, Xy};

pub type Spot = [Number; 2];

/// The geometry of a record, a label or a part of an answer.
#[derive(Clone)]
pub enum Figure {
    Empty,
    Points(Vec<Spot>),
    Lines(Vec<Vec<Spot>>),
    /// Each polygon's outer ring and then its holes. A ring does not repeat its first vertex.
    Polygons(Vec<Vec<Vec<Spot>>>),
    /// A centre and a radius.
    Disc(Spot, Number),
}

/// The nearest double, or an infinity.
pub fn real(number: &Number) -> f64 {
    number.as_str().parse().unwrap_or(f64::NAN)
}

pub fn xy(spot: &Spot) -> Xy {
    [real(&spot[0]), real(&spot[1])]
}

fn all_xy(spots: &[Spot]) -> Vec<Xy> {
    spots.iter().map(xy).collect()
}

impl Figure {
    /// The line through `spots`, or what is left of it if they are all one or there are none.
    pub fn line(mut spots: Vec<Spot>) -> Figure {
        spots.dedup();
        match spots.len() {
            0 => Figure::Empty,
            1 => Figure::Points(spots),
            _ => Figure::Lines(vec![spots]),
        }
    }

    /// The polygon with these corners, or the line that it is if it is flat.
    pub fn polygon(mut corners: Vec<Spot>) -> Figure {
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() < 3 { Figure::line(corners) } else { Figure::Polygons(vec![vec![corners]]) }
    }

    /// Its vertices; of a disc, the corners of its square.
    pub fn places(&self) -> Vec<Xy> {
        match self {
            Figure::Empty => Vec::new(),
            Figure::Points(spots) => all_xy(spots),
            Figure::Lines(lines) => lines.iter().flatten().map(xy).collect(),
            Figure::Polygons(polygons) => polygons.iter().flatten().flatten().map(xy).collect(),
            Figure::Disc(centre, radius) => {
                [-real(radius), real(radius)].map(|by| xy(centre).map(|middle| middle + by)).into()
            }
        }
    }

    pub fn centre(&self) -> Xy {
        Bounds::of(self.places()).centre()
    }

    /// A place for its name: its centre, moved sideways into a polygon that does not hold it.
    pub fn middle(&self) -> Xy {
        let [x, y] = self.centre();
        let Figure::Polygons(polygons) = self else { return [x, y] };
        let mut crossings = Vec::new();
        for ring in polygons.iter().flatten().map(|ring| all_xy(ring)) {
            let edges = ring
                .iter()
                .zip(ring.iter().cycle().skip(1))
                .filter(|(from, to)| (from[1] > y) != (to[1] > y));
            crossings.extend(edges.map(|([x1, y1], [x2, y2])| x1 + (x2 - x1) * (y - y1) / (y2 - y1)));
        }
        crossings.sort_by(f64::total_cmp);
        let widest = crossings
            .chunks_exact(2)
            .max_by(|one, other| (one[1] - one[0]).total_cmp(&(other[1] - other[0])));
        [widest.map_or(x, |span| span[0].midpoint(span[1])), y]
    }

    pub fn draw(&self, canvas: &mut Canvas, ink: Ink) {
        match self {
            Figure::Empty => {}
            Figure::Points(spots) => spots.iter().for_each(|spot| canvas.dot(xy(spot), ink)),
            Figure::Lines(lines) => lines.iter().for_each(|line| canvas.line(&all_xy(line), ink)),
            Figure::Polygons(polygons) => {
                for rings in polygons {
                    canvas.area(&rings.iter().map(|ring| all_xy(ring)).collect::<Vec<_>>(), ink);
                }
            }
            Figure::Disc(centre, radius) => canvas.disc(xy(centre), real(radius), ink),
        }
    }
}
