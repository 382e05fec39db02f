//! Grouping: each query finds its place among sorted records.

use super::sort::{Bitonic, Less};
use super::swaps::unswap;
use super::{first, last, next, offset, previous, sort_by, sort_by_key};
use crate::banks::Way;
use crate::{Bool, Maybe, Record, Scalar, record, select};

record! {
    /// The records on either side of a query.
    pub struct Neighbours<R> {
        /// The last record whose key is at most the query's.
        pub below: Maybe<R>,
        /// The first record whose key is greater.
        pub above: Maybe<R>,
    }

    struct Entry<K, R> {
        is_absent: Bool,
        key: K,
        is_query: Bool,
        record: R,
    }
}

/// Finds each query's neighbours among the (key, record) `items` of its block, which must be at its front,
/// in order by `less`. A PE may hold an item and a query; the queries may be in any order. Of items with
/// equal keys, any one is found.
pub fn group<K: Record, R: Record>(
    level: impl Into<Scalar>,
    items: &Maybe<(K, R)>,
    query: &K,
    less: impl Fn(&K, &K) -> Bool,
) -> Neighbours<(K, R)> {
    let level = level.into();
    let (query, asker) = sort_by(level, &(query.clone(), offset(level)), |one, other| less(&other.0, &one.0));
    sort_by_key(level, &asker, &group_sorted(level, items, &query, less)).1
}

/// [`group`], for queries that are in falling order already. It takes a merge and no sort.
pub fn group_sorted<K: Record, R: Record>(
    level: impl Into<Scalar>,
    items: &Maybe<(K, R)>,
    query: &K,
    less: impl Fn(&K, &K) -> Bool,
) -> Neighbours<(K, R)> {
    let (level, (key, record)) = (level.into(), items.value.clone());
    let item = Entry { is_absent: !items.present, key, is_query: false.into(), record: record.clone() };
    let query = Entry { is_absent: false.into(), key: query.clone(), is_query: true.into(), record };
    let precedes = |one: &Entry<K, R>, other: &Entry<K, R>| {
        // One comparison serves both ways: an item goes before a query unless the query is less.
        let item_first = !one.is_query & other.is_query;
        let (left, right) =
            select(item_first, &(other.key.clone(), one.key.clone()), &(one.key.clone(), other.key.clone()));
        !one.is_absent & (other.is_absent | (less(&left, &right) ^ item_first))
    };

    // Rising items and falling queries are one bitonic sequence of twice the block's length.
    let crossed = precedes(&query, &item);
    let halves = [select(crossed, &query, &item), select(crossed, &item, &query)].map(|half| {
        let sorter = Bitonic::new(&half, Less::By(&precedes), level, 1);
        let swaps = sorter.clean(level, 0.into());
        let Entry { is_absent, key, is_query, record } = sorter.records();
        (Maybe::new(!is_absent & !is_query, (key, record)), swaps)
    });
    let [(low, low_swaps), (high, high_swaps)] = &halves;
    let in_low = Neighbours { below: previous(level, low), above: next(level, low).or(&first(level, high)) };
    let in_high = Neighbours { below: previous(level, high).or(&last(level, low)), above: next(level, high) };
    select(
        crossed,
        &unswap(level, *low_swaps, Way::Up, &in_low),
        &unswap(level, *high_swaps, Way::Up, &in_high),
    )
}
