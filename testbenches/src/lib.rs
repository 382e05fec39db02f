//! Runs Meshwright's Verilog on Verilator and checks it against the model.
