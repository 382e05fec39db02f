//! The cycle-level model of a Meshwright machine.
