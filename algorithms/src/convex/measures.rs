//! The area, the perimeter and the centroid of a hull, as every method outputs them.

use meshwright_gen::{Bool, Int, Maybe, Record, record, select};
use serde_json::Value;

use super::corners::Corner;
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{ID, LABEL, Output, RANK};
use crate::plane::{Spot, length};
use crate::setup::Setup;

record! {
    /// Those of a hull, or of the triangle between one of its edges and the origin.
    pub struct Measures {
        pub twice_area: Int,
        pub perimeter: Int,
        pub centroid: Spot,
    }
}

/// Whether the PE shows a corner.
pub const CORNER: Output = Output::named("corner");

/// The outputs of [`Measures`], in the order of its fields.
pub struct MeasureOutputs(pub [Output; 3]);

/// In the first corner of each set.
pub const OF_EACH_SET: MeasureOutputs =
    MeasureOutputs([Output::named("twice_area"), Output::named("perimeter"), Output::named("centroid")]);

/// In the first PE, for the only set.
pub const OF_ONLY_SET: MeasureOutputs = MeasureOutputs([
    Output::named("only.twice_area"),
    Output::named("only.perimeter"),
    Output::named("only.centroid"),
]);

impl MeasureOutputs {
    pub fn write(&self, measures: Measures) {
        let [twice_area, perimeter, centroid] = self.0;
        twice_area.write(measures.twice_area);
        perimeter.write(measures.perimeter);
        measures.centroid.output(centroid);
    }

    /// Adds to `hull` the measures that `pe` holds, if the image has these outputs.
    pub fn added_to(&self, mut hull: Value, out: &RunOutputs<'_>, pe: usize) -> Decoded {
        let [twice_area, perimeter, centroid] = self.0;
        if out.has(twice_area) {
            hull["area"] = out.fixed_point(twice_area, 1, pe, 2)?;
            hull["perimeter"] = out.length(perimeter, pe)?;
            hull["centroid"] = out.spot(centroid, pe)?;
        }
        Ok(hull)
    }
}

/// Outputs the corners where `is_shown` holds, with their sets' measures, which `total` adds up for the corner
/// of rank 0.
pub fn output_hulls(
    setup: &Setup,
    corner: Maybe<Corner>,
    is_shown: Bool,
    total: impl FnOnce(&Measures) -> Measures,
) {
    let Corner { member, next, rank, count } = corner.value;
    let twice_area = member.point.cross(next);
    let length = length((next - member.point).length_squared());
    // The triangle that an edge makes with the origin weighs as its area. A flat hull's edges weigh the same.
    let (weight, parts) = select(count.lt(3), &(Int::from(1), Int::from(2)), &(twice_area, twice_area * 3));
    let own = Measures {
        twice_area,
        perimeter: length,
        centroid: Spot { scaled: (member.point + next) * weight, w: parts },
    };
    let measures = total(&select(corner.present, &own, &own.zeroed()));

    CORNER.write(is_shown);
    LABEL.write(member.label);
    ID.write(member.id);
    RANK.write(rank);
    if !setup.options.corners_only {
        OF_EACH_SET.write(measures);
    }
}
