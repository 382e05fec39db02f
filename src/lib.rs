//! A SIMD mesh in Verilog, a compiler for it, and a fast model of it.
