//! What each view of a problem must give.

use meshwright_algorithms::Shading;

use super::answer::{Answer, Row};
use super::draw::Scene;

/// An answer as rows for an export, and as a picture of those rows.
pub trait Presentation {
    fn rows(&self, answer: &Answer) -> Vec<Row>;

    fn draw(&self, scene: &mut Scene);
}

/// A presentation that has no parameters.
pub struct Style {
    pub rows: fn(&Answer) -> Vec<Row>,
    pub draw: fn(&mut Scene),
}

impl Presentation for Style {
    fn rows(&self, answer: &Answer) -> Vec<Row> {
        (self.rows)(answer)
    }

    fn draw(&self, scene: &mut Scene) {
        (self.draw)(scene);
    }
}

impl Presentation for Shading {
    fn rows(&self, answer: &Answer) -> Vec<Row> {
        answer.by_record(0, &[[self.column, self.field]])
    }

    fn draw(&self, scene: &mut Scene) {
        scene.shade(self.column, self.meaning);
    }
}
