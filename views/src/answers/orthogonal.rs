//! The orthogonal family.

use serde_json::json;

use super::answer::{Answer, Row, amount};
use super::draw::{ANSWER, FAINT, INPUT, Scene};
use super::figure::Figure;
use super::style::Style;
use crate::picture::{Colour, Ink, brief};

pub const STAIRCASE: Style = Style { rows: |answer| answer.chosen("maxima"), draw: maxima };

pub const DOMINANCE_COUNTS: Style = Style {
    rows: |answer| answer.by_record(answer.input.files.len() - 1, &[["count", "counts"]]),
    draw: |scene| {
        scene.records(0, FAINT);
        scene.shade("count", "points below and to the left");
    },
};

pub const RANGE_COUNTS: Style = Style {
    rows: |answer| with_points(answer, answer.by_record(0, &[["points_in", "points_in"]]), "rects_over"),
    draw: |scene| {
        scene.shade("points_in", "points inside");
        covered_points(scene, "rects_over");
    },
};

pub const OVERLAPS: Style = Style {
    rows: |answer| answer.by_record(0, &[["overlaps", "overlaps"]]),
    draw: |scene| scene.split("overlaps", true, ["meets another", "alone"]),
};

pub const UNION: Style = Style {
    rows: |answer| answer.one_row(Figure::Empty, &["area"]),
    draw: |scene| {
        // Outlines first, so that the insides cover all but that of the union.
        scene.records(0, ANSWER.weight(3.0));
        scene.records(0, Ink::of(Colour::LIGHT).weight(0.0).fill(1.0));
        scene.records(0, INPUT.weight(0.4).fill(0.0));
        scene.canvas.legend.key(Colour::LIGHT, "union");
    },
};

pub const POLYGON_AREAS: Style = Style {
    rows: |answer| {
        let mut rows = answer.by_label("polygons");
        rows.iter_mut()
            .for_each(|row| row.fields.extend([("union_area".into(), answer.result["area"].clone())]));
        rows
    },
    draw: |scene| scene.shade("unique_area", "area that it alone covers"),
};

pub const POLYGON_COUNTS: Style = Style {
    rows: |answer| {
        let (records, sets) = (&answer.input.files[0], answer.sets());
        let row = |(label, count): (Option<usize>, _)| {
            Some(Row::new(
                sets[label?].clone(),
                json!({"label": records.label_name(label?), "points_in": count}),
            ))
        };
        let rows = records.file_labels().zip(answer.list("points_in")).filter_map(row);
        with_points(answer, rows.collect(), "polygons_over")
    },
    draw: |scene| {
        scene.shade("points_in", "points inside");
        covered_points(scene, "polygons_over");
    },
};

/// `rows`, and then one for each point of the second file.
fn with_points(answer: &Answer, mut rows: Vec<Row>, list: &str) -> Vec<Row> {
    rows.extend(answer.by_record(1, &[[list, list]]));
    rows
}

/// A point's dot grows with the number of shapes over it.
fn covered_points(scene: &mut Scene, field: &str) {
    for row in scene.rows {
        let Some(count) = row.fields.get(field).map(amount) else { continue };
        let ink = if count == 0.0 { FAINT } else { ANSWER.weight(count.min(4.0)) };
        row.figure.draw(&mut scene.canvas, ink);
        if count > 1.0 {
            scene.canvas.note(row.figure.centre(), 13.0, &format!("×{}", brief(count)));
        }
    }
    scene.canvas.legend.key(Colour::ANSWER, "covered");
    scene.canvas.legend.key(Colour::FAINT, "not covered");
}

fn maxima(scene: &mut Scene) {
    let is_planar = scene.answer.input.files[0].width() == 2;
    if is_planar {
        let mut steps: Vec<_> = scene.rows.iter().map(|row| row.figure.centre()).collect();
        steps.sort_by(|one, other| one[0].total_cmp(&other[0]).then(other[1].total_cmp(&one[1])));
        let [mut left, floor] = scene.canvas.view.0.map(|edge| edge - scene.canvas.pixels(9.0));
        let mut stairs = vec![[left, floor]];
        for [x, y] in steps {
            stairs.extend([[left, y], [x, y]]);
            left = x;
        }
        stairs.push([left, floor]);
        scene.canvas.area(&[stairs], ANSWER.weight(1.0).fill(0.07));
    }
    scene.records(0, INPUT);
    scene.rows(if is_planar { "maxima" } else { "maxima, seen in x and y alone" });
}
