// The registers of several PEs, side by side. All PEs use the same addresses, so they can share a block RAM that is
// wider than a word, each with a write enable of its own. Two copies give two reads a cycle.
// Nothing uses a lane that is read on the edge that writes it. The word's other lanes are used.
module meshwright_shared_ram #(
    parameter LANES = 2  // PEs that share it
) (
    input  wire clk,
    input  wire [LANES-1:0] writes,  // for each PE: it writes at the end of this cycle
    input  wire [${REGISTER_BITS}-1:0] execute_d,
    input  wire [${W}*LANES-1:0] results,  // for each PE: the word that it writes
    input  wire [${REGISTER_BITS}-1:0] read_a,
    input  wire [${REGISTER_BITS}-1:0] read_b,
    output reg  [${W}*LANES-1:0] words_a,  // for each PE: its register `read_a`, a cycle later
    output reg  [${W}*LANES-1:0] words_b  // for each PE: its register `read_b`, a cycle later
);
    (* ram_style = "block", no_rw_check *)
    reg [${W}*LANES-1:0] copy_a [0:${REGISTERS}-1];
    (* ram_style = "block", no_rw_check *)
    reg [${W}*LANES-1:0] copy_b [0:${REGISTERS}-1];
    integer lane;

    always @(posedge clk)
        for (lane = 0; lane < LANES; lane = lane + 1)
            if (writes[lane]) begin
                copy_a[execute_d][lane*${W} +: ${W}] <= results[lane*${W} +: ${W}];
                copy_b[execute_d][lane*${W} +: ${W}] <= results[lane*${W} +: ${W}];
            end

    always @(posedge clk) begin
        words_a <= copy_a[read_a];
        words_b <= copy_b[read_b];
    end
endmodule
