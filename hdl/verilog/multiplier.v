// One signed multiplier, a bit wider than a word, serves for signed and unsigned operands.
module meshwright_multiplier (
    input  wire execute_signed_a,
    input  wire execute_signed_b,
    input  wire [${W}-1:0] a,
    input  wire [${W}-1:0] b,
    output wire [${W}-1:0] product_low,
    output wire [${W}-1:0] product_high
);
    wire signed [${W}:0] wide_a = {execute_signed_a && a[${W}-1], a};
    wire signed [${W}:0] wide_b = {execute_signed_b && b[${W}-1], b};

    assign {product_high, product_low} = wide_a * wide_b;
endmodule
