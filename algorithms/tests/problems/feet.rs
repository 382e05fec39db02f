//! Sets of segments whose nearest pairs are an end and its foot, where no ray from the end finds it.

use meshwright_algorithms::{Arrangement, CompileOptions, Problem, Request};
use meshwright_geometry::Source;
use meshwright_isa::Image;

use crate::brute::Segment;
use crate::case::Draw;
use crate::outlines::coves;
use crate::proximity::sets_of_segments;
use crate::{COORD_BITS, on_model};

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
    let case = sets_of_segments(draw, segments);
    let _shown_on_failure = case.context(image.machine.to_string());
    let input =
        problem().read(vec![Source::new("case", case.files[0].as_str())], None, &Default::default()).unwrap();
    let outcome = on_model(image, &problem().load(image, &input).unwrap(), &Default::default());
    (case.judge)(&problem().answer(image, &input, outcome).unwrap());
}

#[test]
fn coves_agree_with_brute_force() {
    let cases = std::env::var("CASES").map_or(60, |cases| cases.parse().unwrap());
    for (records, cases) in [(4, cases), (32, cases), (128, cases / 2)] {
        let image = slabs_for(records);
        for seed in 0..cases {
            let draw = &mut Draw::new(seed, records as usize, Arrangement::Any);
            let segments = coves(draw, records.into());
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
        let turned = |[x, y]: [i64; 2]| {
            let [x, y] = if eighth & 1 == 0 { [x, y] } else { [y, x] };
            [x * (1 - (eighth & 2)), y * (1 - (eighth & 4) / 2)]
        };
        check(&image, draw, &segments.map(|(ends, label)| (ends.map(turned), label)));
    }
}

#[test]
fn a_program_without_an_input_takes_a_segment_for_each_pe() {
    let file: String = (0..16).map(|k| format!("{k},0,{k},{k},{}\n", k % 3)).collect();
    let input = problem().read(vec![Source::new("case", file.as_str())], None, &Default::default()).unwrap();
    for (fold, method) in [(None, "slabs"), (Some(1), "boxes")] {
        let request = Request { mesh: Some((4, 4)), fold, coord_bits: Some(8), ..Request::default() };
        let compiled = problem().compile_with(&request, &CompileOptions::default(), None).unwrap();
        assert_eq!((compiled.method.name, compiled.note.is_some()), (method, fold.is_some()));
        assert_eq!((compiled.image.machine.rows, compiled.image.machine.cols), (4, 4));
        problem().load(&compiled.image, &input).unwrap();
    }
}
