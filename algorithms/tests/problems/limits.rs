//! Program lengths and cycle counts that the manual promises. Neither depends on the data.

use meshwright_algorithms::{Arrangement, Problem, Request};
use meshwright_gen::movements::tour;
use meshwright_gen::{Int, Range, Var, compile, dimensions, index, input, output, select};
use meshwright_geometry::Source;
use meshwright_isa::{Image, Machine, Network};

fn compiled(name: &str, side: u32, word_bits: u32, coord_bits: u32) -> Image {
    let request = Request {
        mesh: Some((side, side)),
        network: Some(Network::Mesh),
        word_bits: Some(word_bits),
        coord_bits: Some(coord_bits),
        ..Request::default()
    };
    Problem::named(name).unwrap().compile(&request, None).unwrap()
}

#[test]
fn the_hull_is_short_on_any_mesh() {
    let [small, large] = [8, 128].map(|side| compiled("hull", side, 16, 15).program.len());
    assert!(small <= 8192 && large <= 2 * small, "{small}, {large}");
}

#[test]
fn the_buses_halve_the_cycles_of_a_sorted_hull() {
    let [mesh, buses] = [Network::Mesh, Network::Reconfigurable].map(|network| {
        let request = Request {
            mesh: Some((128, 128)),
            network: Some(network),
            coord_bits: Some(20),
            arrangement: Arrangement::Sorted,
            ..Request::default()
        };
        let image = Problem::named("hull").unwrap().compile(&request, None).unwrap();
        meshwright_sim::run(&image, &[], &[], &Default::default()).unwrap().cycles
    });
    assert!(2 * buses <= mesh, "{mesh}, {buses}");
}

#[test]
fn sort_and_hull_take_few_cycles_for_each_pe_of_a_side() {
    for (name, most) in [("sort", 22), ("hull", 350)] {
        let cycles =
            meshwright_sim::run(&compiled(name, 128, 32, 20), &[], &[], &Default::default()).unwrap().cycles;
        assert!(cycles <= most * 128, "{name}: {cycles}");
    }
}

/// The baseline for neighbours: every point visits every other.
fn all_pairs() {
    let [x, y] = ["x", "y"].map(|name| input(name, Range::signed(20)));
    let nearest = Var::new((Int::from(1i64 << 41), index()));
    tour(dimensions(), &(x, y, index()), |(other_x, other_y, id)| {
        let squared = (x - other_x).square() + (y - other_y).square();
        nearest.update(|best| select(squared.lt(best.0) & id.ne(index()), &(squared, id), &best));
        (other_x, other_y, id)
    });
    output("nearest", nearest.get().1);
}

#[test]
fn all_nearest_overtakes_all_pairs_by_4096_points() {
    let cycles = |image: &Image| meshwright_sim::run(image, &[], &[], &Default::default()).unwrap().cycles;
    let machine = Machine { network: Network::Mesh, rows: 64, cols: 64, ..Machine::default() };
    let baseline = cycles(&compile(&machine, all_pairs).unwrap());
    let request = Request {
        mesh: Some((64, 128)),
        network: Some(Network::Mesh),
        coord_bits: Some(20),
        ..Request::default()
    };
    let built = cycles(&Problem::named("all-nearest").unwrap().compile(&request, None).unwrap());
    println!("all pairs: {baseline} cycles; all-nearest: {built}");
    assert!(built < baseline);
}

#[test]
fn a_sum_of_roots_shows_only_the_digits_that_are_right() {
    for (name, pointer, want) in
        [("mst", "/length", "3.650281539873"), ("hull", "/hulls/0/perimeter", "7.255832815337")]
    {
        let (problem, points) = (Problem::named(name).unwrap(), Source::new("points", "0,0\n1,1\n3,2\n"));
        let input = problem.read(vec![points], None, &Default::default()).unwrap();
        let image = problem.compile(&Request::default(), Some(&input)).unwrap();
        let outcome = crate::on_model(&image, &problem.load(&image, &input).unwrap(), &Default::default());
        assert_eq!(
            problem.answer(&image, &input, outcome).unwrap().pointer(pointer).unwrap().to_string(),
            want
        );
    }
}

/// The first release sized these machines for its own programs.
#[test]
fn problems_fit_the_program_memories_that_they_first_had() {
    for (name, fold, program_words) in [
        ("set-nearest", 4, 4096),
        ("ortho-nearest", 4, 8192),
        ("ortho-count", 4, 1024),
        ("circle-nearest", 1, 512),
    ] {
        let (fold, program_words) = (Some(fold), Some(program_words));
        let request =
            Request { word_bits: Some(16), fold, program_words, coord_bits: Some(15), ..Request::default() };
        let compiled = Problem::named(name).unwrap().compile(&request, None);
        assert!(compiled.is_ok(), "{name}: {}", compiled.unwrap_err());
    }
}
