// Gathers a SLIP frame (RFC 1055), and announces it only if it is whole and its checksum is right.
module meshwright_frame_in (
    input  wire clk,                  // the machine's clock
    input  wire listening,            // while low, bytes are dropped and the last frame is kept
    input  wire received,             // a byte has come, for one cycle
    input  wire [7:0] received_byte,  // that byte
    output reg  arrived,              // a sound frame has come, for one cycle
    output reg  [10:0] length,        // its bytes, without the checksum
    input  wire [10:0] cursor,        // the byte of it to read
    output reg  [7:0] at_cursor       // that byte, a cycle later
);
    localparam [7:0] END = 8'hc0, ESC = 8'hdb, ESC_END = 8'hdc;
    // What is left by any message followed by its own checksum.
    localparam [31:0] RESIDUE = 32'hdebb20e3;

    (* no_rw_check *)
    reg [7:0] octets [0:2047];
    reg [11:0] count;
    reg escaped;
    reg overflowed;
    wire [31:0] remainder;

    wire ends = received && received_byte == END;
    wire restart = ends || !listening;
    wire add = listening && received && received_byte != END && received_byte != ESC;
    wire [7:0] octet = !escaped ? received_byte : received_byte == ESC_END ? END : ESC;

    meshwright_crc u_crc (.clk(clk), .restart(restart), .add(add), .octet(octet), .remainder(remainder));

    always @(posedge clk) if (add) octets[count[10:0]] <= octet;

    always @(posedge clk) at_cursor <= octets[cursor];

    always @(posedge clk) begin
        arrived <= listening && ends && !overflowed && count > 12'd4 && remainder == RESIDUE;
        if (listening && ends) length <= count[10:0] - 11'd4;
        if (received) escaped <= received_byte == ESC;
        if (add) count <= count + 12'd1;
        if (add && count[11]) overflowed <= 1'b1;
        if (restart) {count, escaped, overflowed} <= 14'd0;
    end
endmodule
