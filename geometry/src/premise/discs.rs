//! Whether discs are apart, by a sweep (Shamos and Hoey 1976). Discs that are apart cut an upright line in the
//! order of their centres' y, and the first two that meet are neighbours in that order by then.

use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use num_bigint::BigInt;

use crate::{InputError, Records};

/// No two circles meet, and none holds another.
pub fn discs_apart(records: &Records) -> Result<(), InputError> {
    let meet = |[one, other]: [usize; 2]| {
        let (one, other) = (records.row(one), records.row(other));
        let square = |length: i128| BigInt::from(length).pow(2);
        square(one[0] - other[0]) + square(one[1] - other[1]) <= square(one[2] + other[2])
    };
    let ends = |(id, disc): (usize, &[i128])| [(disc[0] - disc[2], false, id), (disc[0] + disc[2], true, id)];
    let mut events: Vec<_> = records.rows().enumerate().flat_map(ends).collect();
    events.sort_unstable();

    let mut cut = BTreeSet::new();
    for (_, leaves, id) in events {
        let key = (records.row(id)[1], id);
        let [below, above] = [cut.range(..key).next_back(), cut.range((Excluded(key), Unbounded)).next()]
            .map(|found| found.map(|&(_, id)| id));
        let neighbours = if leaves {
            cut.remove(&key);
            [below.zip(above), None]
        } else {
            cut.insert(key);
            [below.zip(Some(id)), above.zip(Some(id))]
        };
        if let Some((one, other)) = neighbours.into_iter().flatten().find(|&pair| meet(pair.into())) {
            let [one, other] = [one.min(other), one.max(other)].map(|id| records.describe(id));
            return Err(records.refuse(
                format!("the circles of {one} and {other} meet, or one holds the other"),
                "move or shrink one of them; `circle-overlaps` finds all that meet",
            ));
        }
    }
    Ok(())
}
