// The CRC-32 of Ethernet and zlib, a byte a cycle. The checksum is the complement of the remainder.
module meshwright_crc (
    input  wire clk,              // the machine's clock
    input  wire restart,          // begin a new message
    input  wire add,              // take in `octet`
    input  wire [7:0] octet,      // the message's next byte
    output reg  [31:0] remainder  // of the bytes taken in so far
);
    reg [31:0] next;
    integer i;

    always @* begin
        next = remainder ^ {24'd0, octet};
        for (i = 0; i < 8; i = i + 1) next = next >> 1 ^ {32{next[0]}} & 32'hedb88320;
    end

    always @(posedge clk)
        if (restart) remainder <= 32'hffffffff;
        else if (add) remainder <= next;
endmodule
