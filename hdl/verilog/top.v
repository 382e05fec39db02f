// The whole machine: a sequencer, an array of PEs that obey it in step, and the port by which a host loads and runs them.
// ${MACHINE}, ${REGISTERS} registers, ${PROGRAM_WORDS} program words.
module meshwright_top (
`ifdef MESHWRIGHT_PROBE
    // For lockstep with the model. The arrays are SystemVerilog.
    output wire probe_running,
    output wire probe_issuing,
    output wire [31:0] probe_address,
    output wire [15:0] probe_register,
    output wire [${W}-1:0] probe_value [0:${ALL_PES}-1],
    output wire [${W}-1:0] probe_bus [0:${ALL_PES}-1],
    output wire [7:0] probe_state [0:${ALL_PES}-1],
`endif
    input  wire clk,
    input  wire rst,

    // Control. meshwright.h has the register map.
${AXIL_PORTS}

    // Words for the PE registers: a register at a time, its PEs in row-major order.
    input  wire [${W}-1:0] s_axis_tdata,
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire s_axis_tlast,

    // Words from them, in the same order.
    output wire [${W}-1:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire m_axis_tlast,

    output wire irq
);
    @wires
    wire unused_addresses = |((read_a | read_b | execute_d) >> ${REGISTER_BITS});

    @place host
    @place sequencer
    @place transfer
    @place pipeline uniform=issue_word
    @place read_decoder
    @place execute_decoder
    @place array read_a=read_a[${REGISTER_BITS}-1:0] read_b=read_b[${REGISTER_BITS}-1:0] execute_d=execute_d[${REGISTER_BITS}-1:0]
    @place queue

`ifdef MESHWRIGHT_PROBE
    assign probe_running = running;
    assign probe_register = {4'd0, execute_d};
`endif
endmodule
