//! How many records meet, dominate or precede each, by trying [`pairs`](super::pairs).

use std::marker::PhantomData;

use meshwright_gen::{Bool, Int, Maybe, Range, Record, dimensions, index, less, machine};
use serde_json::json;

use super::pairs::{Local, Pairing, among_all, search};
use crate::decode::{Decoded, NoAnswer, RunOutputs};
use crate::orthogonal::{pareto::coordinates, rectangle::Rectangle};
use crate::outputs::{COUNT, MAXIMUM, OVERLAPS, Output, RANK};
use crate::plane::Point;
use crate::proximity::disc::Disc;
use crate::setup::Setup;

/// Which others a record counts.
trait Relation {
    type Shape: Record + Copy;

    fn holds(own: Self::Shape, other: Self::Shape) -> Bool;
}

/// One that holds only between shapes that share an x.
trait Touching: Relation {
    fn span(shape: Self::Shape) -> [Int; 2];
}

struct Count<R>(PhantomData<R>);

impl<R: Relation> Pairing for Count<R> {
    type Shape = R::Shape;
    type Tally = Int;

    fn nothing(_: R::Shape) -> Int {
        Int::from(0)
    }

    fn meet(own: Maybe<R::Shape>, other: Maybe<R::Shape>, count: Int) -> Int {
        // Whole words wrap round by themselves, where fewer bits would take a mask.
        let words = Range::unsigned(dimensions().max(1).next_multiple_of(machine().word_bits));
        (count + (other.present & R::holds(own.value, other.value))).within(&words)
    }
}

impl<R: Touching> Local for Count<R> {
    fn span(shape: R::Shape) -> [Int; 2] {
        R::span(shape)
    }

    fn seeks(_: Maybe<Int>, gap: Int) -> Bool {
        gap.le(0)
    }
}

/// Whether the count is above 0.
struct Any<R>(PhantomData<R>);

impl<R: Relation> Pairing for Any<R> {
    type Shape = R::Shape;
    type Tally = Bool;

    fn nothing(_: R::Shape) -> Bool {
        false.into()
    }

    fn meet(own: Maybe<R::Shape>, other: Maybe<R::Shape>, is_found: Bool) -> Bool {
        is_found | other.present & R::holds(own.value, other.value)
    }
}

impl<R: Touching> Local for Any<R> {
    fn span(shape: R::Shape) -> [Int; 2] {
        R::span(shape)
    }

    fn seeks(is_found: Maybe<Bool>, gap: Int) -> Bool {
        !is_found.value & gap.le(0)
    }
}

struct BoxesMeet;

impl Relation for BoxesMeet {
    type Shape = Rectangle;

    fn holds(own: Rectangle, other: Rectangle) -> Bool {
        own.meets(other)
    }
}

impl Touching for BoxesMeet {
    fn span(shape: Rectangle) -> [Int; 2] {
        [shape.low.x, shape.high.x]
    }
}

/// Of a rectangle and a point, which is a rectangle of no size with a mark.
struct OtherKindMeets;

impl Relation for OtherKindMeets {
    type Shape = (Rectangle, Bool);

    fn holds(own: (Rectangle, Bool), other: (Rectangle, Bool)) -> Bool {
        own.0.meets(other.0) & (own.1 ^ other.1)
    }
}

impl Touching for OtherKindMeets {
    fn span((shape, _): (Rectangle, Bool)) -> [Int; 2] {
        BoxesMeet::span(shape)
    }
}

struct DiscsMeet;

impl Relation for DiscsMeet {
    type Shape = Disc;

    fn holds(own: Disc, other: Disc) -> Bool {
        (own.centre - other.centre).length_squared().le((own.radius + other.radius).square())
    }
}

impl Touching for DiscsMeet {
    fn span(disc: Disc) -> [Int; 2] {
        disc.span()
    }
}

/// The other is greater in each of `N` coordinates.
struct Exceeds<const N: usize>;

impl<const N: usize> Relation for Exceeds<N> {
    type Shape = [Int; N];

    fn holds(own: [Int; N], other: [Int; N]) -> Bool {
        own.into_iter().zip(other).fold(true.into(), |so_far, (own, other)| so_far & own.lt(other))
    }
}

struct IsLowerLeft;

impl Relation for IsLowerLeft {
    type Shape = [Int; 2];

    fn holds(own: [Int; 2], other: [Int; 2]) -> Bool {
        Exceeds::holds(other, own)
    }
}

struct Precedes;

impl Relation for Precedes {
    type Shape = (Point, Int);

    fn holds(own: (Point, Int), other: (Point, Int)) -> Bool {
        less(&other, &own)
    }
}

fn output_tally<P: Local<Tally: Into<Int>>>(setup: &Setup, name: Output, shape: P::Shape) {
    let (found, id) = search::<P, Int>(setup, Maybe::new(setup.present(), shape), index());
    found.output_home(id);
    name.write(found.tally);
}

pub fn crossing_counts(setup: &Setup) {
    output_tally::<Count<BoxesMeet>>(setup, COUNT, Rectangle::loaded(setup).value);
}

pub fn range_count(setup: &Setup) {
    output_tally::<Count<OtherKindMeets>>(setup, COUNT, (Rectangle::as_given(setup), setup.is_second()));
}

pub fn rect_overlaps(setup: &Setup) {
    output_tally::<Any<BoxesMeet>>(setup, OVERLAPS, Rectangle::as_given(setup));
}

pub fn circle_overlaps(setup: &Setup) {
    output_tally::<Any<DiscsMeet>>(setup, OVERLAPS, Disc::loaded(setup).shape);
}

pub fn dominance(setup: &Setup) {
    let counted = Maybe::new(setup.present() & !setup.is_second(), setup.numbers());
    COUNT.write(among_all::<Count<IsLowerLeft>>(counted));
}

pub fn maxima(setup: &Setup) {
    fn is_exceeded<const N: usize>(setup: &Setup) -> Bool {
        let numbers = coordinates(setup);
        among_all::<Any<Exceeds<N>>>(Maybe::new(setup.present(), std::array::from_fn(|k| numbers[k])))
    }
    let is_exceeded = [is_exceeded::<2>, is_exceeded::<3>, is_exceeded::<4>][setup.width - 2](setup);
    MAXIMUM.write(setup.present() & !is_exceeded);
}

pub fn ranks(setup: &Setup) {
    RANK.write(among_all::<Count<Precedes>>(Maybe::new(setup.present(), (setup.point(), index()))));
}

pub fn decode_ranks(out: &RunOutputs<'_>) -> Decoded {
    let mut order = vec![0; out.records().len()];
    for id in out.pes_of_file(0) {
        *order.get_mut(out.small(RANK, id)?).ok_or_else(|| NoAnswer("a rank is past the last".into()))? = id;
    }
    Ok(json!({ "order": order }))
}
