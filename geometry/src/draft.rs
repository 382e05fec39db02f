//! What every reader fills: a file's records while they are still decimals.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Display;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::decimal::Decimal;
use crate::error::{Skipped, quote};
use crate::records::Feature;
use crate::{InputError, Records, Ring, limits};

/// Stands for a line where a remark or a fault concerns the whole source.
pub(crate) const NO_LINE: u32 = u32::MAX;

/// The one spelling of a text that Unicode lets be written composed or decomposed.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect() }
}

/// Records on their way in, and what the user should hear of how they were read.
pub(crate) struct Draft {
    /// Complete but for the values and the ids.
    pub(crate) records: Records,
    label_numbers: HashMap<String, u32>,
    pub(crate) values: Vec<Decimal>,
    /// Each kind of remark with the first line that it concerns, and how many more there are.
    remarks: Vec<(Cow<'static, str>, u32, usize)>,
    pub(crate) skipped: Skipped,
    gaps: Vec<Gap>,
    /// Whether ids go by line, as the records were not added in the file's order.
    pub(crate) is_reordered: bool,
    /// The flags that had an effect, among those that suit only some files.
    pub(crate) obeyed: Vec<&'static str>,
}

/// Ids that belong to something that was left out.
struct Gap {
    /// The position of the record after them.
    before: usize,
    line: u32,
    count: usize,
}

impl Draft {
    pub(crate) fn new(name: &str) -> Self {
        Self {
            records: Records { name: name.into(), ..Records::default() },
            label_numbers: HashMap::new(),
            values: Vec::new(),
            remarks: Vec::new(),
            skipped: Skipped::default(),
            gaps: Vec::new(),
            is_reordered: false,
            obeyed: Vec::new(),
        }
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
        match line {
            NO_LINE => self.name().into(),
            _ => format!("{}, {}", self.name(), self.records.line_name(line)),
        }
    }

    pub(crate) fn refuse(&self, line: u32, message: impl Display, help: impl Display) -> InputError {
        InputError::new(self.place(line), message, help)
    }

    pub(crate) fn number(&self, line: u32, text: &str) -> Result<Decimal, InputError> {
        Decimal::parse(text).map_err(|fault| fault.at(self.place(line), text))
    }

    /// Notes something that was passed over or assumed. Remarks of one kind become one warning.
    pub(crate) fn remark(&mut self, line: u32, remark: impl Into<Cow<'static, str>>) {
        let remark = remark.into();
        match self.remarks.iter_mut().find(|(known, ..)| *known == remark) {
            Some((_, _, more)) => *more += 1,
            None => self.remarks.push((remark, line, 0)),
        }
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let remarks = self.remarks.iter().map(|(remark, line, more)| match more {
            0 => format!("{}: {remark}", self.place(*line)),
            _ => format!("{} and {more} more: {remark}", self.place(*line)),
        });
        remarks.chain(self.skipped.warnings(self.name()))
    }

    /// The line of the first record whose label is not plain ASCII.
    pub(crate) fn first_foreign_label(&self) -> Option<u32> {
        let is_foreign = |&label: &u32| !self.records.label_names[label as usize].is_ascii();
        self.records.labels.iter().position(is_foreign).map(|id| self.line_of(id))
    }

    /// Warns of two labels that differ only in letter case, width, blanks or a final stop, as slips of typing do.
    pub(crate) fn remark_on_like_labels(&mut self) {
        let (Records { label_names: names, labels, is_numbered, .. }, mut seen) =
            (&self.records, HashMap::new());
        let plain = |name: &str| -> String {
            name.trim_end_matches('.')
                .nfkc()
                .filter(|sign| !sign.is_whitespace())
                .flat_map(char::to_lowercase)
                .collect()
        };
        let mut numbers = (0..names.len()).filter(|_| !is_numbered);
        let Some((first, second)) = numbers.find_map(|k| Some((seen.insert(plain(&names[k]), k)?, k))) else {
            return;
        };
        let line = self.line_of(labels.iter().position(|&label| label as usize == second).unwrap_or(0));
        self.remark(
            line,
            format!("{} and {} look alike, but are two labels", quote(&names[first]), quote(&names[second])),
        );
    }

    /// The number of a label, which keeps the spelling that it first had.
    pub(crate) fn label(&mut self, text: &str, line: u32) -> u32 {
        if text.is_empty() {
            self.remark(line, "the label is empty; all such records are one set");
        }
        let key = composed(text);
        self.label_numbers.get(&*key).copied().unwrap_or_else(|| {
            let next = self.label_numbers.len() as u32;
            self.label_numbers.insert(key.into(), next);
            self.records.label_names.push(text.into());
            next
        })
    }

    /// Adds a record. Either every record of a file has a [label](Self::label), or none has.
    pub(crate) fn push(
        &mut self,
        line: u32,
        values: impl IntoIterator<Item = Decimal>,
        label: Option<u32>,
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
        self.records.labels.extend(label);
        Ok(())
    }

    /// Leaves out a row or a geometry that has `count` ids, if the user allows that, and else refuses it.
    pub(crate) fn skip(
        &mut self,
        fault: InputError,
        line: u32,
        count: usize,
        name: impl FnOnce() -> String,
    ) -> Result<(), InputError> {
        if !self.records.skips_invalid {
            return Err(fault.skippable());
        }
        self.skipped.add(fault, name);
        self.gaps.push(Gap { before: self.len(), line, count });
        Ok(())
    }

    /// Makes a ring of the records from `start` on.
    pub(crate) fn close_ring(&mut self, start: usize, hole: bool) {
        let polygon = self.records.rings.last().map_or(0, |last| last.polygon + usize::from(!hole));
        self.records.rings.push(Ring { records: start..self.len(), polygon, hole });
    }

    /// Notes that the records since the last feature are those of geometry `number`.
    pub(crate) fn close_feature(&mut self, number: usize) {
        self.records.features.push(Feature { number: number as u32, end: self.len() as u32 });
    }

    /// The finished records, with `values` for the decimals.
    pub(crate) fn finish(self, values: Vec<i128>) -> Records {
        let (ids, id_count) = self.ids();
        let file_labels = (0..self.label_numbers.len() as u32).map(Some).collect();
        let mut records = Records { values, id_count, file_labels, ..self.records };
        records.set_ids(ids);
        records.drop_unused_labels();
        records
    }

    /// Each record's id, or nothing if that is its position; and how many ids the file has.
    fn ids(&self) -> (Vec<u32>, usize) {
        if self.gaps.is_empty() && !self.is_reordered {
            return (Vec::new(), self.len());
        }
        let key = |line: u32, position: usize| (if self.is_reordered { line } else { 0 }, position);
        let gaps = self.gaps.iter().map(|gap| (key(gap.line, gap.before), None, gap.count));
        let records = (0..self.len()).map(|at| (key(self.line_of(at), at), Some(at), 1));
        let mut entries: Vec<_> = gaps.chain(records).collect();
        entries.sort();
        let (mut ids, mut next) = (vec![0; self.len()], 0);
        for (_, record, count) in entries {
            record.into_iter().for_each(|at| ids[at] = next as u32);
            next += count;
        }
        (ids, next)
    }
}
