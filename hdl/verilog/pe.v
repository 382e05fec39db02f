// One processing element. It knows nothing of where its links and buses lead.
module meshwright_pe (
`ifdef MESHWRIGHT_PROBE
    output wire [${W}-1:0] probe_value,
    output wire [${W}-1:0] probe_bus,
    output wire [7:0] probe_state,
`endif
    @inputs
    input  wire [${REGISTER_BITS}-1:0] read_a,
    input  wire [${REGISTER_BITS}-1:0] read_b,
    input  wire [${REGISTER_BITS}-1:0] execute_d,
    @if BUSES
    input  wire read_col_bus,
    input  wire operand_bus,
    input  wire [${W}-1:0] carried,  // what the PE's segment carries
    output wire writes_row,  // it puts `a` on that bus
    output wire writes_col,
    @end
    @if CROSSBAR
    input  wire operand_bus,
    input  wire execute_aim,
    input  wire [${W}-1:0] carried,  // what the crossbar brings
    output reg  [${INDEX_BITS}-1:0] aim,
    @end
    @if SWITCHES
    input  wire execute_switch,
    output reg  [3:0] switches,  // closed: south, north, east, west
    @end
    output wire [${W}-1:0] a,
    output wire [${W}-1:0] b,
    output wire raised  // active, with its flag set
);
    wire [${W}-1:0] stored_a;
    wire [${W}-1:0] stored_b;
    @wires

    assign raised = active && flag;

    @if LATCHES
    reg [${W}-1:0] bus;
    @end
    @if BUSES
    reg on_col;

    assign writes_row = raised && !on_col;
    assign writes_col = raised && on_col;

    (* keep *)
    always @(posedge clk) on_col <= read_col_bus;
    @end
    @if CROSSBAR

    // The crossbar is small enough for one word to hold a whole index.
    always @(posedge clk)
        if (execute_clear) aim <= ${INDEX_BITS}'d0;
        else if (execute_aim && active) aim <= b[${INDEX_BITS}-1:0] & ${INDEX_BITS}'d${PES}-1;
    @end
    @if LATCHES

    always @(posedge clk)
        if (execute_clear) bus <= ${W}'d0;
        else if (operand_bus) bus <= carried;
    @else
    wire [${W}-1:0] bus = ${W}'d0;
    @end
    @if SWITCHES

    always @(posedge clk)
        if (execute_clear) switches <= 4'hf;
        else if (execute_switch && active) switches <= b[3:0];
    @end

    // Two copies of the registers give two reads a cycle.
    @place register_ram:copy_a write_address=execute_d write_data=result read_address=read_a read_data=stored_a
    @place register_ram:copy_b write_address=execute_d write_data=result read_address=read_b read_data=stored_b
    @place operands
    @place relay
    @place multiplier
    @place alu other=bus

`ifdef MESHWRIGHT_PROBE
    assign probe_value = result;
    assign probe_bus = bus;
    @if SWITCHES
    assign probe_state = {switches, active, flag, carry, write};
    @else
    assign probe_state = {4'hf, active, flag, carry, write};
    @end
`else
    wire unused_carry = carry;
`endif
endmodule
