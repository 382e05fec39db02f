//! What every reader fills: a file's records while they are still decimals.

use std::collections::HashMap;
use std::fmt::Display;

use crate::decimal::Decimal;
use crate::{InputError, Records, Ring, limits};

/// Records on their way in, and what the user should hear of how they were read.
pub(crate) struct Draft {
    /// Complete but for the values and the labels' names.
    records: Records,
    label_numbers: HashMap<String, u32>,
    pub(crate) values: Vec<Decimal>,
    /// Each kind of remark with the first line that it concerns, and how many more there are.
    remarks: Vec<(&'static str, u32, usize)>,
}

impl Draft {
    pub(crate) fn new(name: &str) -> Self {
        let records = Records { name: name.into(), ..Records::default() };
        Self { records, label_numbers: HashMap::new(), values: Vec::new(), remarks: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.records.width
    }

    pub(crate) fn name(&self) -> &str {
        &self.records.name
    }

    pub(crate) fn line_of(&self, id: usize) -> u32 {
        self.records.lines[id]
    }

    pub(crate) fn place(&self, line: u32) -> String {
        format!("{}, line {line}", self.name())
    }

    pub(crate) fn refuse(&self, line: u32, message: impl Display, help: impl Display) -> InputError {
        InputError::new(self.place(line), message, help)
    }

    pub(crate) fn number(&self, line: u32, text: &str) -> Result<Decimal, InputError> {
        Decimal::parse(text).map_err(|fault| fault.at(self.place(line), text))
    }

    /// Notes something that was passed over or assumed. Remarks of one kind become one warning.
    pub(crate) fn remark(&mut self, line: u32, remark: &'static str) {
        match self.remarks.iter_mut().find(|(known, ..)| *known == remark) {
            Some((_, _, more)) => *more += 1,
            None => self.remarks.push((remark, line, 0)),
        }
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.remarks.iter().map(|&(remark, line, more)| match more {
            0 => format!("{}: {remark}", self.place(line)),
            _ => format!("{} and {more} more: {remark}", self.place(line)),
        })
    }

    /// The line of the first record whose label is not plain ASCII.
    pub(crate) fn first_foreign_label(&self) -> Option<u32> {
        let first = self.label_numbers.iter().filter(|(name, _)| !name.is_ascii()).map(|(_, k)| k).min()?;
        self.records.labels.iter().position(|label| label == first).map(|id| self.line_of(id))
    }

    /// Adds a record. Either every record of a file has a label, or none has.
    pub(crate) fn push(
        &mut self,
        line: u32,
        values: impl IntoIterator<Item = Decimal>,
        label: Option<&str>,
    ) -> Result<(), InputError> {
        if self.len() == limits::RECORDS {
            return Err(self.refuse(
                line,
                format!("more than {} records", limits::RECORDS),
                "split the file",
            ));
        }
        let before = self.values.len();
        self.values.extend(values);
        let width = self.values.len() - before;
        if before > 0 && width != self.width() {
            let message = format!("a point has {width} coordinates, and those before it {}", self.width());
            return Err(self.refuse(line, message, "give every point the same number of coordinates"));
        }
        self.records.width = width;
        self.records.lines.push(line);
        if let Some(label) = label {
            let next = self.label_numbers.len() as u32;
            let number = self.label_numbers.get(label).copied().unwrap_or(next);
            if number == next {
                self.label_numbers.insert(label.into(), next);
            }
            self.records.labels.push(number);
        }
        Ok(())
    }

    /// Makes a ring of the records from `start` on.
    pub(crate) fn close_ring(&mut self, start: usize, hole: bool) {
        let polygon = self.records.rings.last().map_or(0, |last| last.polygon + usize::from(!hole));
        self.records.rings.push(Ring { records: start..self.len(), polygon, hole });
    }

    /// The finished records, with `values` for the decimals.
    pub(crate) fn finish(self, values: Vec<i128>) -> Records {
        let mut label_names = vec![String::new(); self.label_numbers.len()];
        for (name, number) in self.label_numbers {
            label_names[number as usize] = name;
        }
        Records { values, label_names, ..self.records }
    }
}
