//! The convex family.

use meshwright_geometry::Number;
use serde_json::{Value, json};

use super::answer::{Answer, Row, amount, id, items, spots};
use super::draw::{ANSWER, FAINT, GUIDE, INPUT, Scene};
use super::figure::Figure;
use super::style::Style;
use crate::picture::{Bounds, Colour, Ink, Xy};

pub const SORTED_PATH: Style = Style {
    rows: |answer| {
        let row = |(rank, of)| Row::new(answer.record(0, id(of)), json!({"rank": rank, "id": of}));
        answer.list("order").iter().enumerate().map(row).collect()
    },
    draw: |scene| {
        let path: Vec<_> = scene.rows.iter().map(|row| row.figure.centre()).collect();
        path.windows(2).for_each(|step| scene.canvas.line(step, FAINT.weight(0.6)));
        scene.shade("rank", "rank");
    },
};

pub const HULLS: Style = Style {
    rows: |answer| {
        let row = |hull: &Value| {
            let ids: Vec<_> = items(&hull["vertices"]).iter().map(Value::to_string).collect();
            let fields = match hull.get("area") {
                Some(area) => json!({
                    "label": hull["label"], "area": area, "perimeter": hull["perimeter"],
                    "centroid_x": hull["centroid"][0], "centroid_y": hull["centroid"][1], "vertices": ids.join(" "),
                }),
                None => json!({"label": hull["label"], "vertices": ids.join(" ")}),
            };
            Row::new(Figure::polygon(answer.vertices(&hull["vertices"])), fields)
        };
        answer.list("hulls").iter().map(row).collect()
    },
    draw: |scene| {
        enclosures(scene, "hull");
        if scene.canvas.is_crowded() {
            let answer = scene.answer;
            let corners = answer.list("hulls").iter().flat_map(|hull| items(&hull["vertices"])).map(id);
            scene.canvas.ids(corners.map(|id| (id, answer.record(0, id).centre())));
        }
    },
};

pub const BOXES: Style = Style {
    rows: |answer| {
        let row = |found: &Value| {
            let fields = json!({"label": found["label"], "area": found["area"]});
            Row::new(Figure::polygon(spots(items(&found["corners"]))), fields)
        };
        answer.list("boxes").iter().map(row).collect()
    },
    draw: |scene| enclosures(scene, "smallest rectangle"),
};

pub const FARTHEST_PAIR: Style =
    Style { rows: |answer| answer.pair_row(), draw: |scene| over_input(scene, "farthest pair") };

pub const SEPARATING_LINE: Style = Style {
    rows: separating_line,
    draw: |scene| {
        scene.input();
        scene.canvas.endless_line([0, 1, 2].map(|k| amount(&scene.answer.result["line"][k])), ANSWER);
        scene.key("separating line");
    },
};

pub const TANGENTS: Style = Style {
    rows: |answer| {
        let row = |kind: &str, pair: &Value| {
            let fields = json!({"kind": kind, "first": pair[0], "second": pair[1]});
            Row::new(Figure::line(answer.vertices(pair)), fields)
        };
        let both = |kind| answer.list(kind).iter().map(move |pair| row(kind, pair));
        both("outer").chain(both("inner")).collect()
    },
    draw: |scene| {
        scene.input();
        for row in scene.rows {
            let ink = Ink::of(if row.fields["kind"] == "outer" { Colour::ANSWER } else { Colour::TEXT });
            if let [[x1, y1], [x2, y2]] = row.figure.places()[..] {
                let [a, b] = [y2 - y1, x1 - x2];
                scene.canvas.endless_line([a, b, a * x1 + b * y1], ink.weight(0.6).dashed());
            }
            row.figure.draw(&mut scene.canvas, ink.weight(1.6));
            row.figure.places().into_iter().for_each(|place| scene.canvas.dot(place, ink.weight(1.6)));
        }
        scene.key("outer tangents");
        scene.canvas.legend.key(Colour::TEXT, "inner tangents");
    },
};

pub const SHORTEST_WAY: Style = Style {
    rows: |answer| answer.one_row(Figure::line(spots(answer.list("points"))), &["distance"]),
    draw: |scene| over_input(scene, "shortest way across"),
};

pub const CHORD: Style = Style {
    rows: |answer| {
        let ends = answer.list("points");
        vec![Row::new(Figure::line(spots(ends)), json!({"points": ends.len()}))]
    },
    draw: |scene| {
        if let Some(&[a, b, c]) = scene.answer.parameter().as_deref() {
            scene.canvas.endless_line([a, b, c], INPUT.dashed());
            scene.canvas.legend.key(Colour::INPUT, "the line");
        }
        over_input(scene, "overlap");
    },
};

pub const FEASIBLE_REGION: Style = Style {
    rows: region,
    draw: |scene| {
        half_planes(scene);
        scene.rows_in(ANSWER.fill(0.0), "boundary");
        scene.corners(ANSWER);
    },
};

pub const OPTIMUM: Style = Style {
    rows: |answer| {
        answer
            .one_row(Figure::line(spots(std::slice::from_ref(&answer.result["point"]))), &["status", "value"])
    },
    draw: |scene| {
        half_planes(scene);
        let ([p, q], optimum) = (scene.given_point().unwrap_or_default(), scene.rows[0].figure.places());
        let [x, y] = optimum.first().copied().unwrap_or(scene.canvas.view.centre());
        let reach = scene.canvas.pixels(70.0) / p.hypot(q);
        scene.canvas.endless_line([p, q, amount(&scene.answer.result["value"])], GUIDE);
        scene.canvas.arrow([x, y], [x + p * reach, y + q * reach], Ink::of(Colour::TEXT).weight(1.4));
        scene.canvas.legend.key(Colour::TEXT, "objective");
        scene.rows_in(ANSWER.weight(3.0), "optimum");
    },
};

pub const COMMON_REGION: Style = Style {
    rows: region,
    draw: |scene| {
        scene.input();
        scene.rows_in(ANSWER.fill(0.3), "common region");
    },
};

pub fn over_input(scene: &mut Scene, meaning: &str) {
    scene.input();
    scene.rows(meaning);
}

/// A figure around each label's points.
fn enclosures(scene: &mut Scene, meaning: &str) {
    if scene.rows.len() == 1 {
        scene.records(0, INPUT);
        scene.rows_in(ANSWER.fill(0.08), meaning);
        return scene.corners(ANSWER);
    }
    for (label, row) in scene.rows.iter().enumerate() {
        let ink = Ink::of(Colour::class(label)).weight(1.6);
        row.figure.draw(&mut scene.canvas, ink);
        row.figure.places().into_iter().for_each(|corner| scene.canvas.dot(corner, ink.weight(2.2)));
    }
    scene.input();
}

fn region(answer: &Answer) -> Vec<Row> {
    let outline = if answer.result["status"] == "bounded" { Figure::polygon } else { Figure::line };
    answer.one_row(outline(spots(answer.list("vertices"))), &["status", "area"])
}

/// Its geometry is the stretch beside the points, to a double's precision.
fn separating_line(answer: &Answer) -> Vec<Row> {
    let line = &answer.result["line"];
    let [a, b, c] = [0, 1, 2].map(|k| amount(&line[k]));
    let bounds = Bounds::of(answer.records(0).map(|point| point.centre()));
    let ([x, y], reach) = (foot(bounds.centre(), [a, b, c]), bounds.diagonal() / 2.0 / a.hypot(b));
    let end = |by: f64| Some([Number::from_f64(x - b * by)?, Number::from_f64(y + a * by)?]);
    let fields = json!({"separable": answer.result["separable"], "a": line[0], "b": line[1], "c": line[2]});
    vec![Row::new(Figure::line([-reach, reach].into_iter().filter_map(end).collect()), fields)]
}

/// The point of a line that is nearest to a place.
fn foot([x, y]: Xy, [a, b, c]: [f64; 3]) -> Xy {
    let off = (c - a * x - b * y) / (a * a + b * b);
    [x + a * off, y + b * off]
}

fn boundaries(answer: &Answer) -> Vec<[f64; 3]> {
    answer.input.files[0].rows().map(|row| [0, 1, 2].map(|k| row[k] as f64)).collect()
}

/// Half-planes have no bounds of their own: those of a region, or else enough to show most boundaries.
pub fn bounds_for_half_planes(answer: &Answer, corners: Vec<Xy>) -> Bounds {
    if answer.result["status"] == "bounded" && corners.len() > 1 {
        return Bounds::of(corners);
    }
    let centre = if corners.is_empty() { [0.0; 2] } else { Bounds::of(corners.clone()).centre() };
    let mut feet: Vec<_> = boundaries(answer).into_iter().map(|line| foot(centre, line)).collect();
    let away = |place: &Xy| Bounds(centre, *place).diagonal();
    feet.sort_by(|one, other| away(one).total_cmp(&away(other)));
    feet.truncate(feet.len() - feet.len() / 10);
    let near = Bounds::of(feet.into_iter().chain(corners));
    // A region that ends not far beyond is shown whole.
    let reach = 2.0 * near.diagonal();
    let region = region_within(answer, Bounds(centre.map(|at| at - reach), centre.map(|at| at + reach)));
    let ends = region.len() > 2 && region.iter().all(|corner| away(corner) < 0.99 * reach);
    if ends { Bounds::of(region) } else { near }
}

/// What the half-planes leave of `bounds`, to a double's precision.
fn region_within(answer: &Answer, bounds: Bounds) -> Vec<Xy> {
    boundaries(answer).into_iter().fold(bounds.corners(), |left, [a, b, c]| {
        let mut kept = Vec::new();
        for (&from, &to) in left.iter().zip(left.iter().cycle().skip(1)) {
            let [start, end] = [from, to].map(|[x, y]| a * x + b * y - c);
            let crossing = [0, 1].map(|k| from[k] + (to[k] - from[k]) * start / (start - end));
            kept.extend((start <= 0.0).then_some(from));
            kept.extend((start * end < 0.0).then_some(crossing));
        }
        kept
    })
}

/// Each boundary, and a wash over what they leave of the view.
fn half_planes(scene: &mut Scene) {
    boundaries(&scene.answer).into_iter().for_each(|line| scene.canvas.endless_line(line, FAINT.weight(0.8)));
    let region = region_within(&scene.answer, scene.canvas.view);
    scene.canvas.area(&[region], Ink::of(Colour::SECOND).weight(0.0).fill(0.18));
    scene.canvas.legend.key(Colour::SECOND, "in every half-plane");
}
