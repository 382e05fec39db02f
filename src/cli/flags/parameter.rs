//! The flags that give a problem a point, a line or a direction. They come from the table of problems.

use clap::{Arg, ArgMatches, Command};

use crate::algorithms::{Flag, PROBLEMS};
use crate::geometry::ParameterKind;
use crate::settings::problems_taking;

#[derive(Clone, Debug, Default)]
pub struct ParameterFlags {
    /// Each by its name without the dashes, with its text.
    pub given: Vec<(String, String)>,
}

fn flags() -> Vec<Flag> {
    let mut flags: Vec<_> = PROBLEMS.iter().filter_map(|problem| problem.flag).collect();
    flags.sort_by_key(|flag| flag.name);
    flags.dedup_by_key(|flag| flag.name);
    flags
}

impl clap::Args for ParameterFlags {
    fn augment_args(command: Command) -> Command {
        command.args(flags().into_iter().map(|Flag { name, kind, .. }| {
            let meaning = match kind {
                ParameterKind::Point => "The point",
                ParameterKind::Line => "The line ax + by = c",
                ParameterKind::Direction => "The objective px + qy",
            };
            let long = name.trim_start_matches('-');
            Arg::new(name)
                .long(long)
                .value_name(kind.form())
                .allow_hyphen_values(true)
                .help(format!("{meaning}, for {}", problems_taking(long)))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ParameterFlags {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |Flag { name, .. }| {
            Some((name.trim_start_matches('-').into(), matches.get_one::<String>(name)?.clone()))
        };
        Ok(Self { given: flags().into_iter().filter_map(given).collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
