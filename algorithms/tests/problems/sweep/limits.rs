//! What random cases seldom reach: wide numbers, large meshes, and one label's fault beside another.

use meshwright_algorithms::{PROBLEMS, Problem, Request};
use meshwright_isa::Network;

#[test]
fn wide_numbers_fit_narrow_words_at_a_fold() {
    let request = Request {
        mesh: Some((128, 128)),
        word_bits: Some(8),
        fold: Some(4),
        coord_bits: Some(62),
        ..Request::default()
    };
    for problem in PROBLEMS.iter().filter(|problem| problem.family == "sweep") {
        assert!(problem.compile(&request, None).unwrap().machine.registers <= 4096, "{}", problem.name);
    }
}

/// Ids are wider on the larger mesh, but nothing is kept for each level.
#[test]
fn registers_do_not_grow_with_the_mesh() {
    for name in ["simple-polygons", "triangulate"] {
        let [small, large] = [16, 1024].map(|side| {
            let request = Request { mesh: Some((side, side)), coord_bits: Some(30), ..Request::default() };
            let image = Problem::named(name).unwrap().compile(&request, None).unwrap();
            let written = image.program.iter().flat_map(|instruction| instruction.destination());
            written.map(|register| register.0).max().unwrap()
        });
        assert!(large < small + small / 4, "{name}: {small}, {large}");
    }
}

/// At these sizes a cycle count that is Θ(√n) grows by less than the side does.
#[test]
fn cycles_grow_no_faster_than_the_side() {
    for (name, most) in [("triangulate", 3.3), ("visibility", 3.0)] {
        let [small, large] = [32, 128].map(|side| {
            let mesh = Some((side, side));
            let request =
                Request { mesh, network: Some(Network::Mesh), coord_bits: Some(20), ..Request::default() };
            let image = Problem::named(name).unwrap().compile(&request, None).unwrap();
            meshwright_sim::run(&image, &[], &[], &Default::default()).unwrap().cycles
        });
        assert!((large as f64) < most * small as f64, "{name}: {small}, {large}");
    }
}

#[test]
fn a_crossing_spoils_only_its_own_label() {
    let rings = "POLYGON ((-1 0, 1 1, 2 0, -1 -1, -2 -2))\nPOLYGON ((0 2, 2 -2, 2 2, -2 0, -2 2))";
    let request = Request { mesh: Some((16, 16)), ..Request::default() };
    let polygons = &super::answer("simple-polygons", &[rings.into()], &request)["polygons"];
    assert_eq!([&polygons[0]["simple"], &polygons[1]["simple"]], [true, false]);
}
