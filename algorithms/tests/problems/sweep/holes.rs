//! Polygons as maps and layouts have them: with holes, parts that touch, slits, and overlaps.

use std::collections::BTreeSet;

use meshwright_algorithms::{CompileOptions, Problem, Request};
use meshwright_geometry::{Input, Source};
use meshwright_isa::{Image, Network};
use serde_json::{Value, json};

use super::segments::judge_meeting;
use super::shapes::{scattered, small_ring};
use super::tilings::{first_met, judge_tiling, wkt};
use crate::brute::{Point, Segment, area, edges, holds, is_on, real, region_distance};
use crate::case::{Draw, assert_near, ids, items, table};

const MOST_RECORDS: usize = 64;

fn read(name: &str, files: &[String]) -> Option<Input> {
    let sources = files.iter().map(|text| Source::new("case", text.as_str())).collect();
    Problem::named(name).unwrap().read(sources, None, &Default::default()).ok()
}

/// One method of one problem, compiled once for a mesh and once folded onto a hypercube.
struct Solver {
    problem: &'static Problem,
    images: [Image; 2],
    /// How many inputs the papers' method would not have taken.
    hard: usize,
}

impl Solver {
    fn new(name: &str, method: &str) -> Solver {
        let problem = Problem::named(name).unwrap();
        let images = [(Network::Mesh, 16, 1), (Network::Hypercube, 8, 4)].map(|(network, side, fold)| {
            let (mesh, network, fold) = (Some((side, side)), Some(network), Some(fold));
            let request = Request { mesh, network, fold, coord_bits: Some(8), ..Request::default() };
            problem
                .compile_with(&request, &CompileOptions::default().with_method(method), None)
                .unwrap()
                .image
        });
        Solver { problem, images, hard: 0 }
    }

    fn answer(&mut self, seed: u64, files: &[String]) -> Value {
        println!("{}, seed {seed}:\n{}", self.problem.name, files.concat());
        let (input, image) =
            (read(self.problem.name, files).unwrap(), &self.images[usize::from(seed.is_multiple_of(8))]);
        let mut by_papers = image.clone();
        by_papers.notes.remove("method");
        self.hard += usize::from(self.problem.load(&by_papers, &input).is_err());
        let outcome = crate::on_model(image, &self.problem.load(image, &input).unwrap(), &Default::default());
        self.problem.answer(image, &input, outcome).unwrap()
    }
}

/// Runs seeded cases, of which a fair share must be beyond the papers' method.
fn each_seed<const N: usize>(mut solvers: [Solver; N], case: impl Fn(&mut [Solver; N], u64, &mut Draw)) {
    let cases = std::env::var("CASES").map_or(60, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let mut draw = Draw::new(seed, MOST_RECORDS, Default::default());
        draw.reach = 2 + seed as i64 % 4;
        case(&mut solvers, seed, &mut draw);
    }
    assert!(solvers.iter().all(|solver| solver.hard as u64 >= cases / 4));
}

fn is_counterclockwise(ring: &[Point]) -> bool {
    area(&ring.iter().copied().map(real).collect::<Vec<_>>()) > 0.0
}

/// A valid polygon with the inside on the left of each edge. Holes are tried as rings of their own, and on slits
/// that may be bent and may run on along the hole.
fn keyholed(draw: &mut Draw, room: usize) -> Vec<Vec<Point>> {
    let reach = draw.reach + 1;
    let mut polygon = vec![vec![[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach]]];
    for _ in 0..60 {
        let (mut grown, corners) = (polygon.clone(), draw.between(3, 4) as usize);
        let mut hole = small_ring(draw, corners);
        if is_counterclockwise(&hole) {
            hole.reverse();
        }
        if draw.one_in(4) {
            grown.push(hole);
        } else {
            let ring = &mut grown[draw.between(0, polygon.len() as i64 - 1) as usize];
            let at = draw.between(0, ring.len() as i64 - 1) as usize;
            let bend = draw.one_in(3).then(|| draw.point());
            let is_straight = is_on([bend.unwrap_or(ring[at]), hole[1]], hole[0]);
            let round = hole[usize::from(is_straight)..].iter().copied().chain([hole[0]]);
            let path: Vec<_> = bend.into_iter().chain(round).chain(bend).chain([ring[at]]).collect();
            ring.splice(at + 1..at + 1, path);
        }
        if grown.concat().len() <= room && read("triangulate", &[wkt(&grown)]).is_some() && winds_once(&grown)
        {
            polygon = grown;
        }
    }
    polygon
}

/// Whether the inside is on the left of every edge of the true boundary.
fn winds_once(polygon: &[Vec<Point>]) -> bool {
    let all = boundary(polygon);
    true_boundary(&all).into_iter().all(|edge| is_inside_on(&all, edge, 1))
}

fn boundary(polygon: &[Vec<Point>]) -> Vec<Segment> {
    polygon.iter().flat_map(|ring| edges(ring)).collect()
}

/// An edge, cut at every vertex on it.
fn pieces(all: &[Segment], [a, b]: Segment) -> Vec<Segment> {
    let along: BTreeSet<Point> =
        all.as_flattened().iter().copied().filter(|&point| is_on([a, b], point)).collect();
    let along = Vec::from_iter(along);
    along.windows(2).map(|two| if a < b { [two[0], two[1]] } else { [two[1], two[0]] }).collect()
}

fn true_boundary(all: &[Segment]) -> Vec<Segment> {
    let cut: Vec<_> = all.iter().flat_map(|&edge| pieces(all, edge)).collect();
    cut.iter().copied().filter(|&[a, b]| !cut.contains(&[b, a])).collect()
}

/// Whether the inside is just left (1) or right (-1) of a piece's middle.
fn is_inside_on(all: &[Segment], [a, b]: Segment, side: i64) -> bool {
    const FINE: i64 = 10_000;
    let fine: Vec<Segment> = all.iter().map(|edge| edge.map(|end| end.map(|part| part * FINE))).collect();
    holds(
        &fine,
        [(a[0] + b[0]) * FINE / 2 - side * (b[1] - a[1]), (a[1] + b[1]) * FINE / 2 + side * (b[0] - a[0])],
    )
}

#[test]
fn rings_with_slits_are_tiled_and_seen_through() {
    let solvers = ["triangulate", "trapezoids", "interior-side"].map(|name| Solver::new(name, "slits"));
    each_seed(solvers, |[triangulate, trapezoids, interior_side], seed, draw| {
        let polygon = keyholed(draw, 40);
        let (file, all) = ([wkt(&polygon)], boundary(&polygon));
        let triangles: Vec<_> =
            items(&triangulate.answer(seed, &file)["triangles"]).iter().map(ids).collect();
        judge_tiling(&triangles, &polygon.concat(), &true_boundary(&all));

        let got = trapezoids.answer(seed, &file);
        for (k, &[vertex, _]) in all.iter().enumerate() {
            for (way, up) in [("above", 1), ("below", -1)] {
                let (met, right) = (got[way][k].as_u64(), first_met(&all, vertex, up));
                assert!(
                    met.map_or(right.is_empty(), |id| right.contains(&(id as usize))),
                    "{way} {k}: {met:?}"
                );
            }
        }

        let (rows, file) = scattered(draw, std::slice::from_ref(&all));
        for (&(edge, _), side) in rows.iter().zip(items(&interior_side.answer(seed, &[file])["side"])) {
            let side = if side == "left" { 1 } else { -1 };
            assert!(pieces(&all, edge).into_iter().all(|piece| is_inside_on(&all, piece, side)), "{edge:?}");
        }
    });
}

#[test]
fn a_polygon_that_touches_itself_meets_no_other_by_that() {
    each_seed([Solver::new("polygons-intersect", "slits")], |[solver], seed, draw| {
        let polygon = keyholed(draw, 30);
        // At a finer scale, small triangles fit into the holes.
        let mut sets = vec![
            boundary(&polygon)
                .iter()
                .map(|edge| edge.map(|end| end.map(|part| 8 * part)))
                .collect::<Vec<_>>(),
        ];
        let mut strays = draw.between(0, 1);
        for _ in 0..40 {
            let [x, y] = [0, 1].map(|_| draw.between(-8 * draw.reach - 12, 8 * draw.reach + 12));
            let triangle =
                edges(&small_ring(draw, 3).iter().map(|[dx, dy]| [x + dx, y + dy]).collect::<Vec<_>>());
            let meets = sets.iter().any(|set| regions_meet(set, &triangle));
            strays -= i64::from(meets);
            if sets.len() < 8 && (!meets || strays >= 0) {
                sets.push(triangle);
            }
        }
        let got = solver.answer(seed, &[scattered(draw, &sets).1]);
        judge_meeting(&got, sets.len(), |a, b| regions_meet(&sets[a], &sets[b]));
    });
}

fn regions_meet(one: &[Segment], other: &[Segment]) -> bool {
    let holds_any = |region: &[Segment], edges: &[Segment]| edges.iter().any(|edge| holds(region, edge[0]));
    region_distance(one, other) == 0.0 || holds_any(one, other) || holds_any(other, one)
}

/// Some cells of a small grid, and their boundary. Some of the edges between two cells stay, as slits.
fn cells(draw: &mut Draw, room: usize) -> (BTreeSet<Point>, Vec<Segment>) {
    loop {
        let ([left, bottom], side) = (draw.point(), draw.between(2, 3));
        let all = (0..side * side).map(|k| [left + k % side, bottom + k / side]);
        let cells: BTreeSet<Point> = all.filter(|_| !draw.one_in(3)).collect();
        let sides = cells.iter().flat_map(|&[x, y]| edges(&[[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]]));
        let sides: Vec<Segment> = sides.map(|side| side.map(|end| end.map(|part| 2 * part))).collect();
        let mut kept = true_boundary(&sides);
        for &[a, b] in sides.iter().filter(|&&[a, b]| a < b && sides.contains(&[b, a])) {
            kept.extend(draw.one_in(4).then_some([[a, b], [b, a]]).into_iter().flatten());
        }
        // Two edges in line become one at times, so that a slit may end within it.
        for _ in 0..kept.len() {
            let k = draw.between(0, kept.len() as i64 - 1) as usize;
            let [a, b] = kept[k];
            if let Some(next) = kept.iter().position(|&[from, to]| from == b && to != a && is_on([a, to], b))
            {
                kept[k][1] = kept[next][1];
                kept.remove(next);
            }
        }
        if kept.len() <= room
            && read("ortho-area", &[scattered(draw, std::slice::from_ref(&kept)).1]).is_some()
        {
            return (cells, kept);
        }
    }
}

#[test]
fn cells_that_touch_at_corners_are_measured_and_counted() {
    let solvers = ["ortho-area", "ortho-count", "ortho-nearest"].map(|name| Solver::new(name, "slits"));
    each_seed(solvers, |[area, count, nearest], seed, draw| {
        let (cells, sets): (Vec<_>, Vec<_>) = (0..3).map(|_| cells(draw, 21)).unzip();
        let (rows, file) = scattered(draw, &sets);
        let mut order: Vec<usize> = rows.iter().map(|row| row.1).collect();
        order =
            (0..order.len()).filter(|&id| !order[..id].contains(&order[id])).map(|id| order[id]).collect();
        let others = |own: usize| (0..3).filter(move |&other| other != own);

        let alone = |own: usize| {
            cells[own].iter().filter(|cell| others(own).all(|other| !cells[other].contains(*cell))).count()
        };
        let polygons: Vec<_> = order
            .iter()
            .map(|&own| json!({"label": own.to_string(), "unique_area": 4 * alone(own)}))
            .collect();
        let union = 4 * cells.iter().flatten().collect::<BTreeSet<_>>().len();
        assert_eq!(
            area.answer(seed, std::slice::from_ref(&file)),
            json!({"area": union, "polygons": polygons})
        );

        let near_vertex = |k: usize| rows[k % rows.len()].0[0].map(|part| part + draw.between(-2, 2) / 2);
        let points: Vec<Point> = (0..60).map(near_vertex).collect();
        let within: Vec<_> = order
            .iter()
            .map(|&own| points.iter().filter(|&&point| holds(&sets[own], point)).count())
            .collect();
        let over: Vec<_> =
            points.iter().map(|&point| sets.iter().filter(|set| holds(set, point)).count()).collect();
        assert_eq!(
            count.answer(seed, &[file.clone(), table("x,y", &points)]),
            json!({"points_in": within, "polygons_over": over})
        );

        let gap = |a: usize, b: usize| {
            if regions_meet(&sets[a], &sets[b]) { 0.0 } else { region_distance(&sets[a], &sets[b]) }
        };
        for (&own, got) in order.iter().zip(items(&nearest.answer(seed, &[file])["sets"])) {
            assert_near(&got["distance"], others(own).map(|other| gap(own, other)).fold(f64::MAX, f64::min));
            assert_near(&got["distance"], gap(own, got["nearest"].as_str().unwrap().parse().unwrap()));
        }
    });
}

#[test]
fn a_point_gets_a_polygon_that_holds_it_on_any_map() {
    each_seed([Solver::new("locate", "every-edge")], |[solver], seed, draw| {
        // Any points make a ring, which may cross itself or have no area.
        let mut ring = || (0..draw.between(1, 6)).map(|_| draw.point()).collect::<Vec<_>>();
        let features: Vec<[Vec<Point>; 2]> = (0..3).map(|_| [ring(), ring()]).collect();
        let points: Vec<Point> = (0..100).map(|_| draw.point()).collect();
        let text = |parts: &[Vec<Point>; 2]| {
            let [one, other] = parts.clone().map(|ring| wkt(&vec![ring]).replace("POLYGON", ""));
            format!("MULTIPOLYGON ({one}, {other})\n")
        };
        let got = solver.answer(seed, &[features.iter().map(text).collect(), table("x,y", &points)]);
        for (&point, label) in points.iter().zip(items(&got["labels"])) {
            let holders: Vec<Value> = (0..3)
                .filter(|&k| features[k].iter().any(|ring| holds(&edges(ring), point)))
                .map(|k| k.to_string().into())
                .collect();
            assert!(holders.contains(label) || holders.is_empty() && label.is_null(), "{point:?}: {label}");
        }
    });
}
