//! `meshwright completions`: a shell's completion script.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Result;
use crate::{Cli, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(meshwright completions bash)")]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "meshwright", &mut script);
        output::print(script)
    }
}
