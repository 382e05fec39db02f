//! Tables in JSON: objects in an array or one to a line, and the other ways in which pandas and R write one.

use std::borrow::Cow;
use std::collections::HashMap;

use serde_json::value::RawValue;

use super::candidate::{SAMPLE_BYTES, SAMPLE_ROWS, header_help, missing_columns};
use super::labels;
use super::names::{Cells, Header};
use super::naming::Naming;
use super::notation::Notation;
use super::writer::Writer;
use crate::draft::Draft;
use crate::formats::json::{Document, Members, next_value, text_of};
use crate::formats::{Request, trim};
use crate::{InputError, limits};

const FORMAT: [&str; 2] = ["JSON", r#"a table in JSON looks like [{"x": 0, "y": 0}, {"x": 4, "y": 1}]"#];

/// The rows of a table, each of which is raw JSON until it is needed.
enum Rows<'a> {
    Objects(Vec<&'a RawValue>),
    /// The columns' names, and an array for each row.
    Arrays(Cells<'a>, Vec<&'a RawValue>),
    /// Each column's name and values. They are all as long.
    Columns(Vec<(Cow<'a, str>, Vec<&'a RawValue>)>),
}

pub(in crate::formats) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let document = &Document::new(text, 1, FORMAT);
    let rows = Rows::find(text, document, draft)?;
    if rows.len() == 0 {
        return Ok(());
    }
    let line_of = |at: usize| document.line(rows.start(at).get());
    let (header, sample) = sample(&rows, document, draft);
    let naming = Naming { request, header: Header::new(&header), sample: &sample, is_certain: true };
    let Some(columns) = naming.columns().map_err(|(fault, help)| draft.refuse(line_of(0), fault, help))?
    else {
        let message = missing_columns(request, &header).unwrap_or("no columns of coordinates".into());
        return Err(draft.refuse(line_of(0), message, header_help(request)));
    };
    labels::check(&columns, &header, request, line_of(0), draft)?;

    let mut writer = Writer::new(request, (&columns, &header, line_of(0)), Notation::PLAIN, draft)?;
    let used: Vec<_> =
        columns.coordinates().iter().chain(&columns.label).chain(&columns.sense).copied().collect();
    let mut cells = vec![Cow::from(""); header.len()];
    for at in 0..rows.len() {
        match rows.members(at, document, draft) {
            Ok(members) => {
                used.iter()
                    .for_each(|&column| cells[column] = members.get(&header[column]).map_or("".into(), cell));
                writer.add(&cells, line_of(at), draft)?;
            }
            Err(fault) => writer.skip(fault, line_of(at), draft)?,
        }
    }
    writer.finish(draft)
}

/// A value as a table would have it.
fn cell(value: &RawValue) -> Cow<'_, str> {
    match text_of(value) {
        _ if value.get() == "null" => "".into(),
        Cow::Borrowed(text) => trim(text).into(),
        Cow::Owned(text) => trim(&text).to_owned().into(),
    }
}

/// The names in the first rows, in order of appearance, and those rows' cells.
fn sample<'a>(rows: &Rows<'a>, document: &Document<'a>, draft: &Draft) -> (Cells<'a>, Vec<Cells<'a>>) {
    let (mut header, mut places, mut sample) = (Vec::new(), HashMap::new(), Vec::<Cells>::new());
    for members in (0..rows.len().min(SAMPLE_ROWS)).filter_map(|at| rows.members(at, document, draft).ok()) {
        let mut cells = Vec::new();
        for (name, value) in members.0.into_iter().take(limits::COLUMNS) {
            let at = *places.entry(name.clone()).or_insert_with(|| {
                header.push(name);
                header.len() - 1
            });
            cells.resize(cells.len().max(at + 1), "".into());
            cells[at] = cell(value);
        }
        sample.push(cells);
        if sample.len() * header.len() > SAMPLE_BYTES {
            break;
        }
    }
    sample.iter_mut().for_each(|cells| cells.resize(header.len(), "".into()));
    (header, sample)
}

impl<'a> Rows<'a> {
    fn find(text: &'a str, document: &Document<'a>, draft: &Draft) -> Result<Self, InputError> {
        let (mut objects, mut rest) = (Vec::new(), next_value(text));
        let is_array = rest.starts_with('[');
        while !rest.is_empty() {
            let (mut rows, after) = match rest.starts_with('[') {
                true => document.first(rest, draft)?,
                false => document.first(rest, draft).map(|(object, after)| (vec![object], after))?,
            };
            objects.append(&mut rows);
            rest = next_value(after);
        }
        let whole = match objects[..] {
            [only] if !is_array => Self::within(document.parse(only, draft)?),
            _ => None,
        };
        Ok(whole.unwrap_or(Self::Objects(objects)))
    }

    /// The table that one object holds, unless it is a single row.
    fn within(members: Members<'a>) -> Option<Self> {
        let items = |value: &'a RawValue| serde_json::from_str::<Vec<&RawValue>>(value.get()).ok();
        if let Some((names, rows)) =
            members.get("columns").and_then(items).zip(members.get("data").and_then(items))
        {
            return Some(Self::Arrays(names.into_iter().map(text_of).collect(), rows));
        }
        let holds_objects = |value: &&RawValue| {
            value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
        };
        let mut lists = members.0.iter().map(|&(_, value)| value).filter(holds_objects);
        let column = |(name, value): &(Cow<'a, str>, &'a RawValue)| {
            let by_index = || Some(serde_json::from_str::<Members>(value.get()).ok()?.0.into_iter().unzip());
            let (index, values): (Vec<_>, _) =
                items(value).map(|values| (Vec::new(), values)).or_else(by_index)?;
            Some((index, (name.clone(), values)))
        };
        if let (Some(list), None) = (lists.next(), lists.next()) {
            return items(list).map(Self::Objects);
        }
        let (indices, columns): (Vec<_>, Vec<_>) =
            members.0.iter().map(column).collect::<Option<Vec<_>>>()?.into_iter().unzip();
        let are_aligned = indices.iter().all(|index| *index == indices[0])
            && columns.iter().all(|(_, values)| values.len() == columns[0].1.len());
        (are_aligned && !columns.is_empty()).then_some(Self::Columns(columns))
    }

    fn len(&self) -> usize {
        match self {
            Self::Objects(rows) | Self::Arrays(_, rows) => rows.len(),
            Self::Columns(columns) => columns[0].1.len(),
        }
    }

    fn start(&self, at: usize) -> &'a RawValue {
        match self {
            Self::Objects(rows) | Self::Arrays(_, rows) => rows[at],
            Self::Columns(columns) => columns[0].1[at],
        }
    }

    fn members(&self, at: usize, document: &Document<'a>, draft: &Draft) -> Result<Members<'a>, InputError> {
        match self {
            Self::Objects(rows) => document.parse(rows[at], draft),
            Self::Arrays(names, rows) => {
                Ok(Members(names.iter().cloned().zip(document.items(rows[at], draft)?).collect()))
            }
            Self::Columns(columns) => {
                Ok(Members(columns.iter().map(|(name, values)| (name.clone(), values[at])).collect()))
            }
        }
    }
}
