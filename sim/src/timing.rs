//! A program's cycles from the sequencer alone.

use meshwright_isa::Image;

use crate::SimError;
use crate::sequencer::{Order, Pes, Sequencer};

/// Stands where the PEs would, and notes whether the program asks them anything.
struct NoPes {
    was_asked: bool,
}

impl Pes for NoPes {
    fn take(&mut self, _: &Order, _: u64) {}

    fn any_flagged(&mut self) -> bool {
        self.was_asked = true;
        false
    }
}

/// The cycles that `image` takes on any data, found without running a PE; or more than `limit`, once it is past that.
/// None if its course depends on the data before then, or if it cannot be run.
pub fn fixed_cycles(image: &Image, limit: u64) -> Option<u64> {
    image.check().ok()?;
    let (mut sequencer, mut pes) = (Sequencer::new(image, limit), NoPes { was_asked: false });
    while !pes.was_asked {
        match sequencer.step(&mut pes) {
            Ok(None) => {}
            Ok(Some(_)) | Err(SimError::CycleLimit { .. }) => return Some(sequencer.cycles),
            Err(_) => break,
        }
    }
    None
}
