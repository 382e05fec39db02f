// Whether the emitted bus carries what the plain definition says: a PE hears another if every pair of facing
// switches between the two is closed, and it gets the OR of all that it hears.
module bus_agrees #(
    parameter N = 2,
    parameter W = 1
) (
    input  wire [N*W-1:0] words,
    input  wire [N-1:0] writes,
    input  wire [N-1:0] closed_before,
    input  wire [N-1:0] closed_after,
    output wire agrees
);
    wire [N*W-1:0] carried;
    reg [N*W-1:0] defined;
    reg hears;
    integer reader, writer, gap;

    meshwright_bus #(.N(N), .W(W)) u_bus (
        .words(words), .writes(writes), .closed_before(closed_before), .closed_after(closed_after), .carried(carried)
    );

    always @* begin
        defined = 0;
        for (reader = 0; reader < N; reader = reader + 1)
            for (writer = 0; writer < N; writer = writer + 1) begin
                hears = 1'b1;
                for (gap = reader < writer ? reader : writer; gap < reader || gap < writer; gap = gap + 1)
                    hears = hears & closed_after[gap] & closed_before[gap + 1];
                defined[reader*W +: W] = defined[reader*W +: W] | {W{hears & writes[writer]}} & words[writer*W +: W];
            end
    end

    assign agrees = carried == defined;
endmodule
