//! Where in a row the parts of a record are, and how that is told without a header.

use std::borrow::Cow;
use std::ops::Range;

use super::cells::{Sense, is_numeric};
use super::names::numbered;
use crate::Kind;
use crate::formats::{Request, cell};

/// What a row's numbers stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// The record's own.
    Record,
    /// The next vertex of its label's outline.
    Vertex,
    /// Opposite corners of a rectangle.
    Corners,
    CornerAndSize,
    CentreAndSize,
}

#[derive(Clone)]
pub(super) enum Content {
    Numbers(Vec<usize>, Form),
    Geometry(usize),
}

#[derive(Clone)]
pub(super) struct Columns {
    pub(super) content: Content,
    pub(super) label: Option<usize>,
    /// The column of a half-plane's `<=` or `>=`.
    pub(super) sense: Option<usize>,
    /// What was assumed in choosing them.
    pub(super) remarks: Vec<String>,
}

impl Columns {
    pub(super) fn new(content: Content) -> Self {
        Self { content, label: None, sense: None, remarks: Vec::new() }
    }

    /// The columns that give coordinates.
    pub(super) fn coordinates(&self) -> &[usize] {
        match &self.content {
            Content::Numbers(columns, _) => columns,
            Content::Geometry(column) => std::slice::from_ref(column),
        }
    }

    /// The fewest cells that hold them all.
    pub(super) fn reach(&self) -> usize {
        self.coordinates().iter().chain(&self.label).chain(&self.sense).max().map_or(0, |last| last + 1)
    }

    /// Makes way for a first column that has no heading.
    pub(super) fn shift(&mut self) {
        let columns = match &mut self.content {
            Content::Numbers(columns, _) => &mut columns[..],
            Content::Geometry(column) => std::slice::from_mut(column),
        };
        columns.iter_mut().chain(&mut self.label).chain(&mut self.sense).for_each(|column| *column += 1);
    }

    /// Whether each label's rows are one polygon, so that a table without labels is one too.
    pub(super) fn lists_vertices(&self, kind: Kind) -> bool {
        kind == Kind::ConvexPolygons || matches!(self.content, Content::Numbers(_, Form::Vertex))
    }

    /// The columns by position, if `row` is a record. Only flags reach those outside `usable`.
    pub(super) fn by_position(row: &[Cow<str>], usable: Range<usize>, request: &Request) -> Option<Self> {
        let by_flag = |flag: &str| numbered(flag, row.len());
        let stated =
            request.reading.geometry.as_deref().filter(|_| request.takes_geometries()).and_then(by_flag);
        let found =
            row.iter().position(|cell| cell::is_geometry(cell)).filter(|_| request.takes_geometries());
        let mut columns = match (found, stated) {
            (Some(at), _) => Self::new(Content::Geometry(stated.unwrap_or(at))),
            (None, _) => Self::numbers(row, usable.clone(), request)?,
        };
        let is_label = |&at: &usize| usable.contains(&at) && !row[at].is_empty() && request.reads_labels();
        columns.label = match (request.flag("label"), &columns.content) {
            (Some(flag), _) => by_flag(flag),
            (None, Content::Numbers(..)) => Some(columns.reach()).filter(is_label),
            (None, Content::Geometry(_)) => None,
        };
        Some(columns)
    }

    fn numbers(row: &[Cow<str>], usable: Range<usize>, request: &Request) -> Option<Self> {
        let sense = (request.kind == Kind::HalfPlanes).then(|| {
            let by_letter = || {
                Some(usable.start + 2).filter(|&at| row.get(at).is_some_and(|cell| Sense::of(cell).is_some()))
            };
            row.iter().position(|cell| Sense::is_sign(cell)).or_else(by_letter)
        });
        let sense = sense.flatten();
        let numeric = |at: &usize| row.get(*at).is_some_and(|cell| is_numeric(cell));
        let find = |names: &[&str]| {
            let mut places = usable.clone().filter(|&at| Some(at) != sense);
            let place = |name: &&str| {
                let next = places.next();
                request.flag(name).map_or(next, |flag| numbered(flag, row.len())).filter(numeric)
            };
            names.iter().map(place).collect::<Option<Vec<_>>>()
        };
        // Wider rows are likelier to be edges than vertices.
        let vertices = || find(&["x", "y"]).filter(|_| usable.len() <= 3 || request.flag("x").is_some());
        let (mut found, form) = match request.kind {
            Kind::Rings => (vertices()?, Form::Vertex),
            Kind::Polygons => match find(request.columns) {
                Some(edge) => (edge, Form::Record),
                None => (vertices()?, Form::Vertex),
            },
            _ => (find(request.columns)?, Form::Record),
        };
        if request.kind == Kind::PointsUpTo4D {
            let flags: Vec<_> = ["z", "w"].iter().filter_map(|name| request.flag(name)).collect();
            if flags.is_empty() && found == [usable.start, usable.start + 1] {
                found.extend(usable.skip(2).take(2).take_while(numeric));
            }
            for flag in flags {
                found.push(numbered(flag, row.len())?);
            }
        }
        Some(Self { sense, ..Self::new(Content::Numbers(found, form)) })
    }
}
