//! The ways of drawing that problems share.

use meshwright_geometry::Kind;
use serde_json::Value;

use super::answer::{Answer, Row, amount};
use super::figure::Figure;
use crate::picture::{Bounds, Canvas, Colour, Ink, Xy, brief};

pub const INPUT: Ink = Ink::of(Colour::INPUT);
pub const FAINT: Ink = Ink::of(Colour::FAINT);
pub const ANSWER: Ink = Ink::of(Colour::ANSWER).bold();
pub const GUIDE: Ink = Ink::of(Colour::ANSWER).dashed();

/// An answer, its rows, and the canvas that they go on.
pub struct Scene<'a> {
    pub answer: Answer<'a>,
    pub rows: &'a [Row],
    pub canvas: Canvas,
}

impl Scene<'_> {
    pub fn records(&mut self, file: usize, ink: Ink) {
        self.answer.records(file).for_each(|record| record.draw(&mut self.canvas, ink));
    }

    /// The first file, with a colour for each label if it has any.
    pub fn input(&mut self) {
        let (records, kind) = (&self.answer.input.files[0], self.answer.kind(0));
        if !records.is_labelled() && !matches!(kind, Kind::ConvexPolygons | Kind::Rings) {
            return self.records(0, INPUT);
        }
        for (label, set) in self.answer.sets().iter().enumerate() {
            let ink = Ink::of(Colour::class(label));
            match set {
                // A table does not say which of a polygon's rings are holes.
                Figure::Lines(rings) if kind == Kind::Polygons => {
                    Figure::Polygons(vec![rings.clone()]).draw(&mut self.canvas, ink)
                }
                _ => set.draw(&mut self.canvas, ink),
            }
            if kind == Kind::ConvexPolygons {
                set.places().into_iter().for_each(|vertex| self.canvas.dot(vertex, ink.weight(0.3)));
            }
            if let Some(name) = records.label_name(label).filter(|_| records.label_count() > 1) {
                self.canvas.legend.class(name);
            }
        }
    }

    /// Writes each record's id beside it.
    fn ids(&mut self, files: &[usize]) {
        let answer = self.answer;
        let records = files
            .iter()
            .flat_map(|&file| answer.ids(file).map(move |id| (id, answer.record(file, id).centre())));
        self.canvas.ids(records);
    }

    /// Writes each label of the first file on what it makes up.
    fn names(&mut self) {
        let (records, sets) = (&self.answer.input.files[0], self.answer.sets());
        let named = |(label, set): (usize, &Figure)| {
            (
                records.label_name(label).unwrap_or(""),
                set.middle(),
                Bounds::of(set.places()),
                Colour::class(label),
            )
        };
        self.canvas.names(sets.iter().enumerate().map(named));
    }

    /// What every picture gets once the answer is drawn: ids, and names where colours would not tell the labels apart.
    pub fn captions(&mut self) {
        let has_own_ids = |&file: &usize| match self.answer.kind(file) {
            Kind::Polygons => self.answer.result.get("side").is_some(),
            kind => kind != Kind::HalfPlanes,
        };
        let files: Vec<_> = (0..self.answer.input.files.len()).filter(has_own_ids).collect();
        if !self.canvas.has_notes() && !self.canvas.is_crowded() {
            self.ids(&files);
        }
        if self.answer.input.files[0].label_count() > Colour::DISTINCT_CLASSES {
            self.names();
        }
    }

    /// Draws the rows as the answer, and names them in the key.
    pub fn rows(&mut self, meaning: &str) {
        self.rows_in(ANSWER, meaning);
        self.corners(ANSWER);
    }

    pub fn rows_in(&mut self, ink: Ink, meaning: &str) {
        self.rows.iter().for_each(|row| row.figure.draw(&mut self.canvas, ink));
        self.key(meaning);
    }

    /// Names the answer's colour, if there is any of it.
    pub fn key(&mut self, meaning: &str) {
        if self.rows.iter().any(|row| !matches!(row.figure, Figure::Empty)) {
            self.canvas.legend.key(Colour::ANSWER, meaning);
        }
    }

    pub fn corners(&mut self, ink: Ink) {
        self.rows.iter().flat_map(|row| row.figure.places()).for_each(|place| self.canvas.dot(place, ink));
    }

    /// Shades each row that has a number in `field` by it, and writes the number beside it.
    pub fn shade(&mut self, field: &str, meaning: &str) {
        let value = |row: &Row| row.fields.get(field).map_or(f64::NAN, amount);
        let rows: Vec<_> = self.rows.iter().filter(|row| !value(row).is_nan()).collect();
        let values: Vec<_> = rows.iter().map(|row| value(row)).collect();
        for (row, colour) in rows.iter().zip(self.canvas.legend.shades(meaning, &values)) {
            let is_area = matches!(row.figure, Figure::Polygons(_) | Figure::Disc(..));
            row.figure
                .draw(&mut self.canvas, Ink::of(colour).weight(if is_area { 1.0 } else { 2.0 }).fill(0.3));
            self.canvas.note(row.figure.middle(), if is_area { 0.0 } else { 12.0 }, &brief(value(row)));
        }
    }

    /// Picks out the rows whose `field` is `wanted`.
    pub fn split(&mut self, field: &str, wanted: bool, meanings: [&str; 2]) {
        for (picked, ink) in [(false, INPUT), (true, ANSWER.weight(1.4).fill(0.25))] {
            let rows = self.rows.iter().filter(|row| (row.fields[field] == Value::Bool(wanted)) == picked);
            rows.for_each(|row| row.figure.draw(&mut self.canvas, ink));
        }
        self.canvas.legend.key(Colour::ANSWER, meanings[0]);
        self.canvas.legend.key(Colour::INPUT, meanings[1]);
    }

    /// The point of the problem's flag, if it is given.
    pub fn given_point(&self) -> Option<Xy> {
        self.answer.parameter().map(|point| [point[0], point[1]])
    }

    pub fn mark_given_point(&mut self, meaning: &str) {
        if let Some(point) = self.given_point() {
            self.canvas.dot(point, Ink::of(Colour::SECOND).weight(3.0));
            self.canvas.legend.key(Colour::SECOND, meaning);
        }
    }
}
