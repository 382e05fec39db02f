// Stands in for the ECP5's PLL in simulation: the oscillator is the clock.
`timescale 1ns / 1ps
module EHXPLLL #(
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, CLKOP_DIV = 1, CLKOP_CPHASE = 0, CLKOP_ENABLE = "", FEEDBK_PATH = ""
) (
    input  wire CLKI, CLKFB, RST, STDBY,
    output wire CLKOP, LOCK
);
    assign CLKOP = CLKI;
    assign LOCK = 1'b1;
endmodule
