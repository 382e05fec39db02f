//! Parallel geometry algorithms for a Meshwright machine.
