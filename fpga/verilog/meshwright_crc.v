// The CRC-32 of Ethernet and zlib, a byte a cycle. The checksum is the complement of the remainder.
module meshwright_crc (
    input  wire clk,
    input  wire restart,
    input  wire add,
    input  wire [7:0] octet,
    output reg  [31:0] remainder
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
