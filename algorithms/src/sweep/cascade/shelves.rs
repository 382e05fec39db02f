//! A record for each level of the tree. No instruction computes a register's number, so the sequencer finds a level's
//! registers by a binary search, in O(log log n) branches.

use std::ops::Range;

use meshwright_gen::{Record, Scalar, Var, choose};

use crate::sweep::events;

pub struct Shelves<R> {
    /// For the levels from 1 up.
    shelves: Vec<Var<R>>,
    blank: R,
}

impl<R: Record> Shelves<R> {
    pub fn new(blank: &R) -> Shelves<R> {
        Shelves {
            shelves: (1..events::level()).map(|_| Var::new(blank.clone())).collect(),
            blank: blank.clone(),
        }
    }

    pub fn put(&self, level: Scalar, record: &R) {
        self.visit(level, 0..self.shelves.len(), &|shelf| shelf.set(record.clone()));
    }

    pub fn get(&self, level: Scalar) -> R {
        let taken = Var::new(self.blank.clone());
        self.visit(level, 0..self.shelves.len(), &|shelf| taken.set(shelf.get()));
        taken.get()
    }

    fn visit(&self, level: Scalar, among: Range<usize>, work: &dyn Fn(&Var<R>)) {
        if among.len() == 1 {
            return work(&self.shelves[among.start]);
        }
        let middle = among.start.midpoint(among.end);
        choose(
            level.lt(middle as u32 + 1),
            || self.visit(level, among.start..middle, work),
            || self.visit(level, middle..among.end, work),
        );
    }
}
