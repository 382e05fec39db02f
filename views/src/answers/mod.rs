//! How each problem is shown: its answer as rows and as a picture, and an input to try it on.

mod answer;
mod convex;
mod draw;
mod export;
mod figure;
mod orthogonal;
mod proximity;
mod sample;
mod sweep;

use meshwright_algorithms::Problem;
use meshwright_geometry::{Kind, ParameterKind};
use serde_json::Value;

pub use answer::Answer;
use answer::Row;
use draw::Scene;
pub use export::{Format, csv};
pub use sample::{Hard, Sample, Sizes, records_of, thinned};

use crate::picture::{Bounds, Canvas, brief};

/// Coordinates that a picture cannot show.
#[derive(Clone, Copy, Debug, thiserror::Error, miette::Diagnostic)]
#[error("the coordinates are too large, or too close for their size, to be drawn")]
#[diagnostic(help("move or scale the input, or use --format wkt, which is exact"))]
#[non_exhaustive]
pub struct Undrawable;

/// What the command line knows of a problem, beyond solving it.
pub struct View {
    name: &'static str,
    /// The fields of its `result`, in Markdown.
    pub result: &'static str,
    rows: fn(&Answer) -> Vec<Row>,
    draw: fn(&mut Scene),
    sample: fn(&mut sample::Dice, usize) -> Sample,
}

impl View {
    /// That of `problem`.
    pub fn of(problem: &Problem) -> &'static View {
        let mut views =
            [convex::VIEWS, proximity::VIEWS, sweep::VIEWS, orthogonal::VIEWS].into_iter().flatten();
        views.find(|view| view.name == problem.name).expect("a test gives every problem a view")
    }
}

impl Answer<'_> {
    /// The answer in `format`.
    pub fn export(&self, format: Format) -> String {
        format.write(&(View::of(self.problem).rows)(self))
    }

    /// The input with the answer drawn over it, as SVG. `cost` says what the run took.
    pub fn picture(&self, cost: &str) -> Result<String, Undrawable> {
        let (view, files) = (View::of(self.problem), &self.input.files);
        let rows = (view.rows)(self);
        let mut places: Vec<_> = rows.iter().flat_map(|row| row.figure.places()).collect();
        places
            .extend((0..files.len()).flat_map(|file| self.records(file)).flat_map(|record| record.places()));
        if self.problem.flag.is_some_and(|flag| flag.kind == ParameterKind::Point) {
            places.extend(self.parameter().map(|point| [point[0], point[1]]));
        }
        let (bounds, margin) = match self.kind(0) {
            Kind::HalfPlanes => (convex::bounds_for_half_planes(self, places), 0.25),
            _ => (Bounds::of(places), 0.06),
        };
        let records = files.iter().map(|file| file.len()).sum();
        let canvas = Canvas::new(bounds, margin, records).ok_or(Undrawable)?;
        let mut scene = Scene { answer: *self, rows: &rows, canvas };
        (view.draw)(&mut scene);
        scene.captions();

        let fact = |(name, value): (&String, &Value)| match value {
            Value::Number(number) => Some(format!("{name} {}", brief(figure::real(number)))),
            Value::Bool(holds) => Some(format!("{name}: {}", if *holds { "yes" } else { "no" })),
            Value::String(status) => Some(status.clone()),
            _ => None,
        };
        let mut facts = vec![format!("n = {records}")];
        facts.extend(self.result.as_object().into_iter().flatten().filter_map(fact));
        facts.push(cost.into());
        Ok(scene
            .canvas
            .finish(&format!("{}: {}", self.problem.name, self.problem.summary), &facts.join(" · ")))
    }
}
