use meshwright_geometry::{
    Grid, Input, InputError, Kind, Labels, ParameterKind, ReadOptions, Schema, Source, read,
};
use num_bigint::BigInt;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::{assert_refused, assert_unreadable, input, spelled, try_read};

const POINTS: Schema = Schema { kind: Kind::Points, labels: Labels::Ignored };

fn rounded(text: &str, step: &str) -> Result<Input, InputError> {
    try_read(
        text,
        Kind::Points,
        Labels::Ignored,
        &ReadOptions { grid: Some(step.into()), ..ReadOptions::default() },
    )
}

#[test]
fn the_grid_is_the_last_decimal_place_in_use() {
    for (text, step, point) in [
        ("100,2000", "1", [100, 2000]),
        ("1.500,-0.0e-300", "0.1", [15, 0]),
        ("0.7,1e-3", "0.001", [700, 1]),
        ("1e40,25e39", "1e+39", [10, 25]),
    ] {
        let input = input(text, Kind::Points);
        assert_eq!((&*input.grid.to_string(), input.files[0].point(0)), (step, point));
    }
}

#[test]
fn any_spelling_of_a_number_is_read_exactly() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..2000 {
        let value = rng.random::<i128>() >> rng.random_range(1..127);
        let digits = format!("{}{}{}", "0".repeat(rng.random_range(0..3)), value.abs(), "0".repeat(3));
        let (whole, fraction) = digits.split_at(rng.random_range(0..=digits.len()));
        let text =
            format!("{}{whole}.{fraction}e{},1", if value < 0 { "-" } else { "" }, fraction.len() as i32 - 3);
        assert_eq!(input(&text, Kind::Points).files[0].point(0), [value, 1], "{text}");
    }
}

#[test]
fn the_grid_holds_127_bits() {
    let bits = |x: i128| input(format!("{x},1"), Kind::Points).coord_bits();
    assert_eq!(
        [0, -2, 2, 127, -128, 128, -(1 << 126), (1 << 126) - 1].map(bits),
        [2, 2, 3, 8, 8, 9, 127, 127]
    );
    assert_unreadable(format!("{},1", 1i128 << 126), Kind::Points, &["127 bits", "--grid"]);
    assert_unreadable("1e-40,1\n1e40,2\n", Kind::Points, &["--grid"]);
    assert_unreadable("1e999999999999,1\n", Kind::Points, &["exponent"]);
    assert_unreadable(format!("{},1\n", "1".repeat(201)), Kind::Points, &["200 digits"]);
}

#[test]
fn a_step_rounds_to_the_nearest_multiple_with_halves_up() {
    assert_eq!(
        spelled(&rounded("0.125,-0.125\n0.12,-0.13\n1e-400,7", "0.25").unwrap()),
        "0.25 0; 0 -0.25; 0 7"
    );
    let long = format!("0.04{0},-0.05{0}", "9".repeat(60));
    assert_eq!(spelled(&rounded(&long, "0.1").unwrap()), "0 -0.1");
    assert_refused(rounded("1,2", "0"), &["--grid", "above 0"]);
    assert_refused(rounded("1,2", "fine"), &["--grid", "`fine`"]);
}

#[test]
fn files_and_parameter_share_the_grid() {
    let files = [(Source::new("a", "1,2"), POINTS), (Source::new("b", "0.5,3"), POINTS)];
    let with = |text, kind| read(&files, Some(("flag", text, kind)), &ReadOptions::default());
    let values =
        |text, kind| with(text, kind).unwrap().parameter.map(|p| (p.values, p.scale.to_string())).unwrap();
    assert_eq!(with("0.25,-9", ParameterKind::Point).unwrap().files[0].point(0), [100, 200]);
    assert_eq!(with("0.25,-9", ParameterKind::Point).unwrap().coord_bits(), 11);
    assert_eq!(values("0.25, -9", ParameterKind::Point), (vec![25, -900], "0.01".into()));
    assert_eq!(values("2,-4,0.6", ParameterKind::Line), (vec![1, -2, 3], "1".into()));
    assert_eq!(values("0,30,0", ParameterKind::Line), (vec![0, 1, 0], "1".into()));
    assert_eq!(values("0.001,2", ParameterKind::Direction), (vec![1, 2000], "0.001".into()));
    assert_refused(with("0,0,1", ParameterKind::Line), &["--flag", "both 0"]);
    assert_refused(with("1,5,2", ParameterKind::Point), &["3 parts", "--flag=x,y"]);
}

#[test]
fn results_are_exact_if_short_and_else_have_17_digits() {
    let (unit, tenth) = (Grid::default(), input("0.1,1", Kind::Points).grid);
    let big = |value: i128| BigInt::from(value);
    let vast = big(10).pow(500);
    for (number, expected) in [
        (unit.number(&big(0), &big(-7), 1), "0"),
        (unit.number(&big(2), &big(-3), 1), "-0.66666666666666667"),
        (unit.number(&big((1 << 100) + 1), &big(2), 1), "633825300114114700748351602688.5"),
        (unit.number(&big(1), &(&vast * 3), 1), "3.3333333333333333e-501"),
        (unit.number(&(&vast - 1), &big(1), 1), "1e+500"),
        (tenth.number(&big(5), &big(4), 2), "0.0125"),
        (tenth.root(&big(25), &big(4)), "0.25"),
        (unit.root(&big(2), &big(1)), "1.414213562373095"),
        (unit.root(&big(0), &big(1)), "0"),
        (unit.root(&big(3), &vast), "1.7320508075688773e-250"),
        (tenth.exact(&(big(10).pow(50) + 1), 1), "10000000000000000000000000000000000000000000000000.1"),
    ] {
        assert_eq!(number.to_string(), expected);
    }
}
