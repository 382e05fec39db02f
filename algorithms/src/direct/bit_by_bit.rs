//! The point nearest to a given one, with no word crossing a link. The host gives the query to every PE, and the least
//! distance is found from its highest bit down: the sequencer asks whether any point that is still in the race has a 0 there.

use meshwright_gen::movements::reduce;
use meshwright_gen::{Bool, Int, Range, Scalar, Var, banks, count_down, if_any, index, lesser, phase};

use crate::outputs::{ID, SQUARED};
use crate::plane::{Fraction, Point};
use crate::{Method, setup::Setup};

pub const METHOD: Method =
    super::method("bit-by-bit", kernel, "Θ(log n)", "a minimum by the sequencer's `bany`");

/// So many bits are taken in one loop. A scalar can mask them.
const DIGIT_BITS: u32 = 16;

/// The least `number` of the PEs in the race. Those that have another leave it.
fn least(number: Int, is_in_race: &Var<Bool>) -> Int {
    let bits = number.range().bits();
    (0..bits).step_by(DIGIT_BITS as usize).rev().fold(Int::from(0), |higher, first| {
        let count = DIGIT_BITS.min(bits - first);
        let (digit, least) = (number.bits(first, count), Var::new(Int::from((1u32 << count) - 1)));
        count_down(0, count, |place| {
            let has_zero = is_in_race.get() & !digit.bit(place);
            if_any(has_zero, || {
                is_in_race.set(has_zero);
                least.update(|least| (least ^ (Scalar::from(1) << place)).within(&Range::unsigned(count)));
            });
        });
        higher | least.get() << first
    })
}

fn kernel(setup: &Setup) {
    let [x, y] = setup.parameter_in_each_pe();
    phase("minimum", || {
        let own = (!setup.present(), (setup.point() - Point::new(x, y)).length_squared(), index());
        let (is_absent, distance_squared, id) = reduce(banks::levels(), &own, lesser);
        let is_in_race = Var::new(!is_absent);
        let distance_squared = least(distance_squared, &is_in_race);
        ID.write(least(id, &is_in_race));
        Fraction::whole(distance_squared).output(SQUARED);
    });
}
