//! Meshwright's microcode compiler, and the data movements written in it.
