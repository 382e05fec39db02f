//! A program's cycles from the sequencer alone.

use meshwright_isa::Image;
use meshwright_isa::timing::REFILL;

use crate::sequencer::{Flow, Sequencer};

/// The cycles that `image` takes on any data, found without running a PE; or more than `limit`, once it is past that.
/// None if its course depends on the data before then, or if it cannot be run.
pub fn fixed_cycles(image: &Image, limit: u64) -> Option<u64> {
    image.check().ok()?;
    let (mut sequencer, mut cycles) = (Sequencer::new(image), u64::from(REFILL));
    while cycles <= limit {
        let (order, _) = sequencer.issue();
        if order.asks_any() {
            return None;
        }
        cycles += u64::from(order.cycles);
        match sequencer.finish(&order, false).ok()? {
            Flow::Next => {}
            Flow::Taken => cycles += u64::from(REFILL),
            Flow::Stop(_) => break,
        }
    }
    Some(cycles)
}
