// One processing element. It knows nothing of where its links and buses lead.
module meshwright_pe (
`ifdef MESHWRIGHT_PROBE
    output wire [${W}-1:0] probe_value,
    output wire [${W}-1:0] probe_bus,
    output wire [7:0] probe_state,
`endif
    @inputs
    @if SHARED_RAM
    input  wire [${W}-1:0] stored_a,
    input  wire [${W}-1:0] stored_b,
    output wire write,
    output wire [${W}-1:0] result,
    @else
    input  wire [${REGISTER_BITS}-1:0] read_a,
    input  wire [${REGISTER_BITS}-1:0] read_b,
    input  wire [${REGISTER_BITS}-1:0] execute_d,
    @end
    @if BUSES
    input  wire [${W}-1:0] row_heard,
    input  wire [${W}-1:0] col_heard,
    output wire writes_row,  // it puts A on its row bus
    output wire writes_col,  // it puts A on its column bus
    @end
    @if CROSSBAR
    input  wire operand_bus,
    input  wire execute_aim,
    input  wire [${W}-1:0] carried,  // what the crossbar brings
    output reg  [${INDEX_BITS}-1:0] aim,  // the index of the PE that it aims at
    @end
    @if SWITCHES
    input  wire execute_switch,
    output reg  [3:0] switches,  // from bit 0: the west, east, north and south switch is closed
    @end
    output wire [${W}-1:0] a,
    output wire [${W}-1:0] b,
    output wire raised  // it is active, with its flag set
);
    @if OWN_RAM
    wire [${W}-1:0] stored_a;
    wire [${W}-1:0] stored_b;
    @end
    @wires

    assign raised = active && flag;
    @if BUSES
    assign writes_row = raised && operand_row_bus;
    assign writes_col = raised && operand_col_bus;
    @else
    wire [${W}-1:0] col_heard = ${W}'d0;
    @end
    @if NO_LATCHES
    wire [${W}-1:0] row_heard = ${W}'d0;
    @end
    @if CROSSBAR
    wire [${W}-1:0] row_heard = operand_bus ? carried : ${W}'d0;
    @end
    @if CROSSBAR

    // The crossbar is small enough for one word to hold a whole index.
    always @(posedge clk)
        if (execute_clear) aim <= ${INDEX_BITS}'d0;
        else if (execute_aim && active) aim <= b[${INDEX_BITS}-1:0] & ${INDEX_BITS}'d${PES}-1;
    @end
    @if SWITCHES

    always @(posedge clk)
        if (execute_clear) switches <= 4'hf;
        else if (execute_switch && active) switches <= b[3:0];
    @end

    @if OWN_RAM
    // Two copies of the registers give two reads a cycle.
    @place register_ram:copy_a write_address=execute_d write_data=result read_address=read_a read_data=stored_a
    @place register_ram:copy_b write_address=execute_d write_data=result read_address=read_b read_data=stored_b
    @end
    @place operands
    @place relay
    @place multiplier
    @place alu

`ifdef MESHWRIGHT_PROBE
    assign probe_value = result;
    @if BUSES
    wire probe_hears = operand_row_bus || operand_col_bus;
    @end
    @if CROSSBAR
    wire probe_hears = operand_bus;
    @end
    @if LATCHES
    // A holds a bus value for one cycle only.
    reg probe_heard;
    reg [${W}-1:0] probe_kept;
    always @(posedge clk) probe_heard <= probe_hears && !execute_clear;
    always @(posedge clk) probe_kept <= execute_clear ? ${W}'d0 : probe_bus;
    assign probe_bus = probe_heard ? a : probe_kept;
    @else
    assign probe_bus = ${W}'d0;
    @end
    @if SWITCHES
    assign probe_state = {switches, active, flag, carry, write};
    @else
    assign probe_state = {4'hf, active, flag, carry, write};
    @end
`else
    wire unused_carry = carry;
`endif
endmodule
