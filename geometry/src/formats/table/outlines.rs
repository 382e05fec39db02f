//! Polygons as lists of vertices in order, one to a label.

use crate::draft::Draft;
use crate::error::quote;
use crate::formats::geometries::{self, Part, Vertex, is_closed};
use crate::{InputError, Kind};

/// Each label's vertices so far.
#[derive(Default)]
pub(super) struct Outlines(Vec<Vec<Vertex>>);

impl Outlines {
    pub(super) fn add(&mut self, label: Option<u32>, vertex: Vertex) {
        let label = label.unwrap_or(0) as usize;
        self.0.resize_with(self.0.len().max(label + 1), Vec::new);
        self.0[label].push(vertex);
    }

    /// Adds the records. Their ids follow the rows, even where those of several labels are interleaved.
    pub(super) fn write(self, kind: Kind, draft: &mut Draft) -> Result<(), InputError> {
        if self.0.is_empty() {
            return Ok(());
        }
        if draft.records.label_names.is_empty() {
            draft.label("0", 0);
        }
        let lines = || self.0.iter().flatten().map(|vertex| vertex.line);
        draft.is_reordered = !lines().is_sorted() || draft.skipped.first_fault().is_some();
        let last_line = lines().max().unwrap_or(0);
        for (vertices, label) in self.0.into_iter().zip(0..) {
            let (line, rings) = (vertices[0].line, rings(vertices));
            for end in rings.iter().filter(|ring| is_closed(ring)).map(|ring| ring[ring.len() - 1].line) {
                if end != last_line {
                    draft.remark(
                        end,
                        "a ring's closing vertex takes no id, so later ids are less than their rows' numbers",
                    );
                }
            }
            let parts = polygons(rings);
            match parts.iter().find_map(|part| part.fault(kind, draft)) {
                None => geometries::write(draft, kind, parts, Some(label))?,
                Some(fault) => {
                    let name = format!("polygon {}", quote(&draft.records.label_names[label as usize]));
                    let count = parts.iter().map(|part| part.record_count(kind)).sum();
                    draft.skip(fault.within(&name), line, count, || name)?;
                }
            }
        }
        Ok(())
    }
}

/// The vertices as one ring, unless they are several that each end where they start.
fn rings(mut vertices: Vec<Vertex>) -> Vec<Vec<Vertex>> {
    let mut starts = vec![0];
    for (at, vertex) in vertices.iter().enumerate() {
        let start = starts[starts.len() - 1];
        if at > start + 2 && vertex.is_at(&vertices[start]) {
            starts.push(at + 1);
        }
    }
    if starts.pop() != Some(vertices.len()) {
        return vec![vertices];
    }
    let mut rings: Vec<_> = starts.iter().rev().map(|&start| vertices.split_off(start)).collect();
    rings.reverse();
    rings
}

/// A ring counts as a hole of the outer ring before it if it lies within that one's bounds. An island in a bay
/// does too, which does no harm: the inside of a table's polygon goes by the even-odd rule.
fn polygons(rings: Vec<Vec<Vertex>>) -> Vec<Part> {
    let bounds = |ring: &[Vertex]| {
        let (xs, ys) = (|| ring.iter().map(|vertex| &vertex.x), || ring.iter().map(|vertex| &vertex.y));
        [(xs().min().cloned(), xs().max().cloned()), (ys().min().cloned(), ys().max().cloned())]
    };
    let (mut parts, mut outer) = (Vec::new(), bounds(&[]));
    for ring in rings {
        let own = bounds(&ring);
        let is_within = own.iter().zip(&outer).all(|(own, outer)| own.0 >= outer.0 && own.1 <= outer.1);
        match parts.last_mut() {
            Some(Part::Polygon(rings)) if is_within => rings.push(ring),
            _ => {
                outer = own;
                parts.push(Part::Polygon(vec![ring]));
            }
        }
    }
    parts
}
