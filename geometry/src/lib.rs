//! Exact geometric records for Meshwright: file readers, the integer grid and premise checks.
