//! The flags of a command that takes either a problem or an image.

use std::path::{Path, PathBuf};

use super::input::{InputFlags, data};
use super::program::ProgramFlags;
use super::run::RunFlags;
use crate::algorithms::Problem;
use crate::{Job, Result, Settings, read_image};

/// How a job is read and compiled, and what its run may take.
#[derive(Clone, Debug, clap::Args)]
pub struct JobFlags {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    program: ProgramFlags,
    #[command(flatten)]
    run: RunFlags,
}

impl JobFlags {
    /// The flags as the library takes them.
    pub fn settings(&self) -> Settings {
        self.input.apply(self.program.apply(self.run.settings()))
    }
}

/// The job of the problem or the image that `program` names.
pub fn open_job(program: &Path, files: &[PathBuf], settings: Settings) -> Result<Job> {
    let name = program.to_string_lossy();
    let is_path = name == "-" || name.contains(['.', '/']) || program.is_file();
    if !is_path || Problem::named(&name).is_ok() {
        return Job::for_problem(&name, data(files), settings);
    }
    let image = read_image(program)?;
    settings.check_suits(&image, &name)?;
    Job::for_image(image, data(files), settings)
}
