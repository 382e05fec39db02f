//! Points, fractions and the exact predicates on them that all kernels share.

use std::ops::{Add, Mul, Neg, Sub};

use meshwright_gen::{Bool, Int, Range, less, record, select};

use crate::outputs::Output;

record! {
    /// A point of the grid, or a vector between two. Records order them by x, then y: as if the plane were
    /// sheared a little, so that no two share an x.
    pub struct Point {
        pub x: Int,
        pub y: Int,
    }

    /// `n / d`, with `d` above 0.
    pub struct Fraction {
        pub n: Int,
        pub d: Int,
    }

    /// A point off the grid: `scaled / w`, with `w` above 0.
    pub struct Spot {
        pub scaled: Point,
        pub w: Int,
    }
}

impl Point {
    pub fn new(x: impl Into<Int>, y: impl Into<Int>) -> Point {
        Point { x: x.into(), y: y.into() }
    }

    /// Above 0 where `other` lies counterclockwise of this vector.
    pub fn cross(self, other: Point) -> Int {
        self.x * other.y - self.y * other.x
    }

    pub fn dot(self, other: Point) -> Int {
        self.x * other.x + self.y * other.y
    }

    pub fn length_squared(self) -> Int {
        self.x.square() + self.y.square()
    }

    /// A quarter turn counterclockwise.
    pub fn turned(self) -> Point {
        Point { x: -self.y, y: self.x }
    }

    pub fn negated_if(self, condition: Bool) -> Point {
        select(condition, &-self, &self)
    }

    pub fn is_zero(self) -> Bool {
        (self.x | self.y).eq(0)
    }

    /// Whether it comes before `other` by x, then y.
    pub fn precedes(self, other: Point) -> Bool {
        less(&self, &other)
    }

    /// Whether this vector leads to a lesser point. Of a vector and its opposite, exactly one does.
    pub fn is_backward(self) -> Bool {
        self.precedes(Point::new(0, 0))
    }

    /// Whether `other` lies strictly counterclockwise of this vector, by less than half a turn.
    pub fn turns_left_to(self, other: Point) -> Bool {
        (self.x * other.y).gt(self.y * other.x)
    }

    /// Orders directions counterclockwise, from just past straight up. The zero vector is last, since a
    /// sort goes wrong for all records if one ties with two that differ.
    pub fn has_lesser_angle(self, other: Point) -> Bool {
        let in_same_half = self.turns_left_to(other) | other.is_zero() & !self.is_zero();
        select(self.is_backward() ^ other.is_backward(), &self.is_backward(), &in_same_half)
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Neg for Point {
    type Output = Point;

    fn neg(self) -> Point {
        Point { x: -self.x, y: -self.y }
    }
}

impl Mul<Int> for Point {
    type Output = Point;

    fn mul(self, factor: Int) -> Point {
        Point { x: self.x * factor, y: self.y * factor }
    }
}

impl Fraction {
    pub fn whole(n: Int) -> Fraction {
        Fraction { n, d: Int::from(1) }
    }

    pub fn lt(self, other: Fraction) -> Bool {
        (self.n * other.d).lt(other.n * self.d)
    }

    /// Outputs `name.n`, and `name.d` unless that is always 1.
    pub fn output(self, name: Output) {
        name.part("n").write(self.n);
        if self.d.range() != Range::new(1, 1) {
            name.part("d").write(self.d);
        }
    }
}

impl From<Point> for Spot {
    fn from(point: Point) -> Spot {
        Spot { scaled: point, w: Int::from(1) }
    }
}

impl Spot {
    /// Outputs `name.x`, `name.y` and `name.w`.
    pub fn output(self, name: Output) {
        name.part("x").write(self.scaled.x);
        name.part("y").write(self.scaled.y);
        name.part("w").write(self.w);
    }
}

/// The digits to which a sum of [`length`]s is right.
pub const LENGTH_DIGITS: usize = 13;

/// A length on the grid is 0 or at least 1, so this many bits after the point give it those digits.
pub const LENGTH_FRACTION_BITS: u32 = 44;

/// The length with this square, times 2^[`LENGTH_FRACTION_BITS`].
pub fn length(squared: Int) -> Int {
    (squared << (2 * LENGTH_FRACTION_BITS)).sqrt()
}

/// The place on a segment that is nearest to a point.
#[derive(Clone, Copy)]
pub struct Foot {
    /// The end that is nearest, if one is; else the segment's start.
    pub end: Point,
    /// Whether the nearest place lies strictly between the ends.
    pub is_between: Bool,
    pub distance_squared: Fraction,
    pub spot: Spot,
}

/// The place on the segment from `start` to `end`, which may be one point, that is nearest to `point`.
pub fn foot(start: Point, end: Point, point: Point) -> Foot {
    let (along, away) = (end - start, point - start);
    let (reach, length_squared) = (along.dot(away), along.length_squared());
    let is_past = reach.ge(length_squared);
    let (is_between, end) = (reach.gt(0) & !is_past, select(is_past, &end, &start));
    let between = (
        Fraction { n: along.cross(away).square(), d: length_squared },
        Spot { scaled: start * length_squared + along * reach, w: length_squared },
    );
    let at_end = (Fraction::whole((point - end).length_squared()), Spot::from(end));
    let (distance_squared, spot) = select(is_between, &between, &at_end);
    Foot { end, is_between, distance_squared, spot }
}
