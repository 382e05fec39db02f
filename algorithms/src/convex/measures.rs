//! The area, the perimeter and the centroid of a hull, as every method outputs them.

use meshwright_gen::{Int, record};
use serde_json::Value;

use crate::decode::{Decoded, RunOutputs};
use crate::outputs::Output;
use crate::plane::Spot;

record! {
    /// Those of a hull, or of the triangle between one of its edges and the origin.
    pub struct Measures {
        pub twice_area: Int,
        pub perimeter: Int,
        pub centroid: Spot,
    }
}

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
