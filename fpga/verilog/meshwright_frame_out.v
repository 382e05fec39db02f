// Keeps a reply, and sends it as a SLIP frame with its checksum as often as it is asked to.
module meshwright_frame_out (
    input  wire clk,              // the machine's clock
    input  wire rst,              // synchronous reset, active high
    input  wire forget,           // empty the reply
    input  wire append,           // add `appended` to it
    input  wire [7:0] appended,   // the reply's next byte
    input  wire reply,            // start to send it
    output wire replying,         // it is being sent
    output wire send,             // `send_byte` is offered
    output reg  [7:0] send_byte,  // a byte for the host
    input  wire send_ready        // the line is free, and takes it
);
    localparam [7:0] END = 8'hc0, ESC = 8'hdb, ESC_END = 8'hdc, ESC_ESC = 8'hdd;
    localparam [2:0] IDLE = 3'd0, OPEN = 3'd1, FETCH = 3'd2, PLAIN = 3'd3, ESCAPED = 3'd4, CLOSE = 3'd5;

    (* no_rw_check *)
    reg [7:0] octets [0:2047];
    reg [10:0] length;
    reg [10:0] cursor;
    reg [7:0] at_cursor;
    reg [7:0] octet;
    reg [2:0] checksum_bytes;  // those already fetched
    reg [2:0] state;
    wire [31:0] remainder;

    wire in_body = cursor != length;
    wire special = octet == END || octet == ESC;
    // The line is busy for many cycles after each byte, which gives the memory and the checksum their time.
    wire fetches = state == FETCH && send_ready;

    assign replying = state != IDLE;
    assign send = replying && state != FETCH;

    meshwright_crc u_crc (
        .clk(clk), .restart(!replying), .add(fetches && in_body), .octet(at_cursor), .remainder(remainder)
    );

    always @(posedge clk) if (append) octets[length] <= appended;

    always @(posedge clk) at_cursor <= octets[cursor];

    always @*
        case (state)
            PLAIN: send_byte = special ? ESC : octet;
            ESCAPED: send_byte = octet == END ? ESC_END : ESC_ESC;
            default: send_byte = END;
        endcase

    always @(posedge clk) begin
        if (append) length <= length + 11'd1;
        if (forget) length <= 11'd0;
        case (state)
            IDLE: begin
                {cursor, checksum_bytes} <= 14'd0;
                if (reply) state <= OPEN;
            end
            FETCH: if (fetches) begin
                octet <= in_body ? at_cursor : ~remainder[8*checksum_bytes[1:0] +: 8];
                if (in_body) cursor <= cursor + 11'd1;
                else checksum_bytes <= checksum_bytes + 3'd1;
                state <= checksum_bytes[2] ? CLOSE : PLAIN;
            end
            PLAIN: if (send_ready) state <= special ? ESCAPED : FETCH;
            CLOSE: if (send_ready) state <= IDLE;
            default: if (send_ready) state <= FETCH;
        endcase
        if (rst) state <= IDLE;
    end
endmodule
