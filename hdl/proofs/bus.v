// A line of N PEs at full width: a PE hears another if every pair of facing switches between the two is closed, and
// it gets the OR of all that it hears.
module proof (
    input  wire [`N*`W-1:0] words,
    input  wire [`N-1:0] writes,
    input  wire [`N-1:0] closed_before,
    input  wire [`N-1:0] closed_after,
    output wire breaks_segments,
    output wire reaches_the_far_end
);
    localparam N = `N, W = `W;
    wire [N*W-1:0] carried;
`ifdef SWITCHES
    wire [N-1:0] joined = closed_after & closed_before >> 1;
    `BUS #(.N(N), .W(W)) dut (
        .words(words), .writes(writes), .closed_before(closed_before), .closed_after(closed_after), .carried(carried)
    );
`else
    wire [N-1:0] joined = -1;
    wire [W-1:0] for_all;
    assign carried = {N{for_all}};
    `BUS #(.N(N), .W(W)) dut (.words(words), .writes(writes), .carried(for_all));
`endif

    wire [N*W-1:0] defined;
    for (genvar reader = 0; reader < N; reader = reader + 1) begin : pe
        wire [(N+1)*W-1:0] so_far;
        assign so_far[0 +: W] = 0;
        for (genvar writer = 0; writer < N; writer = writer + 1) begin : from
            localparam [N-1:0] BETWEEN = (1 << reader) - 1 ^ (1 << writer) - 1;
            wire hears = writes[writer] && (joined & BETWEEN) == BETWEEN;
            assign so_far[(writer+1)*W +: W] = so_far[writer*W +: W] | {W{hears}} & words[writer*W +: W];
        end
        assign defined[reader*W +: W] = so_far[N*W +: W];
    end

    assign breaks_segments = carried != defined;
    assign reaches_the_far_end = writes == 1 && &carried[(N-1)*W +: W];
endmodule
