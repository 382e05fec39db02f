//! From a table's rows to records.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::cells::Sense;
use super::columns::{Columns, Content, Form};
use super::names::Header;
use super::notation::Notation;
use super::outlines::Outlines;
use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::quote;
use crate::formats::geometries::{Geometries, Geometry, Vertex};
use crate::formats::{Request, cell};
use crate::placing::shown;
use crate::{InputError, Kind};

pub(super) struct Writer<'a> {
    request: &'a Request<'a>,
    columns: &'a Columns,
    notation: Notation,
    geometries: Geometries<'a>,
    outlines: Outlines,
    numbers: Vec<Decimal>,
}

impl<'a> Writer<'a> {
    /// Notes in `draft` how the columns were chosen under `header`, which is on `line`.
    pub(super) fn new(
        request: &'a Request<'a>,
        (columns, header, line): (&'a Columns, &[Cow<str>], u32),
        notation: Notation,
        draft: &mut Draft,
    ) -> Result<Self, InputError> {
        columns.remarks.iter().for_each(|remark| draft.remark(line, remark.clone()));
        match columns.content {
            Content::Geometry(at) => {
                let stated = request.reading.geometry.as_deref();
                let is_stated =
                    |flag| Header::new(header).flagged(flag) == [at] || flag == (at + 1).to_string();
                draft.obeyed.extend(stated.is_some_and(is_stated).then_some("--geometry"));
            }
            Content::Numbers(ref numbers, form) => {
                let has_axes =
                    request.columns[0] == "x" || matches!(form, Form::Vertex | Form::CornerAndSize);
                draft.obeyed.extend(has_axes.then_some("--x"));
                if request.kind == Kind::PointsUpTo4D {
                    draft.obeyed.push("--z");
                    draft.records.minimized = minimized(numbers, header, request)?;
                }
            }
        }
        let (geometries, outlines) = (Geometries::new(request), Outlines::default());
        Ok(Self { request, columns, notation, geometries, outlines, numbers: Vec::new() })
    }

    /// Takes a row that has every cell that the columns need.
    pub(super) fn add(&mut self, cells: &[Cow<str>], line: u32, draft: &mut Draft) -> Result<(), InputError> {
        self.add_with(cells, |_| None, line, draft)
    }

    /// The same, where the numbers in some columns are `known`, so that their cells are not read.
    pub(super) fn add_with(
        &mut self,
        cells: &[Cow<str>],
        known: impl Fn(usize) -> Option<Decimal>,
        line: u32,
        draft: &mut Draft,
    ) -> Result<(), InputError> {
        let label = self.columns.label.map(|at| &*cells[at]);
        let (columns, form) = match self.columns.content {
            Content::Geometry(at) => {
                let geometry = cell::parse(&cells[at], line, draft);
                return self.geometries.add(draft, line, geometry, label);
            }
            Content::Numbers(ref columns, form) => (columns, form),
        };
        let sense = match self.read_numbers(cells, known, columns, form, line, draft) {
            Ok(sense) => sense,
            Err(fault) => return self.skip(fault, line, draft),
        };
        let label = label.map(|label| draft.label(label, line));
        if let (Form::Vertex, [x, y]) = (form, &self.numbers[..]) {
            self.outlines.add(label, Vertex { x: x.clone(), y: y.clone(), z: None, line });
            return Ok(());
        }
        if sense != Ordering::Less {
            draft.push(line, self.numbers.iter().map(Decimal::negated), label)?;
        }
        if sense != Ordering::Greater {
            draft.push(line, self.numbers.drain(..), label)?;
        }
        Ok(())
    }

    /// Whether each number of a row is the sum of its column over two records or more, to its last digit.
    pub(super) fn is_sum_of_all(&self, cells: &[Cow<str>], line: u32, draft: &Draft) -> bool {
        let Content::Numbers(columns, Form::Record) = &self.columns.content else { return false };
        let is_sum = |(k, &at): (usize, &usize)| {
            self.notation.number(&cells[at], line, &mut Draft::new("")).is_ok_and(|total| {
                let column = draft.values.iter().skip(k).step_by(columns.len());
                let error = column.fold(total.negated(), |error, value| error.plus(value));
                error == Decimal::ZERO || error.magnitude() <= total.exponent().min(0)
            })
        };
        draft.len() > 1 && columns.iter().enumerate().all(is_sum)
    }

    /// Refuses a row, or leaves it out if the user allows that.
    pub(super) fn skip(&mut self, fault: InputError, line: u32, draft: &mut Draft) -> Result<(), InputError> {
        match self.columns.content {
            _ if !self.request.is_geometric => Err(fault),
            Content::Geometry(_) => self.geometries.add(draft, line, Geometry::unreadable(fault), None),
            Content::Numbers(..) => {
                let name = draft.records.line_name(line);
                draft.skip(fault, line, 1, || name)
            }
        }
    }

    pub(super) fn finish(self, draft: &mut Draft) -> Result<(), InputError> {
        self.outlines.write(self.request.kind, draft)
    }

    /// Reads the record's numbers, and gives the sense that they are written in.
    fn read_numbers(
        &mut self,
        cells: &[Cow<str>],
        known: impl Fn(usize) -> Option<Decimal>,
        columns: &[usize],
        form: Form,
        line: u32,
        draft: &mut Draft,
    ) -> Result<Ordering, InputError> {
        self.numbers.clear();
        for &at in columns {
            self.numbers.push(known(at).map_or_else(|| self.notation.number(&cells[at], line, draft), Ok)?);
        }
        if let [left, bottom, right, top] = &mut self.numbers[..] {
            for (low, high) in [(left, right), (bottom, top)] {
                to_bounds(form, low, high)
                    .map_err(|fault| draft.refuse(line, fault, "a width or height is 0 or more"))?;
            }
        }
        let Some(cell) = self.columns.sense.map(|at| &cells[at]) else { return Ok(Ordering::Less) };
        let unknown = || {
            draft.refuse(line, format!("{} is no sense of a half-plane", quote(cell)), "write <=, >= or =")
        };
        let sense = Sense::of(cell).ok_or_else(unknown)?;
        if sense.is_strict {
            draft.remark(line, "a strict inequality is read as closed");
        }
        Ok(sense.side)
    }
}

/// Turns a rectangle's two numbers for one axis into its least and greatest.
fn to_bounds(form: Form, low: &mut Decimal, high: &mut Decimal) -> Result<(), String> {
    match form {
        Form::Corners if low > high => std::mem::swap(low, high),
        Form::Record | Form::Vertex | Form::Corners => {}
        _ if *high < Decimal::ZERO => return Err(format!("the size {} is negative", shown(high))),
        Form::CornerAndSize => *high = low.plus(high),
        Form::CentreAndSize => (*low, *high) = (low.plus(&high.halved().negated()), low.plus(&high.halved())),
    }
    Ok(())
}

/// Which of a record's numbers `--minimize` means: by a column's name or number, or else by its axis.
fn minimized(numbers: &[usize], header: &[Cow<str>], request: &Request) -> Result<Vec<usize>, InputError> {
    let header = Header::new(header);
    let axis = |flag: &String| {
        let found = header.closest(flag);
        let is_meant =
            |at: usize| if found.is_empty() { *flag == (at + 1).to_string() } else { found.contains(&at) };
        let by_axis =
            || ["x", "y", "z", "w"][..numbers.len()].iter().position(|axis| axis.eq_ignore_ascii_case(flag));
        numbers.iter().position(|&at| is_meant(at)).or_else(by_axis).ok_or_else(|| {
            let message = format!("{} is none of the columns that are compared", quote(flag));
            InputError::new("--minimize", message, "name it with --x, --y, --z or --w too")
        })
    };
    request.reading.minimize.iter().map(axis).collect()
}
