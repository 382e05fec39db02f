//! One algorithm for a problem.

use meshwright_geometry::Input;
use meshwright_isa::{Machine, Network};

use crate::Arrangement;
use crate::decode::Decoder;
use crate::setup::Setup;

/// A method's bound on each network, where that is not the mesh's.
type Bounds = [Option<&'static str>; Network::ALL.len()];

/// One algorithm for a problem.
///
/// Entries of one problem that share a name are one method, with another bound on other networks.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// What `--method` calls it.
    pub name: &'static str,
    /// How it wants the records.
    pub arrangement: Arrangement,
    /// The networks that it runs on.
    pub networks: &'static [Network],
    /// The cycles that it takes for n records, as built: on the mesh, if it runs there. See [`Method::bound_on`].
    pub bound: &'static str,
    /// The paper that it follows.
    pub source: &'static str,
    /// Whether it runs only on request, or on input that no method from the papers takes.
    pub is_direct: bool,
    pub(crate) bounds: Bounds,
    pub(crate) kernel: fn(&Setup),
    /// What it needs of a machine besides the network, if that is lacking: "no fold".
    pub(crate) lacks: fn(&Machine) -> Option<&'static str>,
    /// What it cannot take in an input that keeps the problem's premise: "polygons that overlap".
    pub(crate) refuses: fn(&Input) -> Option<&'static str>,
    /// Where these are not the problem's.
    pub(crate) pes_per_record: Option<usize>,
    pub(crate) decode: Option<Decoder>,
}

impl Method {
    /// An algorithm from the papers that takes records in any order and moves them by the library alone, so on any
    /// network that can sort.
    pub(crate) const fn general(
        name: &'static str,
        kernel: fn(&Setup),
        bound: &'static str,
        source: &'static str,
    ) -> Method {
        Method {
            name,
            arrangement: Arrangement::Any,
            networks: Network::EXCHANGING,
            bound,
            source,
            is_direct: false,
            bounds: [None; Network::ALL.len()],
            kernel,
            lacks: |_| None,
            refuses: |_| None,
            pes_per_record: None,
            decode: None,
        }
    }
}
