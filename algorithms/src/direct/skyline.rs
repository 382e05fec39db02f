//! Maxima, one at a time. Of the points still open, one with the greatest sum of coordinates is exceeded by none. It is
//! shown to all, and closes those that it exceeds.

use meshwright_gen::{Bool, Var, equal, index, phase, while_any};

use super::meetings::best_of_all;
use crate::orthogonal::pareto::coordinates;
use crate::outputs::MAXIMUM;
use crate::{Method, setup::Setup};

pub const METHOD: Method =
    super::method("skyline", kernel, "O(h √n) for h maxima", "the greatest sum is a maximum")
        .in_hops("O(h log n)");

fn kernel(setup: &Setup) {
    let point = coordinates(setup);
    let sum = point[1..].iter().fold(point[0], |sum, &number| sum + number);
    let (is_open, is_maximum) = (Var::new(setup.present()), Var::new(Bool::from(false)));
    phase("show maxima", || {
        while_any(
            || is_open.get(),
            || {
                let bid = ((is_open.get(), sum), point.clone());
                let ((_, best), _) = best_of_all(&bid, index(), |rival, known| [known.0, rival.0]);
                let is_exceeded = point
                    .iter()
                    .zip(&best)
                    .fold(Bool::from(true), |so_far, (own, &best)| so_far & own.lt(best));
                let is_best = equal(&point, &best);
                is_maximum.update(|known| known | is_best);
                is_open.update(|is_open| is_open & !(is_best | is_exceeded));
            },
        );
    });
    MAXIMUM.write(setup.present() & is_maximum.get());
}
