//! The one error of this crate, and how messages show users' text.

use std::fmt::Display;

/// Input that cannot be read, or that breaks a premise: where, what is wrong, and the mend.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[error("{place}: {message}")]
pub struct InputError {
    place: String,
    message: String,
    #[help]
    help: String,
}

impl InputError {
    /// An error at `place`, which is a file, a file and a line, or a flag.
    pub fn new(place: impl Display, message: impl Display, help: impl Display) -> Self {
        Self { place: place.to_string(), message: message.to_string(), help: help.to_string() }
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

/// "1 label", "3 labels".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
