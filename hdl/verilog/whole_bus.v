// A row or column bus with no switches: the OR of what its PEs write.
module meshwright_bus #(
    parameter N = 2,  // PEs in the line
    parameter W = 1   // bits in a word
) (
    input  wire [N*W-1:0] words,  // for each PE: the word that it offers
    input  wire [N-1:0] writes,  // for each PE: it puts that word on the bus
    output reg  [W-1:0] carried  // what every PE hears
);
    integer i;

    always @* begin
        carried = {W{1'b0}};
        for (i = 0; i < N; i = i + 1) carried = carried | {W{writes[i]}} & words[i*W +: W];
    end
endmodule
