// Stands in for the ECP5's PLL in simulation: the oscillator is the clock.
`timescale 1ns / 1ps
/* verilator lint_off UNUSED */
module EHXPLLL #(
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, FEEDBK_PATH = "",
    parameter CLKOP_DIV = 1, CLKOP_CPHASE = 0, CLKOP_ENABLE = "", CLKOS_DIV = 1, CLKOS_CPHASE = 0, CLKOS_ENABLE = ""
) (
    input  wire CLKI, CLKFB, RST, STDBY,
    output wire CLKOP, CLKOS, LOCK
);
    assign CLKOP = CLKI;
    assign CLKOS = CLKI;
    assign LOCK = 1'b1;
endmodule
