//! A run that can be made again on the model.

use meshwright_isa::{Image, Plane};
use meshwright_sim::{Options, SimError, Walk};

/// A program with its inputs. A profile and a replay each run it again, an instruction at a time.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    pub(crate) image: &'a Image,
    pub(crate) inputs: &'a [Plane],
    pub(crate) options: &'a Options,
}

/// How many instructions a walk takes between two reports of its progress.
const REPORT_EVERY: u64 = 4096;

impl<'a> Run<'a> {
    /// What [`meshwright_sim::run`] takes.
    pub fn new(image: &'a Image, inputs: &'a [Plane], options: &'a Options) -> Self {
        Self { image, inputs, options }
    }

    pub(crate) fn start(&self) -> Result<Walk<'a>, SimError> {
        Walk::new(self.image, self.inputs, self.options)
    }

    /// Now and then tells how far `walk` is, which has run `executed` instructions.
    pub(crate) fn report_progress(&self, walk: &Walk, executed: u64) {
        if let Some(progress) =
            self.options.progress.as_ref().filter(|_| executed.is_multiple_of(REPORT_EVERY))
        {
            progress(walk.cycles());
        }
    }
}
