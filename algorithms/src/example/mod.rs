//! Follows "Adding a problem" in docs/architecture.md, which shows the file beside this one.

mod offsets;

use meshwright_geometry::{Input, Reading, Source};
use meshwright_isa::Network;
use serde_json::{Value, json};

use crate::{Arrangement, Request};
use offsets::PROBLEM;

fn solve(input: &Input, request: &Request) -> Value {
    let image = PROBLEM.compile(request, Some(input)).unwrap();
    let planes = PROBLEM.load(&image, input).unwrap();
    let outcome = meshwright_sim::run(&image, &planes, &image.output_registers(), &Default::default());
    PROBLEM.answer(&image, input, outcome.unwrap()).unwrap()
}

#[test]
fn one_file_solves_its_own_sample_on_any_network_and_fold() {
    let input = PROBLEM.read_sample(&PROBLEM.sample(Arrangement::Any, 50, 1)).unwrap();
    let xs = || input.files[0].rows().map(|point| point[0]);
    let least = xs().min().unwrap();
    let expected = json!({ "offsets": xs().map(|x| x - least).collect::<Vec<_>>() });
    for &network in Network::EXCHANGING {
        for mesh in [None, Some((2, 2))] {
            assert_eq!(
                solve(&input, &Request { network: Some(network), mesh, ..Request::default() }),
                expected
            );
        }
    }
}

#[test]
fn its_fields_keep_the_ids_and_the_units_of_the_file() {
    let mut reading = Reading::default();
    reading.skip_invalid = true;
    let points = Source::new("points", "x,y\n2.5,0\nNA,1\n1,2\n");
    let input = PROBLEM.read_with(vec![points], None, &reading).unwrap();
    assert_eq!(solve(&input, &Request::default()).to_string(), r#"{"offsets":[1.5,null,0]}"#);
}
