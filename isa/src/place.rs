//! Where each PE is, on a machine that has PEs above its base.

use std::fmt;

use crate::{Axis, Machine, Network};

/// The place of a PE.
///
/// Each height is numbered from 0 as the base is. In a `tree` the children of the PE with index i have the
/// indices 2i and 2i + 1, and in a `pyramid` 4i to 4i + 3. In a row's tree the children of column c are columns
/// 2c and 2c + 1, and so for rows in a column's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// How many links it is above the base.
    pub height: u32,
    /// What `row` gives it.
    pub row: u32,
    /// What `col` gives it.
    pub col: u32,
    /// Above the base of a `mesh-of-trees`, whether it is in a row's tree or a column's.
    pub tree: Option<Axis>,
}

impl Machine {
    /// The height of the highest PE.
    pub fn height(&self) -> u32 {
        match self.network {
            Network::Tree => self.shape().dimensions(),
            Network::Pyramid | Network::MeshOfTrees => self.cols.ilog2(),
            _ => 0,
        }
    }

    /// How many PEs there are, in the base and above it.
    pub fn all_pes(&self) -> usize {
        (0..=self.height()).map(|height| self.pes_at(height)).sum()
    }

    fn pes_at(&self, height: u32) -> usize {
        match self.network {
            Network::Pyramid => self.pes() >> (2 * height),
            Network::MeshOfTrees if height > 0 => (2 * self.pes()) >> height,
            _ => self.pes() >> height,
        }
    }

    /// Every PE, from the base up. The base and a pyramid's meshes go in row-major order, and a tree's heights by
    /// index. Each height of a `mesh-of-trees` has the rows' trees one by one, and then the columns'.
    pub fn places(&self) -> impl Iterator<Item = Place> + use<> {
        let machine = *self;
        (0..=self.height()).flat_map(move |height| {
            let width = machine.cols >> height;
            (0..machine.pes_at(height) as u32).map(move |number| {
                let ((row, col), tree) = match machine.network {
                    Network::Tree if height > 0 => (machine.shape().position(number), None),
                    Network::MeshOfTrees if height > 0 => match (number / width).checked_sub(machine.rows) {
                        None => ((number / width, number % width), Some(Axis::Row)),
                        Some(col) => ((number % width, col), Some(Axis::Col)),
                    },
                    _ => ((number / width, number % width), None),
                };
                Place { height, row, col, tree }
            })
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PE ({}, {})", self.row, self.col)?;
        if self.height > 0 {
            write!(f, " at height {}", self.height)?;
        }
        match self.tree {
            Some(Axis::Row) => f.write_str(" of its row's tree"),
            Some(Axis::Col) => f.write_str(" of its column's tree"),
            None => Ok(()),
        }
    }
}
