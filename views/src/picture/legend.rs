//! What the colours of a picture mean.

use super::svg::{self, LEFT, LETTER, RIGHT, brief, shortened};
use super::{Bounds, Colour};

/// More would make the key taller than the picture.
const MOST_CLASSES: usize = 60;

/// The key below a picture.
#[derive(Default)]
pub struct Legend {
    ramp: Option<(String, [f64; 2])>,
    classes: Vec<String>,
    keys: Vec<(Colour, String)>,
}

impl Legend {
    /// Names the next [`Colour::class`].
    pub fn class(&mut self, name: &str) {
        self.classes.push(shortened(name));
    }

    /// Says what a colour means.
    pub fn key(&mut self, colour: Colour, meaning: &str) {
        self.keys.push((colour, shortened(meaning)));
    }

    /// The colour of each value, with a scale in the key.
    pub fn shades(&mut self, meaning: &str, values: &[f64]) -> Vec<Colour> {
        let Bounds([low, _], [high, _]) = Bounds::of(values.iter().map(|&value| [value; 2]));
        self.ramp = Some((meaning.into(), [low, high]));
        values
            .iter()
            .map(|value| Colour::ramp(if high > low { (value - low) / (high - low) } else { 0.5 }))
            .collect()
    }

    /// Its SVG, and the height at which that ends.
    pub(super) fn draw(&self, top: f64) -> (String, f64) {
        let (mut legend, mut x, mut y) = (String::new(), LEFT, top);
        let mut entry = |colours: &[Colour], before: &str, after: &str| {
            let width = |words: &str| words.chars().count() as f64 * 12.0 * LETTER;
            let each = if colours.len() > 1 { 5.0 } else { 11.0 };
            let start = width(before);
            let end = start + each * colours.len() as f64 + 6.0;
            if x + end + width(after) > RIGHT {
                (x, y) = (LEFT, y + 20.0);
            }
            legend += &svg::text([x + start - 6.0, y], 12.0, "end", Colour::TEXT, before);
            for (at, colour) in colours.iter().enumerate() {
                let (left, top) = (x + start + each * at as f64, y - 10.0);
                legend += &format!("<path d=\"M{left:.0} {top}h{each}v11h-{each}z\" fill=\"{colour}\"/>\n");
            }
            legend += &svg::text([x + end, y], 12.0, "start", Colour::TEXT, after);
            x += end + width(after) + 16.0;
        };
        if let Some((meaning, [low, high])) = &self.ramp {
            let colours: Vec<_> = (0..24).map(|step| Colour::ramp(f64::from(step) / 23.0)).collect();
            entry(&colours, &format!("{meaning}: {}", brief(*low)), &brief(*high));
        }
        for (class, name) in self.classes.iter().take(MOST_CLASSES).enumerate() {
            entry(&[Colour::class(class)], "", name);
        }
        if self.classes.len() > MOST_CLASSES {
            entry(&[], "", &format!("and {} more", self.classes.len() - MOST_CLASSES));
        }
        self.keys.iter().for_each(|(colour, meaning)| entry(&[*colour], "", meaning));
        (legend, y)
    }
}
