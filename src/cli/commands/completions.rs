//! `meshwright completions`: a shell's completion script.

use clap_complete::Shell;

use crate::Result;
use crate::cli::output;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(meshwright completions bash)")]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

impl Args {
    pub fn run(self, mut grammar: clap::Command) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "meshwright", &mut script);
        output::print(script)
    }
}
