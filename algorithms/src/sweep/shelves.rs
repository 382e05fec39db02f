//! A record for each level of a recursion, kept for the way back.

use std::ops::Range;

use meshwright_gen::{Record, Scalar, Var, if_uniform};

/// Variables that a loop's counter chooses among. A PE cannot index its registers, so the sequencer branches.
pub struct Shelves<R> {
    shelves: Vec<(u32, Var<R>)>,
    initial: R,
}

impl<R: Record> Shelves<R> {
    pub fn new(levels: Range<u32>, initial: R) -> Shelves<R> {
        Shelves { shelves: levels.map(|level| (level, Var::new(initial.clone()))).collect(), initial }
    }

    pub fn get(&self, level: Scalar) -> R {
        let found = Var::new(self.initial.zeroed());
        for (number, shelf) in &self.shelves {
            if_uniform(level.eq(*number), || found.set(shelf.get()));
        }
        found.get()
    }

    pub fn set(&self, level: Scalar, record: &R) {
        for (number, shelf) in &self.shelves {
            if_uniform(level.eq(*number), || shelf.set(record.clone()));
        }
    }
}
