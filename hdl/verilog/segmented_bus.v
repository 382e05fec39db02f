// A row or column bus that switches cut into segments. Each PE gets the OR of what its segment's PEs write.
//
// Blocks double at each level, and every PE holds the OR of its segment within its block. Where two halves join,
// each hands the other what its PE at the joint holds, as far as the switches are closed. These are two prefix
// networks (Sklansky 1960) that run opposite ways and share their nodes: the depth is log2 N, with no loop.
module meshwright_bus #(
    parameter N = 2,  // PEs in the line
    parameter W = 1   // bits in a word
) (
    input  wire [N*W-1:0] words,  // for each PE: the word that it offers
    input  wire [N-1:0] writes,  // for each PE: it puts that word on the bus
    input  wire [N-1:0] closed_before,  // for each PE: its switch towards PE 0 is closed
    input  wire [N-1:0] closed_after,  // for each PE: its other switch is closed
    output reg  [N*W-1:0] carried  // for each PE: what its segment carries
);
    // Whether a PE's segment goes on past the start of its block, and past the end.
    reg [N-1:0] leaves_before;
    reg [N-1:0] leaves_after;
    reg [N*W-1:0] halves;
    reg [N-1:0] halves_before;
    reg [N-1:0] halves_after;
    reg reaches;
    integer half;
    integer i;
    integer joint;  // the nearest PE of the other half

    always @* begin
        leaves_before = closed_before & (closed_after << 1);
        leaves_after = closed_after & (closed_before >> 1);
        for (i = 0; i < N; i = i + 1) carried[i*W +: W] = {W{writes[i]}} & words[i*W +: W];
        {halves, halves_before, halves_after, reaches, joint} = {carried, leaves_before, leaves_after, 33'd0};
        for (half = 1; half < N; half = 2 * half) begin
            {halves, halves_before, halves_after} = {carried, leaves_before, leaves_after};
            for (i = 0; i < N; i = i + 1) begin
                joint = (i & half) != 0 ? i / half * half - 1 : i / half * half + half;
                if (joint < N) begin
                    reaches = joint < i ? halves_before[i] : halves_after[i];
                    // A lone PE's word is gated once, by one signal for all its bits: a LUT4 then holds a node.
                    carried[i*W +: W] = halves[i*W +: W] | (half == 1
                        ? {W{reaches & writes[joint]}} & words[joint*W +: W]
                        : {W{reaches}} & halves[joint*W +: W]);
                    if (joint < i) leaves_before[i] = reaches & halves_before[joint];
                    else leaves_after[i] = reaches & halves_after[joint];
                end
            end
        end
    end
endmodule
