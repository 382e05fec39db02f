//! Sets of segments whose nearest pairs are an end and its foot, where no ray from the end finds it.

use meshwright_algorithms::{Arrangement, CompileOptions, Problem, Request};
use meshwright_geometry::Source;
use meshwright_isa::Image;

use crate::brute::{Point, Segment};
use crate::case::Draw;
use crate::discs::polar;
use crate::outlines::coves;
use crate::proximity::sets_of_segments;
use crate::{COORD_BITS, judge_on_model};

fn problem() -> &'static Problem {
    Problem::named("segment-set-nearest").unwrap()
}

/// With every range checked.
fn slabs_for(records: u32) -> Image {
    let mut options = CompileOptions::default().with_method("slabs");
    options.check_ranges = true;
    let request =
        Request { mesh: Some((records / 2, 8)), coord_bits: Some(COORD_BITS), ..Request::default() };
    problem().compile_with(&request, &options, None).unwrap().image
}

fn check(image: &Image, draw: &mut Draw, segments: &[(Segment, i64)]) {
    judge_on_model(problem(), image, &sets_of_segments(draw, segments));
}

fn in_eighth(eighth: i64, segments: &[(Segment, i64)]) -> Vec<(Segment, i64)> {
    let turned = |[x, y]: Point| {
        let [x, y] = if eighth & 1 == 0 { [x, y] } else { [y, x] };
        [x * (1 - (eighth & 2)), y * (1 - (eighth & 4) / 2)]
    };
    segments.iter().map(|&(ends, label)| (ends.map(turned), label)).collect()
}

/// Sites at unlike distances from a long segment, each with two shields that hide all of it but the foot.
fn shields(draw: &mut Draw, count: i64) -> Vec<(Segment, i64)> {
    let slant = draw.between(2, 43) as f64 / 360.0;
    let step = |from: Point, length: i64, turns: f64| {
        let way = polar(length, turns);
        [from[0] + way[0], from[1] + way[1]]
    };
    let along = |from: Point, length: i64| step(from, length, slant + 0.25);
    let mut segments = vec![([-7000, 7000].map(|length| along([0, 0], length)), 0)];
    for label in 1..=count / 12 + 1 {
        let gap = draw.between(5, 25).pow(2);
        let site = step(along([0, 0], draw.between(-5000, 5000)), -gap, slant);
        segments.push(([site; 2], label));
        let beside_foot = step(site, gap - 2, slant);
        for sign in [-1, 1] {
            segments.push(([3 * gap.isqrt(), 9 * gap].map(|length| along(beside_foot, sign * length)), 0));
        }
        // These are all but as near, and may be farther along the eighth.
        for _ in 0..4 {
            let rival = step(along(site, gap * draw.between(-30, 30) / 100), -draw.between(1, 3), slant);
            segments.push(([rival; 2], label));
        }
        // These share the site's staircase, and one is nearer to the segment's line or beyond it.
        for sign in [-1, 1] {
            let across = sign * draw.between(gap / 2, 2 * gap);
            let decoy = [site[0] + across, site[1] - 2 * across];
            segments.extend([decoy, step(decoy, gap, 0.07)].map(|speck| ([speck; 2], 0)));
        }
    }
    segments.truncate(count as usize);
    // Bands of every width start at the origin, so the first site and its rivals are often in different ones.
    let origin = segments[1].0[0].map(|part| part + 1);
    for end in segments.iter_mut().flat_map(|(ends, _)| ends) {
        *end = [end[0] - origin[0], end[1] - origin[1]];
    }
    in_eighth(draw.between(0, 7), &segments)
}

#[test]
fn coves_and_shields_agree_with_brute_force() {
    let cases = std::env::var("CASES").map_or(80, |cases| cases.parse().unwrap());
    for (records, cases) in [(4, cases), (32, 4 * cases), (128, cases / 2)] {
        let image = slabs_for(records);
        for seed in 0..cases {
            let draw = &mut Draw::new(seed, records as usize, Arrangement::Any);
            let segments = [coves, shields][seed as usize % 2](draw, records.into());
            check(&image, draw, &segments);
        }
    }
}

/// The case that the manual gives against the proof of Theorem 6.2, in each eighth, with the foot on a diagonal and off it.
#[test]
fn a_set_is_nearest_where_it_has_no_end() {
    let (image, draw) = (slabs_for(8), &mut Draw::new(0, 8, Arrangement::Any));
    for (eighth, lean) in (0..8).flat_map(|eighth| [(eighth, 0), (eighth, 5)]) {
        let segments = [
            ([[-40, 20 - lean], [20, -40]], 0),
            ([[-3, -16], [6, -16]], 0),
            ([[-16, -3], [-16, 6]], 0),
            ([[0, 0], [0, 0]], 1),
            ([[1, 1], [1, 1]], 2),
        ];
        check(&image, draw, &in_eighth(eighth, &segments));
    }
}

#[test]
fn boxes_run_where_a_segment_has_only_one_pe() {
    let file: String = (0..16).map(|k| format!("{k},0,{k},{k},{}\n", k % 3)).collect();
    let input = problem().read(vec![Source::new("case", file.as_str())], None, &Default::default()).unwrap();
    for (known, fold, method) in
        [(Some(&input), None, "slabs"), (Some(&input), Some(1), "boxes"), (None, None, "boxes")]
    {
        let request = Request { mesh: Some((4, 4)), fold, coord_bits: Some(8), ..Request::default() };
        let compiled = problem().compile_with(&request, &CompileOptions::default(), known).unwrap();
        assert_eq!((compiled.method.name, compiled.note.is_some()), (method, method == "boxes"));
        problem().load(&compiled.image, &input).unwrap();
    }
}
