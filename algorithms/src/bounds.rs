//! What a method costs on each network, and what runs where it cannot.

use meshwright_isa::{Feature, Machine, Network};

use crate::{Method, Problem};

impl Method {
    /// With another bound on `network`.
    pub(crate) const fn on(mut self, network: Network, bound: &'static str) -> Method {
        self.bounds[network as usize] = Some(bound);
        self
    }

    /// With its bound where an `exchange` is one hop: on `hypercube` and `pram`.
    pub(crate) const fn in_hops(self, bound: &'static str) -> Method {
        self.on(Network::Hypercube, bound).on(Network::Pram, bound)
    }

    /// With its bound on a `pram` that lets many PEs read from one.
    pub(crate) const fn with_concurrent_reads(self, bound: &'static str) -> Method {
        self.on(Network::Pram, bound)
    }

    /// The cycles that it takes for n records on `network`, with a PE for each. Where it states none for a network
    /// without mesh links, that of the mesh is an upper bound.
    pub fn bound_on(&self, network: Network) -> String {
        match self.bounds[network as usize] {
            Some(bound) => bound.into(),
            None if network.has(Feature::Links) => self.bound.into(),
            None => self.bound.replace("Θ(√n", "O(√n"),
        }
    }

    /// Whether `machine` has all that it needs.
    pub fn runs_on(&self, machine: &Machine) -> bool {
        self.networks.contains(&machine.network) && (self.lacks)(machine).is_none()
    }
}

impl Problem {
    /// The networks on which `method` is the entry that its name stands for.
    pub fn networks_of(&self, method: &Method) -> Vec<Network> {
        let stands_for = |network: &Network| {
            let is_named =
                |entry: &&Method| (entry.name, entry.arrangement) == (method.name, method.arrangement);
            let last = self.methods.iter().filter(is_named).rfind(|entry| entry.networks.contains(network));
            last.is_some_and(|last| last.networks == method.networks)
        };
        Network::ALL.iter().copied().filter(stands_for).collect()
    }

    /// The papers' method that takes the place of `method` on `machine`, if that lacks something it needs.
    pub fn fallback(&self, method: &Method, machine: &Machine) -> Option<&'static Method> {
        let takes_over = |other: &&Method| {
            other.arrangement == method.arrangement && !other.is_direct && other.runs_on(machine)
        };
        self.methods.iter().rfind(takes_over).filter(|_| !method.runs_on(machine))
    }
}
