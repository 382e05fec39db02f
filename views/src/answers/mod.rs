//! How each problem is shown: its answer as rows and as a picture.

mod answer;
mod convex;
mod draw;
mod export;
mod figure;
mod orthogonal;
mod proximity;
mod style;
mod sweep;
mod thin;

use meshwright_algorithms::View;
use meshwright_geometry::{Kind, ParameterKind};
use serde_json::Value;

pub use answer::Answer;
use draw::Scene;
pub use export::{Format, csv};
use style::Presentation;
pub use thin::thinned;

use crate::picture::{Bounds, Canvas, brief};

/// Coordinates that a picture cannot show.
#[derive(Clone, Copy, Debug, thiserror::Error, miette::Diagnostic)]
#[error("the coordinates are too large, or too close for their size, to be drawn")]
#[diagnostic(help("move or scale the input, or use --format wkt, which is exact"))]
#[non_exhaustive]
pub struct Undrawable;

fn presentation(view: &View) -> &dyn Presentation {
    match view {
        View::Shaded(shading) => shading,
        View::SortedPath => &convex::SORTED_PATH,
        View::Hulls => &convex::HULLS,
        View::Boxes => &convex::BOXES,
        View::FarthestPair => &convex::FARTHEST_PAIR,
        View::SeparatingLine => &convex::SEPARATING_LINE,
        View::Tangents => &convex::TANGENTS,
        View::ShortestWay => &convex::SHORTEST_WAY,
        View::Chord => &convex::CHORD,
        View::FeasibleRegion => &convex::FEASIBLE_REGION,
        View::Optimum => &convex::OPTIMUM,
        View::CommonRegion => &convex::COMMON_REGION,
        View::NearestPoint => &proximity::NEAREST_POINT,
        View::NearestRecords => &proximity::NEAREST_RECORDS,
        View::ClosestPair => &proximity::CLOSEST_PAIR,
        View::NearestSets => &proximity::NEAREST_SETS,
        View::Tree => &proximity::TREE,
        View::MeetingRecords => &sweep::MEETING_RECORDS,
        View::Components => &sweep::COMPONENTS,
        View::SimplePolygons => &sweep::SIMPLE_POLYGONS,
        View::InteriorSides => &sweep::INTERIOR_SIDES,
        View::MeetingSets => &sweep::MEETING_SETS,
        View::MeetingHulls => &sweep::MEETING_HULLS,
        View::Locations => &sweep::LOCATIONS,
        View::Rays => &sweep::RAYS,
        View::Triangles => &sweep::TRIANGLES,
        View::Light => &sweep::LIGHT,
        View::Staircase => &orthogonal::STAIRCASE,
        View::DominanceCounts => &orthogonal::DOMINANCE_COUNTS,
        View::RangeCounts => &orthogonal::RANGE_COUNTS,
        View::Overlaps => &orthogonal::OVERLAPS,
        View::Union => &orthogonal::UNION,
        View::PolygonAreas => &orthogonal::POLYGON_AREAS,
        View::PolygonCounts => &orthogonal::POLYGON_COUNTS,
    }
}

impl Answer<'_> {
    /// The answer in `format`.
    pub fn export(&self, format: Format) -> String {
        format.write(&presentation(self.problem.view()).rows(self))
    }

    /// The input with the answer drawn over it, as SVG. `cost` says what the run took.
    pub fn picture(&self, cost: &str) -> Result<String, Undrawable> {
        let (view, files) = (presentation(self.problem.view()), &self.input.files);
        let rows = view.rows(self);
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
        view.draw(&mut scene);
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
