//! Chooses a table's columns by the names in its header, and by a look at its first rows.

use super::cells::{Sense, is_numeric};
use super::columns::{Columns, Content, Form};
use super::names::{self, AXES, Cells, Header, Names, USUAL_AXES, among, numbered, other_names};
use crate::Kind;
use crate::error::quote;
use crate::formats::{Request, cell, is_missing};

/// What is wrong with a header, and its fix.
pub(super) type Fault = (String, &'static str);

pub(super) struct Naming<'n> {
    pub(super) request: &'n Request<'n>,
    pub(super) header: Header<'n>,
    /// The first rows under the header, each as wide as it.
    pub(super) sample: &'n [Cells<'n>],
    /// Whether the row is a header whatever it holds.
    pub(super) is_certain: bool,
}

/// One way in which a header names a record's numbers.
struct Numbers {
    /// For each number, the columns that may hold it.
    found: Vec<Vec<usize>>,
    form: Form,
    /// Whether these are the names that the problem documents, or columns that flags give.
    is_usual: bool,
    remark: Option<String>,
}

impl Numbers {
    fn of(found: impl IntoIterator<Item = Vec<usize>>, form: Form, is_usual: bool) -> Option<Self> {
        let found: Vec<_> = found.into_iter().collect();
        found.iter().all(|columns| !columns.is_empty()).then_some(Self {
            found,
            form,
            is_usual,
            remark: None,
        })
    }

    fn and(self, more: impl IntoIterator<Item = Vec<usize>>) -> Option<Self> {
        let all = Self::of(self.found.into_iter().chain(more), self.form, self.is_usual)?;
        Some(Self { remark: self.remark, ..all })
    }
}

impl Naming<'_> {
    /// The columns, if the header names them.
    pub(super) fn columns(&self) -> Result<Option<Columns>, Fault> {
        let Some(mut columns) = self.content()? else { return Ok(None) };
        if self.request.reads_labels() {
            columns.label = only(&self.named("label"), "label")?;
        }
        if self.request.kind == Kind::HalfPlanes {
            columns.sense = only(&self.senses(columns.coordinates()), "sense")?;
            let is_guess = |&at: &usize| {
                !self.values(at).any(Sense::is_sign) && self.header.any_of(names::SENSE) != [at]
            };
            columns.remarks.extend(columns.sense.filter(is_guess).map(|at| {
                format!(
                    "the letters in column {} are read as senses: L is <=, G is >= and E is =",
                    self.header.shown(at)
                )
            }));
        }
        Ok(Some(columns))
    }

    /// The columns that a flag gives for one of a record's parts, or else those with its names.
    pub(super) fn named(&self, column: &str) -> Vec<usize> {
        let Some(flag) = self.request.flag(column) else {
            let found = self.header.closest(column);
            return if found.is_empty() { self.header.any_of(other_names(column)) } else { found };
        };
        // In a row of numbers, a flag's number is no name.
        let is_number = |&at: &usize| {
            is_numeric(&self.header.cells[at]) && numbered(flag, self.header.cells.len()).is_some()
        };
        let found = self.header.flagged(flag);
        if column != "label" && !self.is_certain && found.iter().any(is_number) { Vec::new() } else { found }
    }

    fn content(&self) -> Result<Option<Columns>, Fault> {
        let (request, numbers) = (self.request, self.numbers());
        let geometries = self.geometries();
        if let Some(flag) = request.reading.geometry.as_deref().filter(|_| request.takes_geometries()) {
            match only(&self.header.flagged(flag), "geometry")? {
                Some(at) if self.is_certain || numbers.is_some() || !self.sample.is_empty() => {
                    return Ok(Some(Columns::new(Content::Geometry(at))));
                }
                None if request.is_alone && (numbers.is_some() || !geometries.is_empty()) => {
                    let message = format!("no column {}{}", quote(flag), among(self.header.cells));
                    return Err((message, "give --geometry a column of WKT, hex WKB or GeoJSON"));
                }
                _ => {}
            }
        }
        let takes_points = matches!(request.kind, Kind::Points | Kind::PointsUpTo4D);
        let shapes = geometries.iter().copied().find(|&at| !takes_points && self.holds_shapes(at));
        let geometry = shapes.or(geometries.first().copied());
        let is_flagged =
            request.columns.iter().any(|name| request.flag(name).is_some()) && request.kind != Kind::Rings;
        let yields = |numbers: &Numbers| {
            let are_centres = numbers.form == Form::Vertex || request.kind == Kind::ConvexPolygons;
            if takes_points {
                !numbers.is_usual
            } else {
                shapes.is_some() && (are_centres || !numbers.is_usual)
            }
        };
        let (mut columns, taken) = match (numbers, geometry) {
            (numbers, Some(at)) if !is_flagged && numbers.as_ref().is_none_or(yields) => {
                (Columns::new(Content::Geometry(at)), Some(at))
            }
            (Some(numbers), _) => (self.settle(numbers)?, None),
            (None, _) => return Ok(None),
        };
        let is_filled =
            |&&at: &&usize| Some(at) != taken && self.values(at).next().is_some_and(cell::is_geometry);
        if let Some(&other) = geometries.iter().find(is_filled).filter(|_| !is_flagged) {
            let (source, shown, flag) =
                (self.list(columns.coordinates()), self.header.shown(other), self.header.as_flag(other));
            columns.remarks.push(format!(
                "the records come from {source}; to take the geometries in {shown}, pass --geometry {flag}"
            ));
        }
        Ok(Some(columns))
    }

    fn settle(&self, Numbers { mut found, form, remark, .. }: Numbers) -> Result<Columns, Fault> {
        let mut names = if form == Form::Record { self.request.columns.to_vec() } else { vec!["x", "y"] };
        if self.request.kind == Kind::PointsUpTo4D {
            for name in ["z", "w"] {
                let mut columns = self.named(name);
                match self.request.flag(name) {
                    Some(flag) if columns.is_empty() => {
                        let message = format!("no column {}{}", quote(flag), among(self.header.cells));
                        return Err((message, "give --z and --w a column, by its name or its number"));
                    }
                    Some(_) => {}
                    None => columns.retain(|at| !found.concat().contains(at)),
                }
                names.push(name);
                found.push(columns);
            }
        }
        let one = |(k, columns): (usize, &Vec<usize>)| {
            only(columns, names.get(k).unwrap_or(&"a coordinate")).transpose()
        };
        let columns = found.iter().enumerate().filter_map(one).collect::<Result<_, _>>()?;
        Ok(Columns { remarks: remark.into_iter().collect(), ..Columns::new(Content::Numbers(columns, form)) })
    }

    fn list(&self, columns: &[usize]) -> String {
        columns.iter().map(|&at| self.header.shown(at)).collect::<Vec<_>>().join(" and ")
    }

    /// The sample's cells in a column, but for missing values.
    fn values(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| &*row[at]).filter(|cell| !is_missing(cell))
    }

    /// The columns that hold geometries, or else those that are named so.
    fn geometries(&self) -> Vec<usize> {
        let Header { cells, .. } = self.header;
        if !self.request.takes_geometries() || cells.iter().any(|cell| cell::is_geometry(cell)) {
            return Vec::new();
        }
        let holding: Vec<_> =
            (0..cells.len()).filter(|&at| self.values(at).next().is_some_and(cell::is_geometry)).collect();
        if holding.is_empty() && self.is_certain_of_names() {
            self.header.any_of(names::GEOMETRY)
        } else {
            holding
        }
    }

    /// Whether a word in the row is a column's name, not a word of a title.
    fn is_certain_of_names(&self) -> bool {
        self.is_certain || !self.sample.is_empty()
    }

    /// Whether a column has lines or polygons, and not one shape beside each of its vertices.
    fn holds_shapes(&self, at: usize) -> bool {
        let mut values = self.values(at);
        values.next().is_some_and(|first| values.next() != Some(first) && cell::has_extent(first))
    }

    fn senses(&self, numbers: &[usize]) -> Vec<usize> {
        let named = self.header.any_of(names::SENSE);
        let holds_senses = |at: usize| {
            let values = || self.values(at);
            let all_letters = values().all(|cell| Sense::of(cell).is_some()) && values().next().is_some();
            values().any(Sense::is_sign) || all_letters
        };
        let others = || (0..self.header.cells.len()).filter(|at| !numbers.contains(at));
        let holding: Vec<_> = others().filter(|&at| holds_senses(at)).collect();
        if holding.is_empty() { named } else { holding }
    }

    fn numbers(&self) -> Option<Numbers> {
        let request = self.request;
        let by = |names: &[Names], form| {
            Numbers::of(names.iter().map(|names| self.header.any_of(names)), form, false)
        };
        let ends = |form| names::ENDS.iter().find_map(|names| by(names, form));
        let own = |names: &[&str]| names.iter().map(|name| self.named(name)).collect::<Vec<_>>();
        let as_written = || Numbers::of(own(request.columns), Form::Record, true);
        let sized = |place: Option<Numbers>| place?.and(names::SIZE.map(|names| self.header.any_of(names)));
        match request.kind {
            _ if !request.is_geometric => as_written(),
            Kind::Points | Kind::PointsUpTo4D | Kind::ConvexPolygons | Kind::Circles => {
                self.axes(Form::Record)?.and(own(&request.columns[2..]))
            }
            Kind::Rings => self.axes(Form::Vertex),
            Kind::Segments => as_written().or_else(|| ends(Form::Record)),
            Kind::Polygons => as_written().or_else(|| ends(Form::Record)).or_else(|| self.axes(Form::Vertex)),
            Kind::Rectangles => as_written()
                .or_else(|| by(&names::BOUNDS, Form::Record))
                .or_else(|| ends(Form::Corners))
                .or_else(|| by(&names::SIDES, Form::Corners))
                .or_else(|| sized(by(&names::CORNER, Form::CornerAndSize)))
                .or_else(|| sized(by(&names::CENTRE, Form::CentreAndSize)))
                .or_else(|| {
                    sized(self.axes(Form::CornerAndSize).map(|axes| Numbers { is_usual: false, ..axes }))
                }),
            Kind::HalfPlanes => as_written(),
        }
    }

    /// The columns of x and y. Names that belong together win.
    fn axes(&self, form: Form) -> Option<Numbers> {
        let mut flagged = ["x", "y"].map(|name| self.request.flag(name).map(|_| self.named(name)));
        // The flags may be meant for a file of points beside this one.
        if !self.request.is_alone && form != Form::Record && flagged.iter().flatten().any(Vec::is_empty) {
            flagged = [None, None];
        }
        let pairs = AXES.map(|pair| pair.map(|names| self.header.any_of(names)));
        let suits = |pair: &[Vec<usize>; 2]| {
            pair.iter()
                .zip(&flagged)
                .all(|(found, flag)| !found.is_empty() && flag.as_ref().is_none_or(|flag| flag == found))
        };
        let together =
            (0..AXES.len()).filter(|&k| suits(&pairs[k])).min_by_key(|&k| self.counts_rows(pairs[k][0][0]));
        let found = match together {
            Some(k) => pairs[k].clone(),
            None => [0, 1].map(|axis| {
                let usual = || {
                    pairs[..USUAL_AXES].iter().map(|pair| pair[axis].clone()).find(|found| !found.is_empty())
                };
                flagged[axis].clone().or_else(usual).unwrap_or_default()
            }),
        };
        let mut axes = Numbers::of(found, form, together.is_none_or(|k| k < USUAL_AXES))?;
        let taken = [axes.found[0][0], axes.found[1][0]];
        let rivals = (0..2).filter(|&axis| flagged[axis].is_none()).flat_map(|axis| {
            pairs[..USUAL_AXES].iter().flat_map(move |pair| &pair[axis]).filter(|at| !taken.contains(at))
        });
        if rivals.count() > 0 || (together.is_none() && flagged == [None, None]) {
            axes.remark =
                Some(format!("x and y are taken from {}; --x and --y name other columns", self.list(&taken)));
        }
        Some(axes)
    }

    /// Whether a column is the row numbers that R reads back under the name `X`.
    fn counts_rows(&self, at: usize) -> bool {
        self.header.cells[at] == "X"
            && self.sample.len() > 2
            && self.values(at).zip(1..).all(|(cell, k)| cell.parse() == Ok(k))
    }
}

fn only(columns: &[usize], name: &str) -> Result<Option<usize>, Fault> {
    match *columns {
        [first, second, ..] => Err((
            format!("columns {} and {} both give {}", first + 1, second + 1, quote(name)),
            "rename one; --x, --y and --label also take a column's number",
        )),
        _ => Ok(columns.first().copied()),
    }
}
