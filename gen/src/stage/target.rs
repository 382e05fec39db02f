//! The machine that a kernel is for, and what the kernel needs of it.

use meshwright_isa::{Feature, Machine, Network};

use super::tracer::with;

/// The machine that the kernel is being compiled for.
pub fn machine() -> Machine {
    with(|tracer| tracer.machine)
}

/// Fails the compilation unless the machine is as `holds` says.
pub fn require(holds: bool, message: &str, help: &str) {
    with(|tracer| tracer.require(holds, message, help));
}

/// Fails the compilation unless the network has `feature`, and names those that do.
pub fn require_feature(feature: Feature, message: &str) {
    if !machine().network.has(feature) {
        let able = Network::ALL.iter().filter(|network| network.has(feature));
        let names: Vec<_> = able.map(|network| network.name()).collect();
        require(false, message, &format!("use --network {}", names.join(" or ")));
    }
}
