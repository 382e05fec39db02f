//! Well-known text (OGC Simple Features), with PostGIS's `SRID=` prefix.

use super::geometries::{Geometries, Geometry, Part, Vertex, too_deep};
use super::{Request, is_blank, is_comment, is_missing};
use crate::decimal::LONGEST;
use crate::draft::Draft;
use crate::error::quote;
use crate::{InputError, limits};

#[derive(Clone, Copy)]
enum Type {
    Point,
    Line,
    Ring,
    Polygon,
    MultiPoint,
    MultiLine,
    MultiPolygon,
    Collection,
    Curved,
}

const TYPES: [(&str, Type); 16] = [
    ("POINT", Type::Point),
    ("LINESTRING", Type::Line),
    ("LINEARRING", Type::Ring),
    ("POLYGON", Type::Polygon),
    ("TRIANGLE", Type::Polygon),
    ("MULTIPOINT", Type::MultiPoint),
    ("MULTILINESTRING", Type::MultiLine),
    ("MULTIPOLYGON", Type::MultiPolygon),
    ("TIN", Type::MultiPolygon),
    ("POLYHEDRALSURFACE", Type::MultiPolygon),
    ("GEOMETRYCOLLECTION", Type::Collection),
    ("CIRCULARSTRING", Type::Curved),
    ("COMPOUNDCURVE", Type::Curved),
    ("CURVEPOLYGON", Type::Curved),
    ("MULTICURVE", Type::Curved),
    ("MULTISURFACE", Type::Curved),
];

/// Whether `text` opens as a geometry does. A column called `point` does not.
pub(super) fn starts(text: &str) -> bool {
    let mut tokens = Tokens { rest: text, line: 1 };
    tokens.tag().is_some() && (tokens.take("(") || tokens.take("EMPTY"))
}

/// Whether other cells follow the geometry on the first line of `text`, as in a table without a header.
pub(super) fn starts_row(text: &str) -> bool {
    let line = text.lines().next().unwrap_or("");
    let after = line.rsplit_once(')').map_or("", |(_, after)| after).trim_start_matches(' ');
    let cells = after.strip_prefix([',', ';', '|', '\t']).unwrap_or("").trim();
    !cells.is_empty()
        && !is_comment(cells)
        && Tokens { rest: cells, line: 1 }.tag().is_none()
        && !cells.contains('(')
        && memchr::memchr_iter(b'(', line.as_bytes()).count()
            == memchr::memchr_iter(b')', line.as_bytes()).count()
}

/// Reads a file of geometries.
pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    if let Some(name) = request.flag("label") {
        let message = format!("plain WKT has no property {}", quote(name));
        return Err(InputError::new(
            draft.name(),
            message,
            "leave out --label, or use a table with a WKT column",
        ));
    }
    let (mut tokens, mut geometries) = (Tokens { rest: text, line: 1 }, Geometries::new(request));
    while !tokens.peek().is_empty() {
        let line = tokens.line;
        let geometry = Parser::read(&mut tokens, draft).unwrap_or_else(|fault| {
            tokens.skip_to_geometry_after(line);
            Geometry::unreadable(fault)
        });
        geometries.add(draft, line, geometry, None)?;
        let _ = tokens.take(";") || tokens.take(",");
    }
    Ok(())
}

/// Reads the geometry in a table's cell.
pub(super) fn parse_cell(text: &str, line: u32, draft: &Draft) -> Result<Geometry, InputError> {
    let mut tokens = Tokens { rest: text, line };
    let geometry = Parser::read(&mut tokens, draft)?;
    if tokens.peek().is_empty() { Ok(geometry) } else { Err(tokens.expected("the end of the cell", draft)) }
}

#[derive(Clone)]
struct Tokens<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Tokens<'a> {
    /// The next word or sign, or nothing at the end. `line` becomes its line.
    fn peek(&mut self) -> &'a str {
        loop {
            let token = self.rest.trim_start_matches(is_blank);
            if token.is_empty() {
                return "";
            }
            let blanks = &self.rest.as_bytes()[..self.rest.len() - token.len()];
            self.line += blanks.iter().filter(|&&byte| byte == b'\n').count() as u32;
            if is_comment(token) {
                self.rest = &token[token.find('\n').unwrap_or(token.len())..];
                continue;
            }
            self.rest = token;
            let token = &token[..token.floor_char_boundary(LONGEST)];
            let end = token.find(|next| matches!(next, '(' | ')' | ',' | ';' | '=' | '"') || is_blank(next));
            return &token[..end.unwrap_or(token.len()).max(1)];
        }
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    fn take(&mut self, word: &str) -> bool {
        self.peek().eq_ignore_ascii_case(word) && !self.next().is_empty()
    }

    /// Moves to the next line after `line` that starts with a geometry, or to the end.
    fn skip_to_geometry_after(&mut self, line: u32) {
        let opens = |rest: &str| {
            rest.starts_with(|first: char| first == '"' || first.is_ascii_alphabetic())
                && starts(rest.lines().next().unwrap_or("").trim_start_matches('"'))
        };
        while !(self.rest.is_empty() || self.line > line && opens(self.rest)) {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            self.line += 1;
        }
    }

    /// Takes what comes before a geometry's bracket: its type, and whether a third number is M, not Z.
    fn tag(&mut self) -> Option<(Type, bool)> {
        if self.take("SRID") && !(self.take("=") && !self.next().is_empty() && self.take(";")) {
            return None;
        }
        let word = self.peek();
        let (kind, joined) = TYPES.iter().find_map(|(name, kind)| {
            let (start, suffix) = word.split_at_checked(name.len())?;
            let known = ["", "Z", "M", "ZM"].into_iter().find(|known| known.eq_ignore_ascii_case(suffix))?;
            start.eq_ignore_ascii_case(name).then_some((*kind, known))
        })?;
        self.next();
        let apart = ["Z", "M", "ZM"].into_iter().find(|suffix| self.take(suffix));
        Some((kind, apart.unwrap_or(joined) == "M"))
    }

    fn expected(&mut self, what: &str, draft: &Draft) -> InputError {
        let found = match self.peek() {
            "" => "the text ends".into(),
            token => format!("found {}", quote(token)),
        };
        let help = "WKT looks like POLYGON ((0 0, 4 0, 0 4, 0 0)), with a point in any decimal";
        draft.refuse(self.line, format!("expected {what}, but {found}"), help)
    }
}

struct Parser<'a, 'text> {
    tokens: &'a mut Tokens<'text>,
    draft: &'a Draft,
    measured: bool,
    /// The numbers in each vertex of this geometry, once one is read.
    dimensions: Option<usize>,
    read: Geometry,
}

impl<'a, 'text> Parser<'a, 'text> {
    /// A column of WKT that is saved by itself has quotes round some geometries, and words for null ones.
    fn read(tokens: &'a mut Tokens<'text>, draft: &'a Draft) -> Result<Geometry, InputError> {
        let is_quoted = tokens.take("\"");
        let mut parser = Self { tokens, draft, measured: false, dimensions: None, read: Geometry::default() };
        match parser.tokens.peek() {
            "\"" if is_quoted => {}
            word if is_missing(word) => _ = parser.tokens.next(),
            _ => parser.geometry(0)?,
        }
        if is_quoted {
            parser.expect("\"", "the closing quote")?;
        }
        Ok(parser.read)
    }

    fn geometry(&mut self, depth: usize) -> Result<(), InputError> {
        let Some((kind, measured)) = self.tokens.tag() else {
            return Err(self.tokens.expected("a geometry such as POINT or POLYGON", self.draft));
        };
        (self.measured, self.dimensions) = (measured, None);
        match kind {
            Type::Point => self.point(),
            Type::Line => self.line(),
            Type::Ring => self.list(Self::vertex).map(|ring| self.read.parts.push(Part::Polygon(vec![ring]))),
            Type::Polygon => self.polygon(),
            Type::MultiPoint => self.list(Self::member_point).map(drop),
            Type::MultiLine => self.list(Self::line).map(drop),
            Type::MultiPolygon => self.list(Self::polygon).map(drop),
            Type::Collection if depth == limits::NESTING => Err(too_deep(self.draft, self.tokens.line)),
            Type::Collection => self.list(|parser| parser.geometry(depth + 1)).map(drop),
            Type::Curved => Err(self.draft.refuse(
                self.tokens.line,
                "a curved geometry",
                "turn its arcs into straight edges",
            )),
        }
    }

    fn expect(&mut self, sign: &str, what: &str) -> Result<(), InputError> {
        if self.tokens.take(sign) { Ok(()) } else { Err(self.tokens.expected(what, self.draft)) }
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, InputError>) -> Result<Vec<T>, InputError> {
        if self.tokens.take("EMPTY") {
            return Ok(Vec::new());
        }
        self.expect("(", "`(`")?;
        let mut items = vec![item(self)?];
        while self.tokens.take(",") {
            items.push(item(self)?);
        }
        self.expect(")", "`,` or `)`").map(|()| items)
    }

    fn point(&mut self) -> Result<(), InputError> {
        if self.tokens.take("EMPTY") {
            return Ok(());
        }
        self.expect("(", "`(`")?;
        self.vertex().map(|vertex| self.read.parts.push(Part::Point(vertex)))?;
        self.expect(")", "`)`")
    }

    /// The points of a multipoint may go without their brackets.
    fn member_point(&mut self) -> Result<(), InputError> {
        match self.tokens.peek() {
            token if token == "(" || token.eq_ignore_ascii_case("EMPTY") => self.point(),
            _ => self.vertex().map(|vertex| self.read.parts.push(Part::Point(vertex))),
        }
    }

    fn line(&mut self) -> Result<(), InputError> {
        self.list(Self::vertex).map(|vertices| self.read.parts.push(Part::Line(vertices)))
    }

    fn polygon(&mut self) -> Result<(), InputError> {
        self.list(|parser| parser.list(Self::vertex)).map(|rings| self.read.parts.push(Part::Polygon(rings)))
    }

    fn word(&mut self) -> Option<&'text str> {
        let token = self.tokens.peek();
        // A geometry that is cut off must not swallow the next.
        if token.starts_with(|first: char| first.is_ascii_alphabetic()) && self.tokens.clone().tag().is_some()
        {
            return None;
        }
        self.tokens.rest =
            self.tokens.rest.strip_prefix(token).filter(|_| !matches!(token, "" | "(" | ")" | "," | "\""))?;
        Some(token)
    }

    fn vertex(&mut self) -> Result<Vertex, InputError> {
        let mut number = || match self.word() {
            Some(word) => Ok((self.read.number(word, self.tokens.line, self.draft), self.tokens.line)),
            None => Err(self.tokens.expected("a number", self.draft)),
        };
        let ((x, line), (y, _)) = (number()?, number()?);
        let (mut z, mut count) = (None, 2);
        while count < 4
            && let Some(word) = self.word()
        {
            // Tools write NaN for a height or measure that is not known.
            let value = (!word.eq_ignore_ascii_case("NaN")).then(|| self.read.number(word, line, self.draft));
            z = z.or(value.filter(|_| count == 2 && !self.measured));
            count += 1;
        }
        // Else a lost comma would turn the next vertex into Z and M.
        let before = *self.dimensions.get_or_insert(count);
        if before != count {
            let message = format!("a vertex has {count} numbers, and those before it {before}");
            return Err(self.draft.refuse(line, message, "look for a missing comma"));
        }
        Ok(Vertex { x, y, z, line })
    }
}
