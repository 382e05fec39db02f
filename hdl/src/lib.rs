//! Synthesizable Verilog for a Meshwright machine.

pub mod registers;
