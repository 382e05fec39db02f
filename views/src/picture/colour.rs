//! The colours of every picture. They stay apart in the common kinds of colour blindness.

use std::fmt;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(u32);

impl Colour {
    pub const TEXT: Colour = Colour(0x1f2937);
    pub const INPUT: Colour = Colour(0x64748b);
    pub const FAINT: Colour = Colour(0xb4bdca);
    pub const GRID: Colour = Colour(0xe9edf2);
    pub const ANSWER: Colour = Colour(0xd5480b);
    pub const SECOND: Colour = Colour(0x0072b2);
    pub const LIGHT: Colour = Colour(0xffe9a8);
    pub const PAPER: Colour = Colour(0xffffff);

    /// So many classes can be told apart by colour alone.
    pub const DISTINCT_CLASSES: usize = 10;

    /// The colour of class `number`: after Okabe and Ito (2008), without the hue of [`Self::ANSWER`]. Later
    /// classes get blends of two.
    pub fn class(number: usize) -> Colour {
        const CLASSES: [u32; Colour::DISTINCT_CLASSES] = [
            0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0x6f4fb0, 0x8c6d31, 0x9aa520, 0x882255,
            0x334155,
        ];
        let (own, round) = (number % CLASSES.len(), number / CLASSES.len());
        Colour(CLASSES[own]).towards(Colour(CLASSES[(own + 3 * round) % CLASSES.len()]), 0.4)
    }

    /// Dark enough for text.
    pub fn darker(self) -> Colour {
        self.towards(Colour(0), 0.3)
    }

    fn towards(self, other: Colour, share: f64) -> Colour {
        let channel = |shift: u32| {
            let [from, to] = [self, other].map(|colour| f64::from(colour.0 >> shift & 0xff));
            ((from + (to - from) * share) as u32) << shift
        };
        Colour(channel(16) | channel(8) | channel(0))
    }

    /// From light at 0 to dark at 1.
    pub fn ramp(share: f64) -> Colour {
        const STOPS: [u32; 5] = [0xf0c23b, 0x62bb62, 0x21918c, 0x3b528b, 0x440154];
        let place = share.clamp(0.0, 1.0) * (STOPS.len() - 1) as f64;
        let below = (place as usize).min(STOPS.len() - 2);
        Colour(STOPS[below]).towards(Colour(STOPS[below + 1]), place - below as f64)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}
