// A row or column bus that switches cut into segments. Each PE gets the OR of what its segment's PEs drive.
//
// Two prefix networks (Sklansky 1960) run opposite ways. At each level, the upper half of every block takes in
// the last PE of the lower half, if its segment reaches back that far. So the depth is log2 N, with no loop.
module meshwright_bus #(
    parameter N = 2,
    parameter W = 1
) (
    input  wire [N*W-1:0] driven,
    input  wire [N-1:0] closed_before,  // each PE's switch towards PE 0
    input  wire [N-1:0] closed_after,
    output reg  [N*W-1:0] carried
);
    // Whether a PE shares a segment with the PE before it, and with the one after it.
    wire [N-1:0] joined_before = closed_before & (closed_after << 1);
    wire [N-1:0] joined_after = closed_after & (closed_before >> 1);

    reg [N*W-1:0] up;
    reg [N*W-1:0] down;
    reg [N-1:0] up_reaches;
    reg [N-1:0] down_reaches;
    integer half;
    integer i;

    always @* begin
        up = driven;
        down = driven;
        up_reaches = joined_before;
        down_reaches = joined_after;
        i = 0;
        for (half = 1; half < N; half = 2 * half)
            for (i = half; i < N; i = (i + 1) | half) begin
                up[i*W +: W] = up[i*W +: W] | {W{up_reaches[i]}} & up[(i/half*half-1)*W +: W];
                up_reaches[i] = up_reaches[i] & up_reaches[i/half*half-1];
                down[(N-1-i)*W +: W] = down[(N-1-i)*W +: W] | {W{down_reaches[N-1-i]}} & down[(N-i/half*half)*W +: W];
                down_reaches[N-1-i] = down_reaches[N-1-i] & down_reaches[N-i/half*half];
            end
        carried = up | down;
    end
endmodule
