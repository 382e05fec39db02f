//! Long edges that fill the tree's lists, which small random cases leave nearly empty.

use meshwright_algorithms::Request;
use meshwright_isa::Network;
use serde_json::{Value, json};

use super::answer;

/// Thin strips that all overlap in x, and a point in, on or between them at each height.
#[test]
fn points_find_their_places_in_long_lists() {
    const STRIPS: i32 = 128;
    let strip = |number: i32| {
        let (left, right, low) = (number * 37 % STRIPS, 1000 + number * 59 % STRIPS, 4 * number);
        format!("POLYGON (({left} {low}, {right} {low}, {right} {high}, {left} {high}))\n", high = low + 2)
    };
    let point = |y: i32| format!("POINT ({} {y})\n", 200 + y * 101 % 512);
    let files = [(0..STRIPS).map(strip).collect(), (0..4 * STRIPS).map(point).collect()];
    let want: Value = (0..4 * STRIPS).map(|y| json!((y % 4 < 3).then(|| (y / 4).to_string()))).collect();
    for (network, fold, erew) in
        [(Network::Mesh, 4, false), (Network::Pram, 1, false), (Network::Pram, 1, true)]
    {
        let request = Request { network: Some(network), fold: Some(fold), erew, ..Request::default() };
        assert_eq!(answer("locate", &files, &request)["labels"], want);
    }
}

#[test]
fn one_crossing_is_found_among_long_segments() {
    for tilted in [0, 77, 254] {
        let segment = |y: i32| {
            let rise = if y == tilted { 3 } else { 0 };
            format!("LINESTRING ({} {}, {} {})\n", y * 37 % 256, 2 * y, 9000 + y * 59 % 256, 2 * y + rise)
        };
        let got = answer("segments-intersect", &[(0..256).map(segment).collect()], &Request::default());
        assert_eq!(got["pair"], json!([tilted, tilted + 1]));
    }
}
