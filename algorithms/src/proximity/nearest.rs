//! The point nearest to a given one: a broadcast and a minimum (Miller and Stout 1989, section V).

use meshwright_gen::movements::minimum_by;
use meshwright_gen::{Maybe, dimensions, index, output, phase};
use meshwright_geometry::ParameterKind;
use meshwright_isa::Network;
use serde_json::json;

use super::PROXIMITY;
use crate::plane::{Fraction, Point};
use crate::readout::{Readout, Spelled};
use crate::{Flag, Method, Problem, direct, setup::Setup, shapes::POINTS};

pub const PROBLEM: Problem = Problem {
    name: "nearest",
    summary: "the point nearest to a given one",
    files: &[POINTS],
    flag: Some(Flag { name: "--to", kind: ParameterKind::Point, required: true }),
    methods: &[
        Method::general("minimum", kernel, "Θ(√n)", "Miller and Stout 1989, section V")
            .in_hops("Θ(log n)")
            .on(Network::Reconfigurable, "Θ(log n)"),
        Method {
            networks: &[Network::Tree, Network::Pyramid, Network::MeshOfTrees],
            ..Method::general("minimum", kernel, "Θ(log² n)", "a reduction over the trees, from no paper")
        },
        direct::bit_by_bit::METHOD,
    ],
    spell,
    is_read_once: |_| true,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    let [x, y] = phase("broadcast", || setup.parameter());
    phase("minimum", || {
        let own = Maybe::new(setup.present(), ((setup.point() - Point::new(x, y)).length_squared(), index()));
        let (distance_squared, id) = minimum_by(dimensions(), &own, |one, other| one.0.lt(other.0)).value;
        output("id", id);
        Fraction::whole(distance_squared).output("squared");
    });
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "id": out.small("id", 0)?, "distance": out.root("squared", 0)? }))
}
