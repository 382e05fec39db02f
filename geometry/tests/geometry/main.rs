//! The readers, the grid and the premise checks, through the crate's public interface.

mod exports;
mod geometries;
mod guesses;
mod numbers;
mod premises;
mod skipping;
mod sweeps;
mod tables;

use meshwright_geometry::{
    Input, InputError, Kind, Labels, ReadOptions, Reading, Records, Schema, Source, read, read_with,
};
use miette::Diagnostic;

fn try_read(
    text: impl AsRef<[u8]>,
    kind: Kind,
    labels: Labels,
    options: &ReadOptions,
) -> Result<Input, InputError> {
    read(&[(Source::new("in", text.as_ref()), Schema { kind, labels })], None, options)
}

/// Reads with the choices that `choose` makes.
fn read_choosing(
    text: &str,
    kind: Kind,
    labels: Labels,
    choose: impl Fn(&mut Reading),
) -> Result<Input, InputError> {
    let mut reading = Reading::default();
    choose(&mut reading);
    read_with(&[(Source::new("in", text), Schema { kind, labels })], None, &reading)
}

/// Holds that `text` gives these records, and a warning with these words; none, if there are no words.
#[track_caller]
fn assert_read(text: &str, kind: Kind, expected: &str, warning: &str) {
    let input = input(text, kind);
    assert_eq!(spelled(&input), expected, "{text}");
    let warnings = input.warnings.join("\n");
    assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{text}: {warnings}");
}

#[track_caller]
fn input(text: impl AsRef<[u8]>, kind: Kind) -> Input {
    try_read(&text, kind, Labels::Optional, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(text.as_ref())))
}

#[track_caller]
fn records(text: impl AsRef<[u8]>, kind: Kind) -> Records {
    input(text, kind).files.remove(0)
}

/// The records in the input's units, as `x y label; x y label`.
fn spelled(input: &Input) -> String {
    let file = &input.files[0];
    let record = |(id, row): (usize, &[i128])| {
        let numbers = row.iter().map(|&value| input.grid.exact(&value.into(), 1).to_string());
        numbers.chain(file.label_name(file.label_of(id)).map(String::from)).collect::<Vec<_>>().join(" ")
    };
    file.rows().enumerate().map(record).collect::<Vec<_>>().join("; ")
}

/// Holds that the error's message or help has each of `words`.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, InputError>, words: &[&str]) {
    let error = outcome.expect_err(&format!("an error with {words:?}"));
    let text = format!("{error}; {}", error.help().unwrap());
    assert!(words.iter().all(|word| text.contains(word)) && text.len() < 500, "{words:?} in: {text}");
}

#[track_caller]
fn assert_unreadable(text: impl AsRef<[u8]>, kind: Kind, words: &[&str]) {
    assert_refused(try_read(text, kind, Labels::Optional, &ReadOptions::default()), words);
}

fn labelled_by(name: &str) -> ReadOptions {
    ReadOptions { label: Some(name.into()), ..ReadOptions::default() }
}
