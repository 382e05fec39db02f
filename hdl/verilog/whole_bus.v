// A row or column bus with no switches: the OR of what its PEs write.
module meshwright_bus #(
    parameter N = 2,
    parameter W = 1
) (
    input  wire [N*W-1:0] words,
    input  wire [N-1:0] writes,
    output reg  [W-1:0] carried
);
    integer i;

    always @* begin
        carried = {W{1'b0}};
        for (i = 0; i < N; i = i + 1) carried = carried | {W{writes[i]}} & words[i*W +: W];
    end
endmodule
