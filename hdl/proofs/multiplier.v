// The multiplier gives the product of its factors, each signed or not, and a product with 2^k is a shift by k.
module proof (
    input  wire [`W-1:0] a,
    input  wire [`W-1:0] b,
    output wire breaks_product,
    output wire breaks_shift,
    output wire reaches_a_negative_product
);
    localparam W = `W;
    wire [2*W-1:0] product [0:3];
    wire [3:0] is_wrong;
    wire [2*W-1:0] is_no_shift;

    // Each case has a multiplier of its own: with its signs or its factor fixed, the solver need not search.
    for (genvar signs = 0; signs < 4; signs = signs + 1) begin : any_factor
        wire [2*W-1:0] long_a = {{W{signs[0] && a[W-1]}}, a}, long_b = {{W{signs[1] && b[W-1]}}, b};
        wire [W-1:0] high, low;
        `MULTIPLIER dut (
            .execute_signed_a(signs[0]), .execute_signed_b(signs[1]), .a(a), .b(b),
            .product_high(high), .product_low(low)
        );
        assign product[signs] = {high, low};
        assign is_wrong[signs] = product[signs] != long_a * long_b;

        for (genvar k = 0; k < W && !signs[1]; k = k + 1) begin : power
            wire [W-1:0] high, low, factor = 1 << k;
            `MULTIPLIER dut (
                .execute_signed_a(signs[0]), .execute_signed_b(1'b0), .a(a), .b(factor),
                .product_high(high), .product_low(low)
            );
            assign is_no_shift[signs*W + k] = {high, low} != long_a << k;
        end
    end

    assign breaks_product = |is_wrong;
    assign breaks_shift = |is_no_shift;
    assign reaches_a_negative_product = a == 3 && &b && &product[3][2*W-1:2];
endmodule
