//! Faults that are confined to one shape, which `--skip-invalid` can leave out.

use crate::error::{Culprits, Skipped, quote};
use crate::{InputError, Records};

/// Names the geometry or the polygon that a record belongs to.
pub(super) fn shape_name(records: &Records, id: usize) -> String {
    let by_label = || records.label_name(records.label_of(id)).map(|name| format!("polygon {}", quote(name)));
    records.feature_name(id).or_else(by_label).unwrap_or("the polygon".into())
}

/// The records of each label.
pub(super) fn labels(records: &Records) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); records.label_count()];
    (0..records.len()).for_each(|id| members[records.label_of(id)].push(id));
    members
}

/// The records of each geometry; in a table of numbers, of each label.
pub(super) fn shapes(records: &Records) -> Vec<Vec<usize>> {
    if records.features.is_empty() {
        return labels(records);
    }
    let ends = || records.features.iter().map(|feature| feature.end as usize);
    [0].into_iter().chain(ends()).zip(ends()).map(|(start, end)| (start..end).collect()).collect()
}

/// Checks each set of records by itself. If bad ones may be left out, the error holds them all.
pub(super) fn check_each<S: AsRef<[usize]>>(
    records: &Records,
    sets: impl IntoIterator<Item = S>,
    mut check: impl FnMut(&[usize]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let mut culprits = Culprits { file: records.file, records: Vec::new(), skipped: Skipped::default() };
    for set in sets {
        let set = set.as_ref();
        let Err(fault) = check(set) else { continue };
        if !records.skips_invalid {
            return Err(fault.skippable());
        }
        culprits.skipped.add(fault, || {
            if records.has_shapes() { shape_name(records, set[0]) } else { records.describe(set[0]) }
        });
        culprits.records.extend(set);
    }
    let Some(mut fault) = culprits.skipped.first_fault().cloned() else { return Ok(()) };
    fault.culprits = Some(Box::new(culprits));
    Err(fault)
}
