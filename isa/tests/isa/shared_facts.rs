//! What the model and the RTL both take from this crate, against values worked out by hand. A mistake here would be
//! in both, where lockstep cannot see it.

use meshwright_isa::Axis::{Col, Row};
use meshwright_isa::{Shape, timing};

#[test]
fn the_timing_is_that_of_the_release() {
    use timing::*;
    assert_eq!([REFILL, EXECUTE_DELAY, BUS_CYCLES, ANY_CYCLES, STOP_CYCLES], [2, 3, 2, 6, 3]);
}

#[test]
fn the_bits_of_an_index_go_to_column_and_row_in_turn() {
    let dimensions =
        |rows, cols| (0..).map_while(|bit| Shape::new(rows, cols).dimension(bit)).collect::<Vec<_>>();
    assert_eq!(dimensions(1, 1), []);
    assert_eq!(dimensions(4, 4), [(Row, 0), (Col, 0), (Row, 1), (Col, 1)]);
    assert_eq!(dimensions(2, 8), [(Row, 0), (Col, 0), (Row, 1), (Row, 2)]);
    assert_eq!(dimensions(8, 2), [(Row, 0), (Col, 0), (Col, 1), (Col, 2)]);
    assert_eq!(dimensions(3, 5), [(Row, 0), (Col, 0), (Row, 1), (Col, 1), (Row, 2)]);
    assert_eq!(dimensions(7, 1), [(Col, 0), (Col, 1), (Col, 2)]);
    assert_eq!(dimensions(1024, 1024)[18..], [(Row, 9), (Col, 9)]);
}

#[test]
fn a_square_is_numbered_in_shuffled_row_major_order() {
    let rows = [[0, 1, 4, 5], [2, 3, 6, 7], [8, 9, 12, 13], [10, 11, 14, 15]];
    assert_eq!(Shape::new(4, 4).indices().collect::<Vec<_>>(), rows.concat());
}
