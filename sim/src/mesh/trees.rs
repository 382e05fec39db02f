//! The PEs above the base. They lie in further rows of the same planes, so local work knows nothing of them.
//!
//! A pyramid's meshes lie side by side, each aligned to its size, so that one move serves the links of every
//! height. A binary tree lies as a heap.

use std::collections::HashMap;

use meshwright_isa::{Axis, Machine, Network, Op, Place};

use super::Mesh;
use crate::batch::{Kernel, Slot, Step};
use crate::sequencer::Order;

/// How many patterns are kept. A compiled program needs a few for each bit of the index.
const MOST_PATTERNS: usize = 64;

/// A plane that depends on the PEs' places alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    /// What `row`, `col`, `index` or `height` gives, from this bit up.
    Identity(Op, u32),
    /// A bit of the column or the row.
    Side(Axis, u32),
    /// Whether links lead to a PE so much further along the axis.
    Linked(Axis, i32),
    /// Whether links lead to a PE whose row or column differs in this bit.
    Partnered(u32),
}

pub(super) struct Trees {
    machine: Machine,
    /// Each PE's place, with its lane.
    places: Vec<(Place, u32)>,
    patterns: HashMap<Pattern, Slot>,
    /// The planes of patterns that have been dropped.
    spare: Vec<Slot>,
    /// For `parent` or `child` and its operand: the lane that each lane reads, or one past them all.
    sources: HashMap<(Op, u32), Vec<u32>>,
}

fn lane(machine: &Machine, Place { height, row, col, tree }: Place) -> u32 {
    let (base, side) = (machine.rows * machine.cols, machine.cols);
    match tree {
        _ if height == 0 => row * side + col,
        Some(Axis::Row) => base + row * side + (side >> height) + col,
        Some(Axis::Col) => 2 * base + ((side >> height) + row) * side + col,
        None if machine.network == Network::Pyramid => base + row * side + (side >> height) + col,
        None => base + (base >> height) + machine.shape().index(row, col),
    }
}

impl Trees {
    pub fn new(machine: &Machine) -> Trees {
        let places = machine.places().map(|place| (place, lane(machine, place))).collect();
        Trees {
            machine: *machine,
            places,
            patterns: HashMap::new(),
            spare: Vec::new(),
            sources: HashMap::new(),
        }
    }

    /// The grid of lanes.
    pub fn sheet(&self) -> Machine {
        let rows = match self.machine.network {
            Network::Pyramid => self.machine.rows + self.machine.rows / 2,
            Network::MeshOfTrees => 3 * self.machine.rows,
            _ => 2 * self.machine.rows,
        };
        Machine { rows, ..self.machine }
    }

    /// The words of the lanes that are PEs, in the order of their places.
    pub fn by_place(&self, lanes: &[u32]) -> Vec<u32> {
        self.places.iter().map(|&(_, lane)| lanes[lane as usize]).collect()
    }

    /// `of_place` in each lane that is a PE, and `elsewhere` in the others.
    fn by_lane(&self, elsewhere: u32, of_place: impl Fn(Place) -> u32) -> Vec<u32> {
        let mut lanes = vec![elsewhere; self.sheet().pes()];
        for &(place, lane) in &self.places {
            lanes[lane as usize] = of_place(place);
        }
        lanes
    }

    fn word(&self, pattern: Pattern, Place { height, row, col, .. }: Place) -> u32 {
        let is_in_mesh = height == 0 || self.machine.network == Network::Pyramid;
        let side = if is_in_mesh { self.machine.cols >> height } else { 0 };
        let along = |axis| if axis == Axis::Row { col } else { row };
        match pattern {
            Pattern::Identity(Op::Row, first) => row.unbounded_shr(first),
            Pattern::Identity(Op::Col, first) => col.unbounded_shr(first),
            Pattern::Identity(Op::Index, first) => self.machine.shape().index(row, col).unbounded_shr(first),
            Pattern::Identity(..) => height,
            Pattern::Side(axis, bit) => along(axis) >> bit & 1,
            Pattern::Linked(axis, by) => {
                along(axis).checked_add_signed(by).is_some_and(|to| to < side).into()
            }
            Pattern::Partnered(bit) => (1 << bit < side).into(),
        }
    }

    /// The parent or the child that `which` names.
    fn relative(&self, op: Op, which: u32, place: Place) -> Option<Place> {
        let (shape, upwards) = (self.machine.shape(), op == Op::Parent);
        let height = if upwards { place.height + 1 } else { place.height.checked_sub(1)? };
        let step = |number: u32, child: u32| if upwards { number / 2 } else { 2 * number + child % 2 };
        let named = if which.is_multiple_of(2) { Axis::Row } else { Axis::Col };
        let tree = (self.machine.network == Network::MeshOfTrees).then(|| place.tree.unwrap_or(named));
        let (row, col) = match tree {
            Some(Axis::Row) => (place.row, step(place.col, which)),
            Some(Axis::Col) => (step(place.row, which), place.col),
            None if self.machine.network == Network::Pyramid => {
                (step(place.row, which / 2), step(place.col, which))
            }
            None => shape.position(step(shape.index(place.row, place.col), which)),
        };
        (height <= self.machine.height()).then_some(Place { height, row, col, tree })
    }

    fn sources(&mut self, op: Op, which: u32) -> &[u32] {
        if !self.sources.contains_key(&(op, which)) {
            let source =
                |place| self.relative(op, which, place).map_or(u32::MAX, |from| lane(&self.machine, from));
            self.sources.insert((op, which), self.by_lane(u32::MAX, source));
        }
        &self.sources[&(op, which)]
    }
}

impl Mesh {
    fn trees(&mut self) -> &mut Trees {
        self.trees.as_mut().expect("only a network with trees gets here")
    }

    /// The plane that holds `pattern`: a truth, for all but an identity.
    pub(super) fn pattern(&mut self, pattern: Pattern) -> Slot {
        let trees = self.trees();
        if let Some(&known) = trees.patterns.get(&pattern) {
            return known;
        }
        let words = trees.by_lane(0, |place| trees.word(pattern, place));
        if trees.patterns.len() == MOST_PATTERNS {
            trees.spare.extend(trees.patterns.drain().map(|(_, slot)| slot));
        }
        let slot = trees.spare.pop().unwrap_or_else(|| self.planes.add());
        self.planes.load(slot, &words);
        if !matches!(pattern, Pattern::Identity(..)) {
            self.planes.push(Step::new(Kernel::Test, slot, slot, 1));
        }
        self.trees().patterns.insert(pattern, slot);
        slot
    }

    /// Clears the words of `received` that came from another height, and not over a link.
    pub(super) fn keep_only(&mut self, over_links: Pattern, received: Slot) {
        let holds = self.pattern(over_links);
        self.planes.push(Step::select(received, holds, received, Slot::ZERO));
    }

    /// Puts in `out` what `parent` or `child` reads of `a`.
    pub(super) fn relative(&mut self, order: &Order, out: Slot, a: Slot) {
        let sent = self.planes.read(a);
        let sources = self.trees().sources(order.op, order.word % 4).iter();
        let received: Vec<u32> = sources.map(|&from| sent.get(from as usize).copied().unwrap_or(0)).collect();
        self.planes.load(out, &received);
    }
}
