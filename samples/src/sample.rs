//! The text of a made-up input.

use std::ops::RangeInclusive;

/// The text of a problem's files, and of its flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    files: Vec<File>,
    flag: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct File {
    name: String,
    text: String,
}

impl Sample {
    /// The numbers of records that can be made up of every kind.
    pub const SIZES: RangeInclusive<usize> = 8..=1 << 20;

    pub(crate) fn file(name: String, text: String) -> Sample {
        Sample { files: vec![File { name, text }], flag: None }
    }

    pub(crate) fn table(name: &str, header: &str, rows: impl IntoIterator<Item = Vec<i64>>) -> Sample {
        let line = |row: Vec<i64>| row.iter().map(i64::to_string).collect::<Vec<_>>().join(",") + "\n";
        let text = [format!("{header}\n")].into_iter().chain(rows.into_iter().map(line)).collect();
        Sample::file(format!("{name}.csv"), text)
    }

    /// Each file's name and text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|file| (file.name.as_str(), file.text.as_str()))
    }

    /// The numbers of the problem's point, line or direction.
    pub fn flag(&self) -> Option<&str> {
        self.flag.as_deref()
    }

    /// The same, with these numbers for the flag.
    pub fn with_flag(self, text: impl Into<String>) -> Sample {
        Sample { flag: Some(text.into()), ..self }
    }

    /// The same, followed by the files of `second`.
    pub fn and(mut self, second: Sample) -> Sample {
        self.files.extend(second.files);
        self
    }

    /// The same, with the first record of the first table repeated.
    pub fn with_first_row_twice(mut self) -> Sample {
        let text = &mut self.files[0].text;
        let mut lines: Vec<_> = text.split_inclusive('\n').collect();
        lines.insert(1, lines[1]);
        *text = lines.concat();
        self
    }
}
