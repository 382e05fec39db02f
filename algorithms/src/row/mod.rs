//! Algorithms for n points on the first row of an n x n mesh with multiple broadcasting, each in O(log n)
//! (the model, the sort and the neighbours are from Olariu and Stojmenović 1996). Every bus has one writer.

pub mod hull;
pub mod nearest;

use meshwright_gen::movements::first_row::{self, read, spread};
use meshwright_gen::{Bool, Int, Maybe, Record, col, grid, lesser, phase, row, use_layout};
use meshwright_isa::{Layout, Network};

use crate::outputs::ID;
use crate::plane::Point;
use crate::{Arrangement, Method, setup::Setup};

/// The source of a method that is not in the paper, and only sorts and merges as it does.
pub const OWN_METHOD: &str = "from no paper, on the sort and merge of Olariu and Stojmenović 1996, section 3";

/// A method for `--layout row`.
pub const fn method(kernel: fn(&Setup), source: &'static str) -> Method {
    let networks = &[Network::Broadcast, Network::Reconfigurable];
    Method {
        arrangement: Arrangement::Row,
        networks,
        lacks: |machine| (machine.fold > 1).then_some("no fold"),
        ..Method::general("first-row", kernel, "Θ(log n)", source)
    }
}

/// Each column's point.
fn loaded(setup: &Setup) -> Maybe<Point> {
    use_layout(Layout::RowMajor);
    spread(&Maybe::new(setup.present(), setup.point()))
}

/// The points with their ids, in order, at the front of the row.
fn sorted(setup: &Setup) -> Maybe<(Point, Int)> {
    let Maybe { present, value: point } = loaded(setup);
    let (is_absent, point, id) = phase("sort", || first_row::sort(&(!present, point, col())));
    Maybe::new(!is_absent, (point, id))
}

/// The last column's record, which after a prefix is that of all.
fn of_last<R: Record>(record: &R) -> R {
    read(record, Int::from(grid().1 - 1)).value
}

fn least<R: Record>(record: &R) -> R {
    of_last(&first_row::prefix(false.into(), record, lesser))
}

/// Marks each record once, since the rows below the first repeat it.
fn once(present: Bool) -> Bool {
    present & row().eq(0)
}

pub fn sort(setup: &Setup) {
    ID.write(sorted(setup).value.1);
}
