//! Nearest neighbours among points, sets of points, rectangles and discs, by trying [`pairs`](super::pairs).

use std::marker::PhantomData;

use meshwright_gen::movements::{reduce, write};
use meshwright_gen::{Bool, Int, Maybe, Record, dimensions, index, lesser, phase, select};
use serde_json::{Value, json};

use super::pairs::{Local, Pairing, search};
use crate::convex::pair::output_pair;
use crate::decode::{Decoded, RunOutputs, list};
use crate::orthogonal::rectangle::Rectangle;
use crate::outputs::{NEAREST, SQUARED};
use crate::plane::{Fraction, Point};
use crate::proximity::gaps::{Found, Neighbour, Search};
use crate::proximity::neighbours::output_near;
use crate::proximity::rims::{Gap, RimToRim, measure};
use crate::proximity::{disc::Disc, eighths::Near};
use crate::{Method, setup::Setup};

/// A shape from which distances have whole squares.
trait Solid: Record + Copy {
    fn x_span(self) -> [Int; 2];
    fn distance_squared(self, other: Self) -> Int;
}

impl Solid for Point {
    fn x_span(self) -> [Int; 2] {
        [self.x; 2]
    }

    fn distance_squared(self, other: Point) -> Int {
        (self - other).length_squared()
    }
}

impl Solid for Rectangle {
    fn x_span(self) -> [Int; 2] {
        [self.low.x, self.high.x]
    }

    fn distance_squared(self, other: Rectangle) -> Int {
        let (one_way, other_way) = (self.low - other.high, other.low - self.high);
        Point::new(one_way.x.max(other_way.x).max(0), one_way.y.max(other_way.y).max(0)).length_squared()
    }
}

/// Among records whose tags are their ids, or with `ARE_LABELS`, among those of other tags. A record that has found none
/// holds its own tag.
struct Nearest<S, const ARE_LABELS: bool>(PhantomData<S>);

impl<S: Solid, const ARE_LABELS: bool> Pairing for Nearest<S, ARE_LABELS> {
    type Shape = (S, Int);
    type Tally = Near;

    fn nothing((shape, tag): (S, Int)) -> Near {
        let [x, _] = shape.x_span();
        Near { tag, ..Near::none(Point::new(x, x)) }
    }

    fn meet(own: Maybe<(S, Int)>, other: Maybe<(S, Int)>, known: Near) -> Near {
        let ((own, own_tag), (shape, tag)) = (own.value, other.value);
        let counts = if ARE_LABELS { other.present & tag.ne(own_tag) } else { other.present };
        let distance_squared = own.distance_squared(shape);
        select(counts & distance_squared.lt(known.distance_squared), &Near { distance_squared, tag }, &known)
    }
}

impl<S: Solid, const ARE_LABELS: bool> Local for Nearest<S, ARE_LABELS> {
    fn span((shape, _): (S, Int)) -> [Int; 2] {
        shape.x_span()
    }

    fn seeks(known: Maybe<Near>, gap: Int) -> Bool {
        gap.max(0).square().lt(known.value.distance_squared)
    }
}

/// As [`Nearest`], but a record need only look as far as the closest pair is apart.
struct Closest;

impl Pairing for Closest {
    type Shape = (Point, Int);
    type Tally = Near;

    fn nothing(own: (Point, Int)) -> Near {
        Nearest::<Point, false>::nothing(own)
    }

    fn meet(own: Maybe<(Point, Int)>, other: Maybe<(Point, Int)>, known: Near) -> Near {
        Nearest::<Point, false>::meet(own, other, known)
    }
}

impl Local for Closest {
    const LOOKS_BOTH_WAYS: bool = false;

    fn span((point, _): (Point, Int)) -> [Int; 2] {
        point.x_span()
    }

    fn seeks(known: Maybe<Near>, gap: Int) -> Bool {
        let own = (!known.present, known.value.distance_squared);
        gap.square().lt(reduce(dimensions(), &own, lesser).1)
    }
}

struct NearestRim;

impl Pairing for NearestRim {
    type Shape = (Disc, Int);
    type Tally = Found<RimToRim>;

    fn nothing(_: (Disc, Int)) -> Found<RimToRim> {
        let zero = Int::from(0);
        Maybe::new(false.into(), Neighbour { gap: Gap { centres_squared: zero, radii: zero }, label: zero })
    }

    fn meet(own: Maybe<(Disc, Int)>, other: Maybe<(Disc, Int)>, known: Found<RimToRim>) -> Found<RimToRim> {
        let gap = RimToRim::gap(own.value.0, other.value.0).value;
        let new = Maybe::new(other.present, Neighbour { gap, label: other.value.1 });
        let is_nearer = new.precedes_by(&known, |new, known| RimToRim::is_less(new.gap, known.gap));
        Maybe::new(is_nearer, new.value).or(&known)
    }
}

impl Local for NearestRim {
    fn span((disc, _): (Disc, Int)) -> [Int; 2] {
        disc.span()
    }

    fn seeks(known: Maybe<Found<RimToRim>>, gap: Int) -> Bool {
        let Gap { centres_squared, radii } = known.value.value.gap;
        !known.value.present | (gap + radii).max(0).square().lt(centres_squared)
    }

    fn may_matter((own, _): (Disc, Int), (other, _): (Disc, Int), known: &Found<RimToRim>) -> Option<Bool> {
        let apart = own.centre - other.centre;
        Some(Self::seeks(
            Maybe::everywhere(*known),
            apart.x.abs().max(apart.y.abs()) - own.radius - other.radius,
        ))
    }
}

fn nearest_of_each<S: Solid>(setup: &Setup, shape: S) {
    let (found, ()) =
        search::<Nearest<S, false>, ()>(setup, Maybe::new(setup.present(), (shape, index())), ());
    found.output_home(found.own.value.1);
    NEAREST.write(found.tally.tag);
    Fraction::whole(found.tally.distance_squared).output(SQUARED);
}

fn decode_each(out: &RunOutputs<'_>) -> Decoded {
    let unless_alone =
        |pe: usize, value: Decoded| if out.small(NEAREST, pe)? == pe { Ok(Value::Null) } else { value };
    Ok(json!({
        "nearest": list(out.pes_of_file(0), |pe| unless_alone(pe, Ok(out.small(NEAREST, pe)?.into())))?,
        "distance": list(out.pes_of_file(0), |pe| unless_alone(pe, out.root(SQUARED, pe)))?,
    }))
}

/// `method`, which has [`points`] or [`rectangles`] as its kernel, with the decoder of their outputs.
pub const fn with_decoder(method: Method) -> Method {
    Method { decode: Some(decode_each), ..method }
}

pub fn points(setup: &Setup) {
    nearest_of_each(setup, setup.point());
}

pub fn rectangles(setup: &Setup) {
    nearest_of_each(setup, Rectangle::as_given(setup));
}

pub fn closest_pair(setup: &Setup) {
    let (found, ()) = search::<Closest, ()>(setup, Maybe::new(setup.present(), (setup.point(), index())), ());
    phase("minimum", || {
        let (_, near, id) =
            reduce(dimensions(), &(!found.own.present, found.tally, found.own.value.1), lesser);
        output_pair(near.distance_squared, [near.tag, id]);
    });
}

pub fn sets(setup: &Setup) {
    let own = Maybe::new(setup.present(), (setup.point(), setup.label()));
    let (found, ()) = search::<Nearest<Point, true>, ()>(setup, own, ());
    phase("minimum", || {
        let (point, label) = found.own.value;
        let nearest = write(dimensions(), &Maybe::new(found.own.present, found.tally), label, lesser);
        output_near(nearest.value, point);
    });
}

pub fn discs(setup: &Setup) {
    let own = Maybe::new(setup.present(), (Disc::loaded(setup).shape, index()));
    let (found, ()) = search::<NearestRim, ()>(setup, own, ());
    found.output_home(found.own.value.1);
    measure(found.tally);
}
