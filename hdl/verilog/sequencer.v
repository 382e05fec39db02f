// Fetches and issues the program, and does its scalar work.
module meshwright_sequencer (
`ifdef MESHWRIGHT_PROBE
    output wire probe_issuing,
    output wire [31:0] probe_address,
`endif
    @inputs
    input  wire program_write,
    input  wire [${PROGRAM_BITS}-1:0] program_address,
    input  wire [63:0] program_word,
    output wire clearing,
    output wire running,
    output wire stopping,
    output wire halted,
    output wire trapped,
    output wire illegal,
    output wire aborted,
    output wire [15:0] trap_code,
    output wire [19:0] stop_address,
    output wire [63:0] cycles,
    output wire [6:0] opcode,
    output wire [${W}-1:0] issue_word,
    output wire b_is_pe_register,
    output wire is_link,
    output wire issue_move,
    output wire issue_hop,
    output wire issue_vertical,
    output wire issue_last,
    output wire [11:0] issue_a,
    output wire [11:0] issue_b,
    output wire [11:0] issue_d
);
    wire [63:0] fetched_word;
    @wires

    wire [11:0] field_d = instruction[${D_SHIFT} +: 12];
    wire [11:0] field_a = instruction[${A_SHIFT} +: 12];
    wire [11:0] field_b = instruction[${B_SHIFT} +: 12];
    wire [31:0] immediate = instruction[${B_SHIFT} +: 32];
    wire b_is_register = instruction[${B_IS_REGISTER}];
    wire is_stop = !continues;
    wire unused_address = |(fetch_address >> ${PROGRAM_BITS});
    wire unused_uniform = |uniform[31:16];

    assign opcode = instruction[${OPCODE_SHIFT} +: 7];
    assign b_is_pe_register = b_is_register && !instruction[${B_IS_SCALAR}];
    assign issue_word = uniform[${W}-1:0];

    @place program_ram write=program_write write_address=program_address write_data=program_word read_address=fetch_address[${PROGRAM_BITS}-1:0] read_data=fetched_word
    @place fetch
    @place issue_decoder
    @place scalars field_d=field_d[4:0] field_a=field_a[4:0] field_b=field_b[4:0]
    @place scalar_alu
    @if TREE
    // Every link is one hop.
    wire [9:0] exchange_hops = 10'd1;
    wire exchange_vertical = 1'b0;
    @else
    @place dimensions dimension=uniform[4:0]
    @end
    @place issue uniform=uniform[11:0]
    @place run uniform=uniform[15:0]

`ifdef MESHWRIGHT_PROBE
    assign probe_issuing = issuing;
    assign probe_address = {12'd0, address};
`endif
endmodule
