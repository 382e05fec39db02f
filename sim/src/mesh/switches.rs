//! The switches, and what is known of the segments that they make.
//!
//! Finding the segments waits for all the PEs. A program that broadcasts in blocks goes back and forth between two
//! settings, so those of the last two are kept for as long as their registers do not change.

use meshwright_isa::Axis;

use super::Mesh;
use crate::batch::{Segments, Slot, Step};
use crate::tiles::facing;

pub(super) const ALL_CLOSED: u32 = 0b1111;

#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// The plane that holds it: a register's own, until that is written.
    pub slot: Slot,
    /// Along the rows and along the columns, once they are known.
    segments: [Option<Segments>; 2],
}

impl Setting {
    pub fn in_slot(slot: Slot) -> Setting {
        Setting { slot, segments: [None; 2] }
    }
}

impl Mesh {
    pub(super) fn switch(&mut self, slot: Slot, word: u32) {
        let [current, previous] = self.settings;
        if self.is_masked {
            self.planes.push(Step { word, ..Step::select(Slot::SWITCHES, Slot::ACTIVE, slot, current.slot) });
            self.settings[0] = Setting::in_slot(Slot::SWITCHES);
        } else if slot == Slot::IMMEDIATE {
            self.switch_all(word);
        } else if slot != current.slot {
            self.settings = [if slot == previous.slot { previous } else { Setting::in_slot(slot) }, current];
        }
    }

    /// Gives every PE the same switches.
    pub(super) fn switch_all(&mut self, word: u32) {
        self.planes.push(Step { word, ..Step::copy(Slot::SWITCHES, Slot::IMMEDIATE) });
        let segments =
            [(Axis::Row, self.machine.cols), (Axis::Col, self.machine.rows)].map(|(axis, side)| {
                let is_closed = facing(axis).iter().all(|switch| word & switch != 0);
                Some(Segments::Aligned(if is_closed { side.next_power_of_two().ilog2() } else { 0 }))
            });
        self.settings[0] = Setting { slot: Slot::SWITCHES, segments };
    }

    #[inline(always)]
    pub(super) fn segments(&mut self, axis: Axis) -> Segments {
        let Setting { slot, segments } = &mut self.settings[0];
        *segments[usize::from(axis == Axis::Col)].get_or_insert_with(|| self.planes.segments(*slot, axis))
    }

    /// Lets a register's plane be written.
    #[inline(always)]
    pub(super) fn release(&mut self, slot: Slot) {
        if (slot == self.settings[0].slot) | (slot == self.settings[1].slot) {
            self.keep_switches_from(slot);
        }
    }

    #[cold]
    fn keep_switches_from(&mut self, slot: Slot) {
        let [current, previous] = &mut self.settings;
        if previous.slot == slot {
            *previous = Setting::in_slot(Slot::SWITCHES);
        }
        if current.slot == slot {
            self.planes.push(Step::copy(Slot::SWITCHES, slot));
            current.slot = Slot::SWITCHES;
            for segments in &mut current.segments {
                if let Some(Segments::Ragged(slot)) = segments {
                    *slot = Slot::SWITCHES;
                }
            }
        }
    }
}
