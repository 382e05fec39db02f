//! Places, and boxes round them.

/// A place in the input's units, or in pixels.
pub type Xy = [f64; 2];

/// The least and the greatest x and y.
#[derive(Clone, Copy)]
pub struct Bounds(pub Xy, pub Xy);

impl Bounds {
    /// Those of `places`; with none, they are not finite.
    pub fn of(places: impl IntoIterator<Item = Xy>) -> Bounds {
        places.into_iter().fold(
            Bounds([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]),
            |Bounds(low, high), [x, y]| {
                Bounds([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)])
            },
        )
    }

    pub fn centre(self) -> Xy {
        [0, 1].map(|k| self.0[k].midpoint(self.1[k]))
    }

    pub fn diagonal(self) -> f64 {
        (self.1[0] - self.0[0]).hypot(self.1[1] - self.0[1])
    }

    /// Counterclockwise from the least.
    pub fn corners(self) -> Vec<Xy> {
        vec![self.0, [self.1[0], self.0[1]], self.1, [self.0[0], self.1[1]]]
    }
}
