//! The networks, and the hardware that each has.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::message::shown;
use crate::{Feature, MachineError};

/// How the PEs are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Network {
    /// Links to the four neighbours.
    Mesh,
    /// The links, and a bus along each row and column that takes one writer at a time.
    Broadcast,
    /// The links, the buses, and four switches in each PE that cut the buses into segments.
    Reconfigurable,
    /// A link for each bit of the index.
    Hypercube,
    /// A binary tree of further PEs, whose leaves are the base in order of index. The base has no other links.
    Tree,
    /// A mesh, and above it ever smaller meshes, in which each PE is the parent of four.
    Pyramid,
    /// A mesh, and a binary tree of further PEs above each row and each column.
    MeshOfTrees,
    /// A crossbar: each PE reads from, or writes to, the PE that it names.
    Pram,
}

impl Network {
    /// Every network.
    pub const ALL: &[Network] = {
        use Network::*;
        &[Mesh, Broadcast, Reconfigurable, Hypercube, Tree, Pyramid, MeshOfTrees, Pram]
    };

    /// The networks that have [`Feature::Exchange`], and so can sort: all but the tree.
    pub const EXCHANGING: &[Network] = {
        use Network::*;
        &[Mesh, Broadcast, Reconfigurable, Hypercube, Pyramid, MeshOfTrees, Pram]
    };

    /// The name used in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Network::Mesh => "mesh",
            Network::Broadcast => "broadcast",
            Network::Reconfigurable => "reconfigurable",
            Network::Hypercube => "hypercube",
            Network::Tree => "tree",
            Network::Pyramid => "pyramid",
            Network::MeshOfTrees => "mesh-of-trees",
            Network::Pram => "pram",
        }
    }

    /// Whether this network has the hardware for `feature`.
    pub fn has(self, feature: Feature) -> bool {
        match feature {
            Feature::Core => true,
            Feature::Links => !matches!(self, Network::Hypercube | Network::Tree | Network::Pram),
            Feature::Exchange => self != Network::Tree,
            Feature::Buses => matches!(self, Network::Broadcast | Network::Reconfigurable),
            Feature::Switches => self == Network::Reconfigurable,
            Feature::Trees => matches!(self, Network::Tree | Network::Pyramid | Network::MeshOfTrees),
            Feature::Crossbar => self == Network::Pram,
        }
    }

    /// The rows and columns of its smallest base that has at least so many of each.
    pub fn base_around(self, rows: u32, cols: u32) -> (u32, u32) {
        let (full_rows, full_cols) = (rows.next_power_of_two(), cols.next_power_of_two());
        match self {
            Network::Mesh | Network::Broadcast | Network::Reconfigurable => (rows, cols),
            Network::Hypercube | Network::Tree | Network::Pram => (full_rows, full_cols),
            Network::Pyramid | Network::MeshOfTrees => (full_rows.max(full_cols), full_rows.max(full_cols)),
        }
    }
}

impl fmt::Display for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Network {
    type Err = MachineError;

    fn from_str(text: &str) -> Result<Self, MachineError> {
        Network::ALL.iter().copied().find(|network| network.name() == text).ok_or_else(|| {
            let names: Vec<_> = Network::ALL.iter().map(|network| network.name()).collect();
            MachineError::new(
                format!("there is no network {}", shown(text)),
                format!("use one of {}", names.join(", ")),
            )
        })
    }
}
