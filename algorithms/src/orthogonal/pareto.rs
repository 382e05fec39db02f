//! The order by which every method for `maxima` compares points.

use meshwright_gen::Int;

use crate::setup::Setup;

/// The PE's coordinates, such that a point is dropped if another exceeds it strictly in all of them.
///
/// For a Pareto front, ties are broken by the sum of the coordinates. A point that is nowhere less than another,
/// and not equal to it, has the greater sum, and so wins each tie.
pub fn coordinates(setup: &Setup) -> Vec<Int> {
    let numbers: Vec<_> = (0..setup.width).map(|k| setup.number(k)).collect();
    if !setup.options.pareto {
        return numbers;
    }
    let sum = numbers[1..].iter().fold(numbers[0], |sum, &number| sum + number);
    numbers.into_iter().map(|number| (number << sum.range().bits()) + sum).collect()
}
