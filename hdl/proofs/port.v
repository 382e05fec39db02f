// The rules of AXI4-Lite and AXI4-Stream, in every state that can be reached from a reset, with any host that keeps
// them too. With MAPPED, it is the port of the adapter. The program and the PEs are left free.
module proof (
    input  wire clk, any_reset,
    input  wire [7:0] awaddr, araddr,
    input  wire [31:0] wdata,
    input  wire [3:0] wstrb,
    input  wire awvalid, wvalid, bready, arvalid, rready, in_valid, in_last, out_ready,
    input  wire [`W-1:0] in_data,
    output wire breaks_reset,  // nothing is offered after a reset
    output wire breaks_writes,  // one response to each request, which stays until it is taken
    output wire breaks_reads,
    output wire breaks_latency,  // a response comes soon, and does not wait for `ready`
    output wire breaks_count,  // the transfer knows of every word on its way out, so the queue never overflows
    output wire breaks_stream,  // a word stays until it is taken
    output wire breaks_exclusion,  // no transfer goes on during a run, as the proofs of the PEs assume
    output wire reaches_a_stalled_word
);
    `include "machine.vh"

    reg begun = 0;
    wire rst = !begun || any_reset;
    wire awready, wready, bvalid, arready, rvalid, out_valid, out_last;
    wire [1:0] bresp, rresp;
    wire [31:0] rdata;
    wire [`W-1:0] out_data;

`ifdef MAPPED
    assign {out_valid, out_last, out_data} = 0;
    `MAPPED dut (
`else
    `TOP dut (
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tlast(in_last),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready), .m_axis_tlast(out_last),
`endif
        .clk(clk), .rst(rst),
        .s_axil_awaddr(awaddr), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
        .s_axil_wdata(wdata), .s_axil_wstrb(wstrb), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
        .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(bready),
        .s_axil_araddr(araddr), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
        .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(rready)
    );

    // Each channel that was offered and not taken in the cycle before, and what it held.
    reg aw_waits = 0, w_waits = 0, b_waits = 0, ar_waits = 0, r_waits = 0, out_waits = 0;
    reg [7:0] aw_was, ar_was;
    reg [35:0] w_was;
    reg [1:0] b_was;
    reg [33:0] r_was;
    reg [`W:0] out_was;
    // Requests that have been taken and not answered.
    reg [1:0] addresses = 0, words = 0, reads = 0;
    // The cycles for which a response has been owed and not offered.
    reg [4:0] b_delay = 0, r_delay = 0;
    reg was_reset = 0, assumed = 1, aborting = 0;

    wire assumes = assumed && (rst || (!aw_waits || awvalid && awaddr == aw_was)
        && (!w_waits || wvalid && {wstrb, wdata} == w_was) && (!ar_waits || arvalid && araddr == ar_was));
    wire answers = bvalid && bready;

    always @(posedge clk) begin
        {begun, was_reset, assumed} <= {1'b1, rst, assumes};
        {aw_waits, aw_was} <= {awvalid && !awready, awaddr};
        {w_waits, w_was} <= {wvalid && !wready, wstrb, wdata};
        {b_waits, b_was} <= {bvalid && !bready, bresp};
        {ar_waits, ar_was} <= {arvalid && !arready, araddr};
        {r_waits, r_was} <= {rvalid && !rready, rresp, rdata};
        // ABORT is the one exception, and the manual states it.
        {out_waits, out_was} <= {out_valid && !out_ready && !aborting, out_last, out_data};
        aborting <= awvalid && awready ? awaddr == 8'h24 && wdata == 2 : aborting && !bvalid;
        addresses <= addresses + (awvalid && awready) - answers;
        words <= words + (wvalid && wready) - answers;
        reads <= reads + (arvalid && arready) - (rvalid && rready);
        b_delay <= addresses != 0 && words != 0 && !bvalid && !rst ? b_delay + 1 : 0;
        r_delay <= reads != 0 && !rvalid && !rst ? r_delay + 1 : 0;
        if (rst) {aw_waits, w_waits, b_waits, ar_waits, r_waits, out_waits, addresses, words, reads, aborting} <= 0;
    end

    // The solver does not find this sum alone. Once it is proved, the last two rules may rest on it.
    wire [3:0] queued = tail - head;
    wire counts = owed <= 8 && owed == queued + emit_1 + emit_2 + emit_3;
    reg counted = 1;
    always @(posedge clk) counted <= !begun || counted && counts;

    localparam [1:0] EXOKAY = 2'b01;
    wire is_fair = begun && assumes;
    assign breaks_reset = is_fair && was_reset && (bvalid || rvalid || out_valid);
    assign breaks_writes = is_fair && (b_waits && !(bvalid && bresp == b_was)
        || bvalid && (addresses == 0 || words == 0 || bresp == EXOKAY) || addresses > 1 || words > 1);
    assign breaks_reads = is_fair && (r_waits && !(rvalid && {rresp, rdata} == r_was)
        || rvalid && (reads == 0 || rresp == EXOKAY) || reads > 1);
    assign breaks_latency = is_fair && (b_delay > 2 || r_delay > 15);
    assign breaks_count = is_fair && !counts;
    assign breaks_stream = is_fair && counted && counts && out_waits && !(out_valid && {out_last, out_data} == out_was);
    assign breaks_exclusion = is_fair && counted && transferring && (clearing || running);
`ifdef MAPPED
    assign reaches_a_stalled_word = is_fair && r_waits && rresp == 0 && b_waits && ar_waits && araddr == 8'hf0;
`else
    assign reaches_a_stalled_word = is_fair && out_waits && out_last;
`endif
endmodule
