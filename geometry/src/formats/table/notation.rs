//! Whether a table's numbers have decimal points or decimal commas. `1,234` alone does not tell.

use super::body::Body;
use super::columns::Content;
use super::layout::Layout;
use crate::DecimalMark::{self, Comma, Point};
use crate::InputError;
use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::quote;
use crate::formats::Request;

pub(super) struct Notation {
    /// None in JSON, whose numbers have no groups.
    mark: Option<DecimalMark>,
    /// The number that showed the mark, and its line.
    witness: Option<(String, u32)>,
}

impl Notation {
    pub(super) const PLAIN: Self = Self { mark: None, witness: None };

    /// The stated mark, or else that of the first number that reads only one way.
    pub(super) fn find(layout: &Layout, request: &Request, draft: &mut Draft) -> Result<Self, InputError> {
        let Content::Numbers(columns, _) = &layout.columns.content else { return Ok(Self::PLAIN) };
        let stated = request.reading.options.decimal_mark;
        // Semicolons are the delimiter of places where 1.200 is a thousand and two hundred.
        let continental = layout.delimiter == b';';
        let has_commas = (layout.delimiter != b',' || layout.body.holds('"')) && layout.body.holds(',');
        if stated.is_some() || !(has_commas || (continental && layout.body.holds('.'))) {
            return Ok(Self { mark: stated.or(Some(Point)), witness: None });
        }
        let (mut body, mut scratch) = (Body::new(layout, request), Draft::new(draft.name()));
        let (mut doubtful_comma, mut doubtful_point) = (None, None);
        while let Some(line) = body.advance(&mut scratch)? {
            for cell in
                columns.iter().filter_map(|&at| body.cells.get(at)).filter(|cell| cell.contains([',', '.']))
            {
                let seen = || (quote(cell), line);
                match [Point, Comma].map(|mark| Decimal::parse_marked(cell, mark).is_ok()) {
                    [true, false] => return Ok(Self { mark: Some(Point), witness: Some(seen()) }),
                    [false, true] => return Ok(Self { mark: Some(Comma), witness: Some(seen()) }),
                    [true, true] if cell.contains(',') => {
                        doubtful_comma = doubtful_comma.or_else(|| Some(seen()))
                    }
                    [true, true] => doubtful_point = doubtful_point.or(Some(line)),
                    [false, false] => {}
                }
            }
        }
        if let Some((cell, line)) = doubtful_comma {
            return Err(draft.refuse(
                line,
                format!("{cell} is ambiguous: its comma may be a decimal comma or a thousands separator"),
                "pass --decimal comma if it marks the fraction, or --decimal point if it groups thousands",
            ));
        }
        if let Some(line) = doubtful_point.filter(|_| continental) {
            draft.remark(
                line,
                "points are read as decimal points; if they group thousands, pass --decimal comma",
            );
        }
        Ok(Self { mark: Some(Point), witness: None })
    }

    pub(super) fn number(&self, cell: &str, line: u32, draft: &mut Draft) -> Result<Decimal, InputError> {
        let Some(mark) = self.mark else { return draft.number(line, cell) };
        let (other, group) = if mark == Point { (Comma, ',') } else { (Point, '.') };
        let reads_otherwise = || cell.contains(group) && Decimal::parse_marked(cell, other).is_ok();
        match (Decimal::parse_marked(cell, mark), &self.witness) {
            (Ok(number), Some(_)) if reads_otherwise() => {
                draft.remark(
                    line,
                    "a mark is taken to group thousands, since other numbers have the other one",
                );
                Ok(number)
            }
            (Ok(number), _) => Ok(number),
            (Err(_), Some((witness, seen))) if reads_otherwise() => Err(draft.refuse(
                line,
                format!("{} has another decimal mark than {witness} on line {seen}", quote(cell)),
                "use one decimal mark throughout",
            )),
            (Err(fault), _) => Err(fault.at(draft.place(line), cell)),
        }
    }
}
