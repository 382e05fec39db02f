// The sequencer's scalar registers: three reads within the cycle, and one write at its end.
module meshwright_scalars (
    input  wire clk,
    input  wire clearing,
    input  wire [4:0] cleared_scalar,
    input  wire scalar_write,
    input  wire [31:0] scalar_result,
    input  wire [4:0] field_d,
    input  wire [4:0] field_a,
    input  wire [4:0] field_b,
    output wire [31:0] scalar_d,
    output wire [31:0] scalar_a,
    output wire [31:0] scalar_b
);
    reg [31:0] words [0:31];
    wire [4:0] write_address = clearing ? cleared_scalar : field_d;

    always @(posedge clk) if (clearing || scalar_write) words[write_address] <= clearing ? 32'd0 : scalar_result;

    assign scalar_d = words[field_d];
    assign scalar_a = words[field_a];
    assign scalar_b = words[field_b];
endmodule
