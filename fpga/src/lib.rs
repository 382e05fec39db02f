//! Takes a Meshwright machine to an FPGA board, and talks to it there.
