//! The proximity family.

use serde_json::{Value, json};

use super::answer::{Answer, Row, amount, id};
use super::convex::over_input;
use super::draw::{ANSWER, INPUT, Scene};
use super::figure::Figure;
use super::style::Style;
use crate::picture::{Colour, Ink, brief};

pub const NEAREST_POINT: Style = Style {
    rows: |answer| answer.one_row(answer.record(0, id(&answer.result["id"])), &["id", "distance"]),
    draw: |scene| {
        if let Some(from) = scene.given_point() {
            let radius = amount(&scene.answer.result["distance"]);
            scene.canvas.disc(from, radius, Ink::of(Colour::SECOND).weight(0.7).fill(0.08).dashed());
            scene.canvas.arrow(from, scene.rows[0].figure.centre(), ANSWER);
        }
        over_input(scene, "nearest");
        scene.mark_given_point("the given point");
    },
};

pub const NEAREST_RECORDS: Style = Style {
    rows: |answer| answer.by_record(0, &[["nearest", "nearest"], ["distance", "distance"]]),
    draw: |scene| {
        scene.input();
        for row in scene.rows {
            let nearest = scene.answer.record(0, id(&row.fields["nearest"]));
            scene.canvas.arrow(row.figure.centre(), nearest.centre(), ANSWER.weight(1.1));
        }
        scene.key("to the nearest");
    },
};

pub const CLOSEST_PAIR: Style = Style {
    rows: |answer| answer.pair_row(),
    draw: |scene| {
        over_input(scene, "closest pair");
        let radius = scene.canvas.pixels(16.0) + amount(&scene.answer.result["distance"]) / 2.0;
        scene.canvas.disc(scene.rows[0].figure.centre(), radius, ANSWER.weight(1.0).fill(0.08));
    },
};

pub const NEAREST_SETS: Style = Style { rows: |answer| answer.by_label("sets"), draw: nearest_sets };

pub const TREE: Style = Style {
    rows: edges,
    draw: |scene| {
        scene.rows_in(ANSWER.weight(1.4), "tree");
        scene.records(0, INPUT);
    },
};

fn edges(answer: &Answer) -> Vec<Row> {
    let row = |edge: &Value| {
        Row::new(Figure::line(answer.vertices(edge)), json!({"first": edge[0], "second": edge[1]}))
    };
    answer.list("edges").iter().map(row).collect()
}

/// The result names no nearest points, so an arrow goes from middle to middle.
fn nearest_sets(scene: &mut Scene) {
    scene.input();
    let labels = scene.answer.label_numbers();
    let centres: Vec<_> = scene.rows.iter().map(|row| row.figure.middle()).collect();
    for (row, &from) in scene.rows.iter().zip(&centres) {
        let nearest = row.fields["nearest"].as_str().and_then(|name| centres.get(*labels.get(name)?));
        if let Some(&to) = nearest {
            scene.canvas.arrow(from, to, ANSWER.weight(1.2));
            let middle = [0, 1].map(|k| from[k].midpoint(to[k]));
            scene.canvas.note(middle, 0.0, &brief(amount(&row.fields["distance"])));
        }
    }
    scene.canvas.legend.key(Colour::ANSWER, "to the nearest, with the gap between them");
}
