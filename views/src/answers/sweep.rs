//! The sweep family.

use std::collections::HashMap;

use meshwright_geometry::Kind;
use serde_json::{Value, json};

use super::answer::{Answer, Row, amount, id};
use super::draw::{ANSWER, INPUT, Scene};
use super::figure::Figure;
use super::style::Style;
use crate::picture::{Colour, Ink, Xy};

pub const MEETING_RECORDS: Style = Style {
    rows: |answer| witnesses(answer, "id", &|witness| answer.record(0, id(witness))),
    ..MEETING_SETS
};

pub const COMPONENTS: Style = Style {
    rows: |answer| answer.by_record(0, &[["component", "component"]]),
    draw: |scene| {
        let mut classes = HashMap::new();
        for row in scene.rows {
            let (component, next) = (id(&row.fields["component"]), classes.len());
            let colour = *classes.entry(component).or_insert_with(|| {
                scene.canvas.legend.class(&component.to_string());
                Colour::class(next)
            });
            row.figure.draw(&mut scene.canvas, Ink::of(colour).weight(1.6));
            row.figure.places().into_iter().for_each(|end| scene.canvas.dot(end, Ink::of(colour)));
        }
    },
};

pub const SIMPLE_POLYGONS: Style = Style {
    rows: |answer| answer.by_label("polygons"),
    draw: |scene| scene.split("simple", false, ["not simple", "simple"]),
};

pub const INTERIOR_SIDES: Style = Style {
    rows: |answer| answer.by_record(0, &[["side", "side"]]),
    draw: |scene| {
        scene.input();
        for row in scene.rows {
            let [[x1, y1], [x2, y2]] = row.figure.places()[..] else { continue };
            let ([x, y], length) = (row.figure.centre(), (x2 - x1).hypot(y2 - y1));
            let sign = if row.fields["side"] == "left" { 1.0 } else { -1.0 };
            let reach = sign * (scene.canvas.pixels(22.0) / length).min(0.5);
            scene.canvas.arrow([x, y], [x - (y2 - y1) * reach, y + (x2 - x1) * reach], ANSWER.weight(1.1));
        }
        scene.key("to the inside");
    },
};

pub const MEETING_SETS: Style = Style {
    rows: |answer| {
        let (sets, labels) = (answer.sets(), answer.label_numbers());
        let set =
            |name: &Value| name.as_str().and_then(|name| labels.get(name)).map(|&label| sets[label].clone());
        witnesses(answer, "label", &|name| set(name).unwrap_or(Figure::Empty))
    },
    draw: |scene| {
        scene.input();
        scene.rows_in(ANSWER.weight(2.2), "two that meet");
    },
};

pub const MEETING_HULLS: Style = Style {
    draw: |scene| {
        scene.rows_in(ANSWER.weight(4.5), "two that meet");
        scene
            .rows
            .iter()
            .for_each(|row| row.figure.draw(&mut scene.canvas, Ink::of(Colour::PAPER).weight(3.0)));
        scene.input();
    },
    ..MEETING_SETS
};

pub const LOCATIONS: Style = Style {
    rows: |answer| answer.by_record(1, &[["label", "labels"]]),
    draw: |scene| {
        scene.input();
        let labels = scene.answer.label_numbers();
        for row in scene.rows {
            let label = row.fields["label"].as_str().and_then(|name| labels.get(name));
            let inside = label.map(|&label| Ink::of(Colour::class(label)).weight(2.2));
            row.figure.draw(&mut scene.canvas, inside.unwrap_or(Ink::of(Colour::FAINT)));
        }
        scene.canvas.legend.key(Colour::FAINT, "in none");
    },
};

pub const RAYS: Style =
    Style { rows: |answer| answer.by_record(0, &[["above", "above"], ["below", "below"]]), draw: rays };

pub const TRIANGLES: Style = Style {
    rows: |answer| {
        let row = |ids: &Value| {
            let fields = json!({"first": ids[0], "second": ids[1], "third": ids[2]});
            Row::new(Figure::polygon(answer.vertices(ids)), fields)
        };
        answer.list("triangles").iter().map(row).collect()
    },
    draw: |scene| {
        scene.rows_in(ANSWER.weight(0.7).fill(0.07), "triangles");
        if scene.answer.kind(0) == Kind::Rings {
            scene
                .answer
                .sets()
                .iter()
                .for_each(|set| set.draw(&mut scene.canvas, Ink::of(Colour::TEXT).fill(0.0)));
        }
        scene.records(0, Ink::of(Colour::TEXT));
    },
};

pub const LIGHT: Style = Style { rows: |answer| answer.chosen("visible"), draw: light };

/// A row for each of the two that meet, or one that says that none do.
fn witnesses(answer: &Answer, column: &str, figure: &dyn Fn(&Value) -> Figure) -> Vec<Row> {
    let row = |witness: &Value| {
        Row::new(figure(witness), json!({"intersect": answer.result["intersect"], column: witness}))
    };
    match answer.list("pair") {
        [] => vec![row(&Value::Null)],
        pair => pair.iter().map(row).collect(),
    }
}

/// The point at `x` of the line through two places; of an upright one, the end nearer to `y`.
fn point_at([x, y]: Xy, [x1, y1]: Xy, [x2, y2]: Xy) -> Xy {
    [x, if x1 == x2 { y.max(y1.min(y2)).min(y1.max(y2)) } else { y1 + (y2 - y1) * (x - x1) / (x2 - x1) }]
}

fn rays(scene: &mut Scene) {
    scene.input();
    let (answer, records) = (scene.answer, &scene.answer.input.files[0]);
    let vertex = |position: usize| answer.record(0, records.id_of(position)).centre();
    for row in scene.rows {
        for edge in ["above", "below"].into_iter().filter_map(|way| records.position_of(id(&row.fields[way])))
        {
            let Some(ring) = records.ring_of(edge) else { continue };
            let end = if edge + 1 == ring.records.end { ring.records.start } else { edge + 1 };
            let from = row.figure.centre();
            let to = point_at(from, vertex(edge), vertex(end));
            scene.canvas.line(&[from, to], ANSWER.weight(0.8));
        }
    }
    scene.records(0, Ink::of(Colour::class(0)));
    scene.key("rays from the vertices");
}

/// From below, the result's spans are lit. From a point, all is lit but the shadows of the visible segments.
fn light(scene: &mut Scene) {
    let (view, lit) = (scene.canvas.view, Ink::of(Colour::LIGHT).weight(0.0).fill(0.75));
    if let Some([x, y]) = scene.given_point() {
        scene.canvas.area(&[view.corners()], lit);
        let way = |[to_x, to_y]: Xy| (to_y - y).atan2(to_x - x);
        let far =
            |angle: f64| [x + 2.0 * view.diagonal() * angle.cos(), y + 2.0 * view.diagonal() * angle.sin()];
        for row in scene.rows {
            let [from, to] = row.figure.places()[..] else { continue };
            let between = (way(from).sin() + way(to).sin()).atan2(way(from).cos() + way(to).cos());
            let shadow = vec![from, to, far(way(to)), far(between), far(way(from))];
            scene.canvas.area(&[shadow], Ink::of(Colour::PAPER).weight(0.3).fill(1.0));
        }
    }
    for span in scene.answer.list("spans") {
        let [from, to] = scene.answer.record(0, id(&span[2])).places()[..] else { continue };
        let [left, right] = [0, 1].map(|end| [amount(&span[end]), view.0[1]]);
        scene.canvas.area(&[vec![left, right, point_at(right, from, to), point_at(left, from, to)]], lit);
    }
    scene.records(0, INPUT);
    scene.rows_in(ANSWER, "visible");
    scene.canvas.legend.key(Colour::INPUT, "hidden");
    scene.mark_given_point("the viewpoint");
}
