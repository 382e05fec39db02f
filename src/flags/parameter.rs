//! The flags that give a problem a point, a line or a direction. They come from the table of problems.

use clap::{Arg, ArgMatches, Command};
use meshwright::algorithms::{Flag, PROBLEMS, Problem};
use meshwright::geometry::ParameterKind;

use crate::failure::{Failure, Result};

/// Each such flag that was given, with its text.
#[derive(Clone, Debug, Default)]
pub struct ParameterFlags(Vec<(&'static str, String)>);

fn flags() -> Vec<Flag> {
    let mut flags: Vec<_> = PROBLEMS.iter().filter_map(|problem| problem.flag).collect();
    flags.sort_by_key(|flag| flag.name);
    flags.dedup_by_key(|flag| flag.name);
    flags
}

fn takes(problem: &Problem, name: &str) -> bool {
    problem.flag.is_some_and(|flag| flag.name == name)
}

fn takers(name: &str) -> String {
    let takers = PROBLEMS.iter().filter(|problem| takes(problem, name));
    takers.map(|problem| format!("`{}`", problem.name)).collect::<Vec<_>>().join(", ")
}

impl ParameterFlags {
    /// The text of the flag that `problem` takes. Any other is refused.
    pub fn text_for(&self, problem: Option<&Problem>) -> Result<Option<&str>> {
        match self.0.iter().find(|(name, _)| !problem.is_some_and(|problem| takes(problem, name))) {
            Some((name, _)) => {
                Err(Failure::bad_input(format!("{name} is only for {}", takers(name)), "leave it out"))
            }
            None => Ok(self.0.first().map(|(_, text)| text.as_str())),
        }
    }
}

impl clap::Args for ParameterFlags {
    fn augment_args(command: Command) -> Command {
        command.args(flags().into_iter().map(|Flag { name, kind, .. }| {
            let meaning = match kind {
                ParameterKind::Point => "The point",
                ParameterKind::Line => "The line ax + by = c",
                ParameterKind::Direction => "The objective px + qy",
            };
            Arg::new(name)
                .long(name.trim_start_matches('-'))
                .value_name(kind.form())
                .allow_hyphen_values(true)
                .help(format!("{meaning}, for {}", takers(name)))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ParameterFlags {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |flag: Flag| matches.get_one::<String>(flag.name).map(|text| (flag.name, text.clone()));
        Ok(Self(flags().into_iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
