// The top of the FPGA: a PLL, a reset that lasts until it has locked, and the machine behind its bridge.
module meshwright_board (
    input  wire oscillator,  // the board's clock, into the PLL
${HELD_LOW_PORT}
    input  wire uart_rx,     // the serial line from the host
    output wire uart_tx      // the serial line to the host
);
${HELD_LOW}
    wire clk;
    wire feedback;
    wire locked;

    (* FREQUENCY_PIN_CLKI = "${OSCILLATOR_MHZ}", FREQUENCY_PIN_CLKOS = "${CLOCK_MHZ}" *)
    (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
    EHXPLLL #(
        .CLKI_DIV(${INPUT_DIVIDER}),
        .CLKFB_DIV(1),
        .CLKOP_DIV(${FEEDBACK_DIVIDER}),
        .CLKOP_CPHASE(${FEEDBACK_PHASE}),
        .CLKOP_ENABLE("ENABLED"),
        .CLKOS_DIV(${OUTPUT_DIVIDER}),
        .CLKOS_CPHASE(${OUTPUT_PHASE}),
        .CLKOS_ENABLE("ENABLED"),
        .FEEDBK_PATH("CLKOP")
    ) u_pll (
        .CLKI(oscillator), .CLKFB(feedback), .CLKOP(feedback), .CLKOS(clk), .LOCK(locked), .RST(1'b0), .STDBY(1'b0)
    );

    reg [3:0] settled;
    reg rst;

    initial {settled, rst} = 5'b00001;

    always @(posedge clk) begin
        settled <= {settled[2:0], locked};
        rst <= !settled[3];
    end

    meshwright_bridge #(.W(${W}), .DIVISOR(16'd${DIVISOR})) u_bridge (
        .clk(clk), .rst(rst), .uart_rx(uart_rx), .uart_tx(uart_tx)
    );
endmodule
