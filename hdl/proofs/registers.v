// Each of a PE's two RAMs keeps the word that the PE last wrote to a register, whatever the PEs that share it write,
// and gives it a cycle after it is asked for. This is the step of an induction, from any state and for any register.
module proof (
    input  wire clk,
    input  wire [$clog2(`REGISTERS)-1:0] watched,
    input  wire [`W-1:0] in_copy_a,  // the solver is told that these are the PE's words at `watched`
    input  wire [`W-1:0] in_copy_b,
    output wire breaks_write,
    output wire breaks_read,
    output wire reaches_a_change
);
    `include "machine.vh"
    `include "instructions.vh"
    `TOP dut (.clk(clk), .rst(1'b0), `IDLE_HOST);

    wire writes = pe_write[PE] && execute_d[R-1:0] == watched;
    reg stepped = 0, gives_a, gives_b, changes;
    reg [R-1:0] was_watched;
    reg [W-1:0] next_a, next_b;
    always @(posedge clk) begin
        {stepped, was_watched} <= {1'b1, watched};
        {next_a, next_b} <= writes ? {2{pe_result[PE]}} : {in_copy_a, in_copy_b};
        // Block RAM may give anything for a word that is being written.
        gives_a <= read_a[R-1:0] == watched && !writes;
        gives_b <= read_b[R-1:0] == watched && !writes;
        changes <= writes && pe_result[PE] != in_copy_a;
    end

    wire follows = stepped && watched == was_watched;
    assign breaks_write = follows && {in_copy_a, in_copy_b} != {next_a, next_b};
    assign breaks_read = follows && (gives_a && pe_stored_a[PE] != next_a || gives_b && pe_stored_b[PE] != next_b);
    assign reaches_a_change = follows && changes && &watched;
endmodule
