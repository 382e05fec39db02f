//! Synthesizable Verilog for a Meshwright machine.
