//! Program lengths and cycle counts that the manual promises. Neither depends on the data.

use meshwright_algorithms::{Problem, Request};
use meshwright_isa::{Image, Network};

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
fn sort_and_hull_take_few_cycles_for_each_pe_of_a_side() {
    for (name, most) in [("sort", 60), ("hull", 1000)] {
        let cycles =
            meshwright_sim::run(&compiled(name, 128, 32, 20), &[], &[], &Default::default()).unwrap().cycles;
        assert!(cycles <= most * 128, "{name}: {cycles}");
    }
}
