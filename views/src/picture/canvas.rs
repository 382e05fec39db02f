//! A map of part of the plane, at one scale in x and y, with a key below it.

use super::captions::Captions;
use super::legend::Legend;
use super::svg::{self, LEFT, RIGHT, TOP, brief};
use super::{Bounds, Colour, Xy};

/// With more records than this, no text is put beside them.
const FEW: usize = 100;
/// With more labels than this, their names would hide the map.
const MOST_NAMES: usize = 300;

/// How a mark is drawn.
#[derive(Clone, Copy, PartialEq)]
pub struct Ink {
    colour: Colour,
    weight: f64,
    fill: f64,
    dashed: bool,
    bold: bool,
}

impl Ink {
    /// Thin lines, small dots and a light wash.
    pub const fn of(colour: Colour) -> Ink {
        Ink { colour, weight: 1.0, fill: 0.14, dashed: false, bold: false }
    }

    /// With lines and dots this many times as heavy; 0 for none.
    pub const fn weight(self, weight: f64) -> Ink {
        Ink { weight, bold: false, ..self }
    }

    /// With insides this opaque.
    pub const fn fill(self, fill: f64) -> Ink {
        Ink { fill, ..self }
    }

    /// Heavy, and staying so among many records.
    pub const fn bold(self) -> Ink {
        Ink { weight: 1.8, bold: true, ..self }
    }

    pub const fn dashed(self) -> Ink {
        Ink { dashed: true, ..self }
    }
}

/// A picture being drawn. Later marks cover earlier ones, and text covers all.
pub struct Canvas {
    /// All that can be seen.
    pub view: Bounds,
    scale: f64,
    bottom: f64,
    records: usize,
    /// Attributes and path data. Marks without an inside share a path while their attributes stay the same.
    marks: Vec<(String, String)>,
    captions: Captions,
    has_notes: bool,
    pub legend: Legend,
}

impl Canvas {
    /// A canvas that shows `bounds`, and a `margin` around them as a share of their size. Marks get finer with
    /// the number of `records`. None if a double cannot tell its pixels apart.
    pub fn new(bounds: Bounds, margin: f64, records: usize) -> Option<Canvas> {
        let (centre, width) = (bounds.centre(), RIGHT - LEFT);
        let size = centre[0].abs().max(centre[1].abs());
        let least = if bounds.diagonal() > 0.0 { bounds.diagonal() / 1e3 } else { (size / 10.0).max(1.0) };
        let [across, up] = [0, 1].map(|k| (bounds.1[k] - bounds.0[k]).max(least) * (1.0 + 2.0 * margin));
        let height = (width * up / across).clamp(260.0, 600.0).round();
        let scale = (width / across).min(height / up);
        let corner = |sign: f64| [centre[0] + sign * width / scale, centre[1] + sign * height / scale];
        (scale.is_normal() && size * scale < 1e15).then(|| Canvas {
            view: Bounds(corner(-0.5), corner(0.5)),
            scale,
            bottom: TOP + height,
            records,
            marks: Vec::new(),
            captions: Captions::new(TOP + height),
            has_notes: false,
            legend: Legend::default(),
        })
    }

    /// The length of `count` pixels.
    pub fn pixels(&self, count: f64) -> f64 {
        count / self.scale
    }

    fn place(&self, [x, y]: Xy) -> Xy {
        [LEFT + (x - self.view.0[0]) * self.scale, self.bottom - (y - self.view.0[1]) * self.scale]
    }

    fn fineness(&self, ink: Ink) -> f64 {
        (200.0 / self.records as f64).powf(0.25).clamp(if ink.bold { 0.7 } else { 0.2 }, 1.0)
    }

    fn trace(&self, places: &[Xy]) -> String {
        let steps = places.iter().map(|&place| self.place(place)).filter(|[x, y]| (x + y).is_finite());
        steps
            .enumerate()
            .map(|(at, [x, y])| format!("{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' }))
            .collect()
    }

    fn stroke(&self, ink @ Ink { colour, weight, dashed, .. }: Ink) -> String {
        let dashes = if dashed { r#" stroke-dasharray="5 5""# } else { "" };
        format!(r#"stroke="{colour}" stroke-width="{:.2}"{dashes}"#, 1.3 * weight * self.fineness(ink))
    }

    fn add(&mut self, attributes: String, path: String) {
        // XML parsers refuse an attribute of many megabytes.
        match self.marks.last_mut().filter(|last| last.0 == attributes && last.1.len() < 1 << 16) {
            Some(last) => last.1 += &path,
            None => self.marks.push((attributes, path)),
        }
    }

    fn add_filled(&mut self, path: String, ink: Ink) {
        let fill = format!(r#"fill="{}" fill-opacity="{}" fill-rule="evenodd""#, ink.colour, ink.fill);
        self.marks.push((format!("{fill} {}", self.stroke(ink)), path));
    }

    pub fn dot(&mut self, at: Xy, ink: Ink) {
        let (width, path) = ((3.5 + 2.5 * ink.weight) * self.fineness(ink), self.trace(&[at]));
        if !path.is_empty() {
            self.add(format!(r#"stroke="{}" stroke-width="{width:.2}""#, ink.colour), path + "h.01");
        }
    }

    pub fn line(&mut self, places: &[Xy], ink: Ink) {
        self.add(self.stroke(ink), self.trace(places));
    }

    /// What lies inside an odd number of the rings.
    pub fn area(&mut self, rings: &[Vec<Xy>], ink: Ink) {
        let rings = rings.iter().map(|ring| self.trace(ring)).filter(|path| !path.is_empty());
        self.add_filled(rings.map(|path| path + "z").collect(), ink);
    }

    pub fn disc(&mut self, [x, y]: Xy, radius: f64, ink: Ink) {
        let (start, radius) = (self.trace(&[[x - radius, y]]), (radius * self.scale).max(1.0));
        let half = |by: f64| format!("a{radius:.1} {radius:.1} 0 0 0 {by:.1} 0");
        self.add_filled(start + &half(2.0 * radius) + &half(-2.0 * radius), ink);
    }

    /// An arrow that stops just short of a dot at `to`.
    pub fn arrow(&mut self, from: Xy, to: Xy, ink: Ink) {
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        let (length, unit) = (dx.hypot(dy), self.pixels(self.fineness(ink)));
        let back = |along: f64, aside: f64| {
            [to[0] - (along * dx + aside * dy) / length, to[1] - (along * dy - aside * dx) / length]
        };
        let (gap, head) = ((5.0 * unit).min(length / 5.0), (7.0 * unit).min(length / 3.0));
        self.line(&[from, back(gap, 0.0)], ink);
        let barbs = [back(gap + head, head / 2.2), back(gap, 0.0), back(gap + head, -head / 2.2)];
        self.line(&barbs, Ink { dashed: false, ..ink });
    }

    /// The line ax + by = c, across the whole view.
    pub fn endless_line(&mut self, [a, b, c]: [f64; 3], ink: Ink) {
        let (norm, [x, y], reach) = (a.hypot(b), self.view.centre(), self.view.diagonal());
        let [a, b, c] = [a / norm, b / norm, c / norm];
        let off = c - a * x - b * y;
        if off.abs() < reach {
            self.line(&[-reach, reach].map(|by| [x + a * off - b * by, y + b * off + a * by]), ink);
        }
    }

    /// Text centred on a place, or `lift` pixels above it, unless there are too many records for it to be read.
    pub fn note(&mut self, at: Xy, lift: f64, words: &str) {
        let [x, y] = self.place(at);
        self.has_notes = true;
        if self.records <= FEW && (x + y).is_finite() {
            self.captions.put([x, y - lift], 11.0, Colour::TEXT, words);
        }
    }

    /// Whether there are notes, among which ids would be taken for values.
    pub fn has_notes(&self) -> bool {
        self.has_notes
    }

    /// Writes each id beside its place, unless there are too many to be read.
    pub fn ids(&mut self, records: impl Iterator<Item = (usize, Xy)>) {
        let records: Vec<_> = records.take(FEW + 1).map(|(id, at)| (id, self.place(at))).collect();
        if records.len() <= FEW {
            records.iter().for_each(|&(_, at)| self.captions.keep_clear(at));
            for (id, at) in records.into_iter().filter(|(_, [x, y])| (x + y).is_finite()) {
                self.captions.put_beside(at, 10.0, Colour::TEXT, &id.to_string());
            }
        }
    }

    /// Writes each name at its place, as far as there is room; beside it, if it would hide all within its bounds.
    pub fn names<'a>(&mut self, sets: impl ExactSizeIterator<Item = (&'a str, Xy, Bounds, Colour)>) {
        if sets.len() <= MOST_NAMES {
            for (name, at, bounds, colour) in sets {
                let [x, y] = self.place(at);
                if bounds.diagonal() < self.pixels(30.0) {
                    self.captions.keep_clear([x, y]);
                }
                if (x + y).is_finite() {
                    self.captions.put_if_free([x, y], 12.0, colour.darker(), name);
                }
            }
        }
    }

    pub fn is_crowded(&self) -> bool {
        self.records > FEW
    }

    fn axes(&self) -> String {
        let rough = self.pixels(90.0);
        let unit = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|step| step * unit >= rough).unwrap_or(10.0) * unit;
        let mut axes = String::new();
        for axis in 0..2 {
            let first = (self.view.0[axis] / step).ceil();
            let ticks = (0..12).map(|count| (first + f64::from(count)) * step + 0.0);
            for value in ticks.take_while(|&value| value <= self.view.1[axis]) {
                let name = match step {
                    1e-6..1e7 => format!("{value:.*}", -step.log10().floor() as usize),
                    _ => brief(value),
                };
                let [x, y] = self.place([value; 2]);
                let (from, to, label, anchor) = match axis {
                    0 => ([x, TOP], [x, self.bottom], [x, self.bottom + 16.0], "middle"),
                    _ => ([LEFT, y], [RIGHT, y], [LEFT - 7.0, y + 4.0], "end"),
                };
                axes += &(svg::rule(from, to, Colour::GRID)
                    + &svg::text(label, 11.0, anchor, Colour::INPUT, &name));
            }
        }
        axes
    }

    /// The SVG.
    pub fn finish(self, title: &str, subtitle: &str) -> String {
        let (legend, end) = self.legend.draw(self.bottom + 44.0);
        let (width, height) = (RIGHT - LEFT, self.bottom - TOP);
        let area = format!(r#"x="{LEFT}" y="{TOP}" width="{width}" height="{height}""#);
        let mut body = self.axes() + &format!("<svg {area} viewBox=\"{LEFT} {TOP} {width} {height}\">\n");
        let marks = self.marks.iter().filter(|(_, path)| !path.is_empty());
        body.extend(marks.map(|(attributes, path)| format!("<path {attributes} d=\"{path}\"/>\n")));
        body.extend(["</svg>\n", &svg::frame(self.bottom), &self.captions.draw(), &legend]);
        svg::sheet(end + 20.0, title, subtitle, &body)
    }
}
