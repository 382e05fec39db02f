//! The PRAM's crossbar. Words go anywhere, so they are taken out of the tiles, moved and put back.

use meshwright_isa::{Feature, Machine, Op, Reg};

use super::Mesh;
use crate::batch::{BusRule, Slot};
use crate::planes::Halted;
use crate::sequencer::Order;
use crate::{Collision, State};

/// Empty on other networks.
#[derive(Default)]
pub(super) struct Crossbar {
    /// The index that each PE aims at.
    aims: Vec<u32>,
    /// For each index, its PE in row-major order.
    lanes: Vec<u32>,
}

impl Crossbar {
    pub fn new(machine: &Machine) -> Crossbar {
        if !machine.network.has(Feature::Crossbar) {
            return Crossbar::default();
        }
        let mut lanes = vec![0; machine.pes()];
        for (index, lane) in machine.shape().indices().zip(0..) {
            lanes[index as usize] = lane;
        }
        Crossbar { aims: vec![0; machine.pes()], lanes }
    }

    pub fn aims(&self, lanes: usize) -> Vec<u32> {
        if self.aims.is_empty() { vec![0; lanes] } else { self.aims.clone() }
    }

    /// Each PE that takes part, with the PE that it aims at.
    fn pairs<'a>(&'a self, flagged: &'a [u32]) -> impl Iterator<Item = (usize, usize)> + 'a {
        let taking_part = (0..flagged.len()).filter(|&lane| flagged[lane] == 1);
        taking_part.map(|lane| (lane, self.lanes[self.aims[lane] as usize] as usize))
    }

    /// The first two PEs that aim at the same, and that one.
    fn collision(&self, flagged: &[u32]) -> Option<[usize; 3]> {
        let mut is_taken = vec![false; flagged.len()];
        let (second, target) =
            self.pairs(flagged).find(|&(_, target)| std::mem::replace(&mut is_taken[target], true))?;
        let (first, _) = self.pairs(flagged).find(|&(_, other)| other == target)?;
        Some([first, second, target])
    }
}

impl Mesh {
    pub(super) fn aim(&mut self, order: &Order) {
        let lanes = self.machine.pes();
        let words = match order.has_register_b {
            true => self.read(State::Register(Reg(order.b as u16))),
            false => vec![order.word & self.machine.word_mask(); lanes],
        };
        let (active, word_bits, last) = (self.read(State::Active), self.machine.word_bits, lanes as u32 - 1);
        for ((aim, word), active) in self.crossbar.aims.iter_mut().zip(words).zip(active) {
            *aim = if active == 1 { (aim.unbounded_shl(word_bits) | word) & last } else { *aim };
        }
    }

    /// Puts in `out` what a `fetch` or a `store` of `a` brings to each PE in `cycle`.
    pub(super) fn cross_the_bar(&mut self, order: &Order, cycle: u64, out: Slot, a: Slot) {
        let (taking_part, writing) = (self.flagged(), order.op == Op::Store);
        let (sent, flagged) = (self.planes.read(a), self.planes.read(taking_part));

        let is_exclusive = self.bus_rule != BusRule::Any && (writing || self.machine.erew);
        if let Some(lanes) = is_exclusive.then(|| self.crossbar.collision(&flagged)).flatten() {
            let (shape, cols) = (self.machine.shape(), self.machine.cols);
            let [first, second, target] =
                lanes.map(|lane| shape.index(lane as u32 / cols, lane as u32 % cols));
            let collision = Collision {
                cycle,
                address: order.address,
                phase: None,
                writing,
                pes: [first, second],
                target,
            };
            self.planes.halt(Halted::Collision(collision));
        }

        let mut received = vec![0; sent.len()];
        for (lane, target) in self.crossbar.pairs(&flagged) {
            let (from, to) = if writing { (lane, target) } else { (target, lane) };
            received[to] |= sent[from];
        }
        self.planes.load(out, &received);
    }
}
