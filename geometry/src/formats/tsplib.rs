//! The nodes of a TSPLIB file (Reinelt 1991), as plane coordinates whatever its edge weights are.

use super::{Request, is_comment, trim};
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::{InputError, Kind, Labels};

const NODES: &str = "NODE_COORD_SECTION";
/// Where a file that lists its distances keeps coordinates for drawing.
const DISPLAY: &str = "DISPLAY_DATA_SECTION";

fn keyword(line: &str) -> (&str, &str) {
    let end = memchr::memchr3(b':', b' ', b'\t', line.as_bytes());
    let (key, value) = line.split_at(end.unwrap_or(line.len()));
    (trim(key), trim(trim(value).trim_start_matches(':')))
}

/// Whether only a TSPLIB file would have this line.
pub(super) fn is_own_line(line: &str) -> bool {
    [NODES, DISPLAY, "EDGE_WEIGHT_TYPE", "TOUR_SECTION"]
        .iter()
        .any(|key| keyword(line).0.eq_ignore_ascii_case(key))
}

pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let refuse = |message: &str, help: &str| Err(InputError::new(draft.name(), message, help));
    if !matches!(request.kind, Kind::Points | Kind::PointsUpTo4D | Kind::ConvexPolygons) {
        let message = format!("TSPLIB holds points, but this problem takes {}", request.kind.name());
        return refuse(&message, "give a table, WKT or GeoJSON");
    }
    if request.flag("label").is_some()
        || (request.labels == Labels::Required && request.kind != Kind::ConvexPolygons)
    {
        return refuse(
            "TSPLIB has no labels",
            "for labelled points give a table with the columns x, y, label",
        );
    }
    let lines =
        || (1..).zip(text.lines().map(trim)).filter(|(_, line)| !line.is_empty() && !is_comment(line));
    let has = |section: &&str| lines().any(|(_, line)| keyword(line).0.eq_ignore_ascii_case(section));
    let Some(wanted) = [NODES, DISPLAY].into_iter().find(has) else {
        return refuse(
            &format!("has no {NODES}"),
            "give an instance with coordinates, not distances or a tour",
        );
    };

    let (mut reading, mut ended, mut dimension, mut fields_before) = (false, false, None, None);
    let mut nodes = 0;
    for (number, line) in lines() {
        if ended {
            return Err(draft.refuse(
                number,
                format!("{} follows EOF", quote(line)),
                "keep one instance in a file",
            ));
        }
        if line.starts_with(|first: char| first.is_ascii_alphabetic()) {
            let (key, value) = keyword(line);
            let key = key.to_ascii_uppercase();
            ended = key == "EOF";
            if key == "DIMENSION" {
                dimension = Some((number, value));
            }
            if ended || key.ends_with("_SECTION") {
                reading = key == wanted;
                continue;
            }
        }
        if reading {
            let fields: Vec<_> = line.split_whitespace().take(5).collect();
            let is_node =
                fields[0].bytes().all(|byte| byte.is_ascii_digit()) && (3..=4).contains(&fields.len());
            if !is_node || *fields_before.get_or_insert(fields.len()) != fields.len() {
                let help = "a node is its number, then x and y, then z if every node has one";
                return Err(draft.refuse(number, format!("{} is not a node", quote(line)), help));
            }
            let values: Result<Vec<_>, _> =
                fields[1..].iter().map(|field| draft.number(number, field)).collect();
            let width = if request.kind == Kind::PointsUpTo4D { 3 } else { 2 };
            match values {
                Ok(values) => draft.push(number, values.into_iter().take(width), None)?,
                Err(fault) => draft.skip(fault, number, 1, || format!("line {number}"))?,
            }
            nodes += 1;
        }
    }
    match dimension {
        Some((line, stated)) if stated.parse() != Ok(nodes) => Err(draft.refuse(
            line,
            format!("DIMENSION is {}, but the file has {}", quote(stated), counted(nodes, "node")),
            "the file may be cut off; if it is whole, fix DIMENSION",
        )),
        _ => Ok(()),
    }
}
