//! The one error of this crate, and how messages show users' text.

use std::fmt::Display;

/// Input that cannot be read, or that breaks a premise: where, what is wrong, and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[error("{place}: {message}")]
pub struct InputError {
    place: String,
    message: String,
    #[help]
    help: String,
    /// With `--skip-invalid`, what must go for the premise to hold.
    pub(crate) culprits: Option<Box<Culprits>>,
}

/// Records of one file that break a premise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Culprits {
    pub(crate) file: usize,
    pub(crate) records: Vec<usize>,
    pub(crate) skipped: Skipped,
}

impl InputError {
    /// An error at `place`, which is a file, a file and a line, or a flag.
    pub fn new(place: impl Display, message: impl Display, help: impl Display) -> Self {
        Self {
            place: place.to_string(),
            message: message.to_string(),
            help: help.to_string(),
            culprits: None,
        }
    }

    /// The same fault, as that of `what`.
    pub(crate) fn within(self, what: impl Display) -> Self {
        Self { message: format!("{what}: {}", self.message), ..self }
    }

    /// Names the way round a fault that is confined to one row, geometry or label.
    pub(crate) fn skippable(self) -> Self {
        Self { help: format!("{}; or pass --skip-invalid to leave it out", self.help), ..self }
    }

    /// This fault, where leaving out such faults leaves no record.
    pub(crate) fn leaving_nothing(&self) -> Self {
        Self::new(
            &self.place,
            format!("{}; and with it left out no record remains", self.message),
            &self.help,
        )
    }
}

/// What `--skip-invalid` left out, in the words of its warnings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Skipped {
    faults: Vec<InputError>,
    names: Vec<String>,
    count: usize,
}

impl Skipped {
    /// So many are given with their faults, and so many more by name.
    const EXPLAINED: usize = 5;
    const NAMED: usize = 40;

    /// Notes one row, geometry or label.
    pub(crate) fn add(&mut self, fault: InputError, name: impl FnOnce() -> String) {
        self.count += 1;
        if self.faults.len() < Self::EXPLAINED {
            self.faults.push(fault);
        } else if self.names.len() < Self::NAMED {
            self.names.push(name());
        }
    }

    pub(crate) fn first_fault(&self) -> Option<&InputError> {
        self.faults.first()
    }

    pub(crate) fn warnings(&self, file: &str) -> impl Iterator<Item = String> {
        let more = self.count - self.faults.len();
        let cut = if more > self.names.len() { ", …" } else { "" };
        let rest =
            (more > 0).then(|| format!("{file}: {more} more left out: {}{cut}", self.names.join(", ")));
        self.faults.iter().map(|fault| format!("{fault}; left out")).chain(rest)
    }
}

/// Quotes users' text for a message: cut to part of a line, and with nothing that a terminal obeys.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::from("`");
    for (position, character) in text.chars().enumerate() {
        match character {
            _ if position == LONGEST => return shown + "…`",
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + "`"
}

/// Names a geometry by its number from 0, and by the label that its file gives it.
pub(crate) fn feature_name(number: usize, label: Option<&str>) -> String {
    label.map_or(format!("feature {number}"), |label| format!("feature {number} ({})", quote(label)))
}

/// "1 label", "3 labels".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
