// A serial line with 8 data bits, no parity and 1 stop bit. A bit lasts DIVISOR cycles, 4 or more.
module meshwright_uart #(
    parameter [15:0] DIVISOR = 16'd60  // cycles in a bit on the line
) (
    input  wire clk,                  // the machine's clock
    input  wire rst,                  // synchronous reset, active high
    input  wire uart_rx,              // the serial line from the host
    output wire uart_tx,              // the serial line to the host
    output reg  received,             // a byte has come, for one cycle
    output reg  [7:0] received_byte,  // that byte
    input  wire send,                 // `send_byte` is offered
    input  wire [7:0] send_byte,      // a byte for the host
    output wire send_ready            // the line is free, and takes it
);
    reg [1:0] synchroniser;
    reg [15:0] rx_wait;
    reg [3:0] rx_bits;  // samples still to take
    wire level = synchroniser[1];

    always @(posedge clk) begin
        synchroniser <= {synchroniser[0], uart_rx};
        received <= 1'b0;
        if (rx_bits == 4'd0) begin
            rx_wait <= DIVISOR / 16'd2 - 16'd1;
            if (!level) rx_bits <= 4'd10;
        end else if (rx_wait != 16'd0) begin
            rx_wait <= rx_wait - 16'd1;
        end else begin
            rx_wait <= DIVISOR - 16'd1;
            // A start bit that is over by its middle was a glitch.
            rx_bits <= rx_bits == 4'd10 && level ? 4'd0 : rx_bits - 4'd1;
            if (rx_bits == 4'd1) received <= level;
            else received_byte <= {level, received_byte[7:1]};
        end
        if (rst) rx_bits <= 4'd0;
    end

    reg [8:0] tx_shift;
    reg [15:0] tx_wait;
    reg [3:0] tx_bits;

    // The line is idle from power-up, before there is a clock.
    initial tx_shift = 9'h1ff;

    assign uart_tx = tx_shift[0];
    assign send_ready = tx_bits == 4'd0;

    always @(posedge clk) begin
        if (send_ready) begin
            tx_wait <= DIVISOR - 16'd1;
            if (send) {tx_bits, tx_shift} <= {4'd10, send_byte, 1'b0};
        end else if (tx_wait != 16'd0) begin
            tx_wait <= tx_wait - 16'd1;
        end else begin
            tx_wait <= DIVISOR - 16'd1;
            tx_bits <= tx_bits - 4'd1;
            tx_shift <= {1'b1, tx_shift[8:1]};
        end
        if (rst) {tx_bits, tx_shift} <= {4'd0, 9'h1ff};
    end
endmodule
