//! Text on a map, set where it covers no other.

use super::svg::{self, LEFT, LETTER, RIGHT, TOP, shortened};
use super::{Bounds, Colour, Xy};

/// Where text is tried, in its own half widths and heights from its place.
const BESIDE: [Xy; 8] =
    [[1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [1.3, 0.0], [-1.3, 0.0], [0.0, -1.5], [0.0, 1.5]];

/// All in pixels.
pub struct Captions {
    frame: Bounds,
    taken: Vec<Bounds>,
    /// Every halo goes under every text.
    halos: String,
    texts: String,
}

impl Captions {
    pub fn new(bottom: f64) -> Captions {
        let frame = Bounds([LEFT, TOP], [RIGHT, bottom]);
        Captions { frame, taken: Vec::new(), halos: String::new(), texts: String::new() }
    }

    /// Keeps text off a dot.
    pub fn keep_clear(&mut self, at: Xy) {
        self.taken.push(around(at, [3.0; 2]));
    }

    /// Text centred on a place, whatever is there.
    pub fn put(&mut self, [x, y]: Xy, size: f64, colour: Colour, words: &str) {
        let words = shortened(words);
        self.taken.push(around([x, y], half_size(size, &words)));
        let text = svg::text([x, y + 0.36 * size], size, "middle", colour, &words);
        self.halos += &text;
        self.texts += &text;
    }

    /// Text on the side of a place where it covers least.
    pub fn put_beside(&mut self, at: Xy, size: f64, colour: Colour, words: &str) {
        let half = half_size(size, words);
        let cover = |centre: &Xy| self.cover(around(*centre, half));
        let best = beside(at, half).min_by(|one, other| cover(one).total_cmp(&cover(other)));
        self.put(best.unwrap_or(at), size, colour, words);
    }

    /// Text on a place or near it, unless there is no room.
    pub fn put_if_free(&mut self, at: Xy, size: f64, colour: Colour, words: &str) {
        let half = half_size(size, &shortened(words));
        let mut places = [at].into_iter().chain(beside(at, half)).chain(beside(at, [half[0], 3.0 * half[1]]));
        if let Some(free) = places.find(|&centre| self.cover(around(centre, half)) == 0.0) {
            self.put(free, size, colour, words);
        }
    }

    /// How much of a box is taken, or off the map.
    fn cover(&self, bounds: Bounds) -> f64 {
        let shared = |other: &Bounds| -> f64 {
            [0, 1]
                .map(|k| (bounds.1[k].min(other.1[k]) - bounds.0[k].max(other.0[k])).max(0.0))
                .iter()
                .product()
        };
        self.taken.iter().map(shared).sum::<f64>() + (shared(&bounds) - shared(&self.frame))
    }

    pub fn draw(&self) -> String {
        match self.texts.is_empty() {
            true => String::new(),
            false => format!(
                "<g stroke=\"{}\" stroke-width=\"3\" opacity=\"0.8\">\n{}</g>\n{}",
                Colour::PAPER,
                self.halos,
                self.texts
            ),
        }
    }
}

fn half_size(size: f64, words: &str) -> Xy {
    [words.chars().count() as f64 * size * LETTER / 2.0 + 1.0, size / 2.0]
}

fn around([x, y]: Xy, [across, up]: Xy) -> Bounds {
    Bounds([x - across, y - up], [x + across, y + up])
}

fn beside(at: Xy, half: Xy) -> impl Iterator<Item = Xy> {
    BESIDE.into_iter().map(move |way| [0, 1].map(|k| at[k] + way[k] * (half[k] + 3.0)))
}
