//! A kernel's named inputs and outputs.

use meshwright_isa::Layout;

use super::{Int, tracer::with};
use crate::Range;
use crate::ir::{Class, PortInfo};

/// An integer that the host loads into every PE before the run. Its range is rounded out to whole bits.
///
/// A second call with the same name gives the same input.
pub fn input(name: &str, range: Range) -> Int {
    let range = range.join(&Range::unsigned(1)).envelope();
    Int(with(|tracer| {
        if let Some(earlier) = tracer.program.inputs.iter().position(|port| port.name == name) {
            if tracer.program.inputs[earlier].range != range {
                tracer.misuse(&format!("input `{name}` has two ranges"), "give it one");
            }
            return tracer.inputs[earlier];
        }
        if tracer.depth() > 0 {
            tracer
                .misuse(&format!("input `{name}` is made in a loop, branch or subroutine"), "make it before");
        }
        let value = tracer.value(Class::Pe, range.clone());
        tracer.inputs.push(value);
        tracer.program.inputs.push(PortInfo { name: name.to_string(), range });
        value
    }))
}

/// Has the host read `value` from every PE after the run.
pub fn output(name: &str, value: impl Into<Int>) {
    let value = value.into();
    let range = value.range();
    with(|tracer| {
        if tracer.depth() > 0 {
            tracer
                .misuse(&format!("output `{name}` is made in a loop, branch or subroutine"), "make it after");
        }
        tracer.outputs.push(value.0);
        tracer.program.outputs.push(PortInfo { name: name.to_string(), range });
    });
}

/// Says which PE gets which row of the inputs and outputs. Unless this is called, row `i` is in the PE with
/// [`index`](super::index) `i`; on a mesh whose sides are not powers of two, rows go in row-major order.
pub fn use_layout(layout: Layout) {
    with(|tracer| tracer.program.layout = layout);
}
