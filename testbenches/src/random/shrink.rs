//! Makes a failing program short, by taking out ever smaller runs of it (Zeller and Hildebrandt 2002).

use std::ops::Range;

use meshwright_isa::{Image, Operand};
use meshwright_sim::Options;

use super::{options, replay};
use crate::{Rtl, RtlError};

/// Taking out a loop's counter can leave a program that runs for ever.
const MAX_CYCLES: u64 = 200_000;

/// A program that still differs, and how. One that fails in another way, or only after the programs that ran
/// before it, is given back as it is.
pub(super) fn shrink(rtl: &Rtl, mut image: Image, mut error: RtlError) -> (Image, RtlError) {
    let options = Options { max_cycles: MAX_CYCLES, ..options(&image) };
    let mismatch =
        |image: &Image| replay(rtl, image, &options).err().filter(|e| matches!(e, RtlError::Mismatch(_)));
    if !matches!(error, RtlError::Mismatch(_)) || mismatch(&image).is_none() {
        return (image, error);
    }
    let mut run = image.program.len().div_ceil(2);
    loop {
        let (before, mut end) = (image.program.len(), image.program.len() - 1);
        while end > 0 {
            let start = end.saturating_sub(run);
            let shorter = without(&image, start..end);
            if let Some(found) = mismatch(&shorter) {
                (image, error) = (shorter, found);
            }
            end = start;
        }
        // A fault that needs a high address leaves a long program, not worth trying word by word.
        if run <= image.program.len().div_ceil(256) && image.program.len() == before {
            return (image, error);
        }
        run = run.div_ceil(2);
    }
}

/// The program without these addresses. A branch into them goes to what follows.
fn without(image: &Image, gone: Range<usize>) -> Image {
    let mut shorter = image.clone();
    shorter.program.drain(gone.clone());
    for instruction in &mut shorter.program {
        if let Some(target) =
            instruction.target().map(|target| target as usize).filter(|&target| target > gone.start)
        {
            instruction.b = Operand::Imm((target.max(gone.end) - gone.len()) as u32);
        }
    }
    shorter
}
