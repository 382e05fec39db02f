// The machine behind one AXI4-Lite port, for a processor with no DMA engine: its streams are at two addresses.
// An access that the streams cannot take gets SLVERR, and never holds up the bus.
module meshwright_mapped (
    input  wire clk,
    input  wire rst,
${AXIL_PORTS}
    output wire irq
);
${STREAM_MAP}
    localparam [1:0] OKAY = 2'b00;
    localparam [1:0] SLVERR = 2'b10;

    wire core_awready;
    wire core_wready;
    wire [1:0] core_bresp;
    wire core_bvalid;
    wire core_arready;
    wire [31:0] core_rdata;
    wire [1:0] core_rresp;
    wire core_rvalid;
    wire s_axis_tready;
    wire [${W}-1:0] m_axis_tdata;
    wire m_axis_tvalid;
    wire unused_tlast;

    // Responses keep their order, since neither side takes a write while the other owes one.
    reg core_owes;
    reg taking;
    reg answering;
    reg taken;

    wire to_stream = s_axil_awaddr == STREAM || s_axil_awaddr == STREAM_LAST;
    wire to_core = s_axil_awvalid && !to_stream && !answering;
    wire s_axis_tvalid = taking && &s_axil_wstrb;

    assign s_axil_awready = taking || core_awready;
    assign s_axil_wready = taking || core_wready;
    assign s_axil_bvalid = answering || core_bvalid;
    assign s_axil_bresp = !answering ? core_bresp : taken ? OKAY : SLVERR;

    always @(posedge clk) begin
        core_owes <= core_awready || core_owes && !(core_bvalid && s_axil_bready);
        taking <= s_axil_awvalid && s_axil_wvalid && to_stream && !(taking || answering || core_owes);
        answering <= taking || answering && !s_axil_bready;
        if (taking) taken <= s_axis_tvalid && s_axis_tready;
        if (rst) {core_owes, taking, answering, taken} <= 4'd0;
    end

    // The first word of an UNLOAD comes within 6 cycles, and the rest without a gap.
    reg [3:0] patience;
    reg replying;
    reg found;
    reg [31:0] word;

    wire waiting = patience != 4'd0;
    wire from_stream = s_axil_araddr[7:2] == STREAM[7:2];

    assign s_axil_arready = core_arready && !waiting && !replying;
    assign s_axil_rvalid = replying || core_rvalid;
    assign s_axil_rdata = replying ? word : core_rdata;
    assign s_axil_rresp = !replying ? core_rresp : found ? OKAY : SLVERR;

    always @(posedge clk) begin
        if (s_axil_arvalid && s_axil_arready && from_stream) patience <= 4'd15;
        if (s_axil_rready) replying <= 1'b0;
        if (waiting) begin
            patience <= m_axis_tvalid ? 4'd0 : patience - 4'd1;
            replying <= m_axis_tvalid || patience == 4'd1;
            found <= m_axis_tvalid;
            word <= 32'd0;
            if (m_axis_tvalid) word[${W}-1:0] <= m_axis_tdata;
        end
        if (rst) {patience, replying} <= 5'd0;
    end

    meshwright_top u_top (
        .clk(clk),
        .rst(rst),
        .s_axil_awaddr(s_axil_awaddr),
        .s_axil_awvalid(to_core),
        .s_axil_awready(core_awready),
        .s_axil_wdata(s_axil_wdata),
        .s_axil_wstrb(s_axil_wstrb),
        .s_axil_wvalid(s_axil_wvalid && to_core),
        .s_axil_wready(core_wready),
        .s_axil_bresp(core_bresp),
        .s_axil_bvalid(core_bvalid),
        .s_axil_bready(s_axil_bready),
        .s_axil_araddr(s_axil_araddr),
        .s_axil_arvalid(s_axil_arvalid && !from_stream && !waiting && !replying),
        .s_axil_arready(core_arready),
        .s_axil_rdata(core_rdata),
        .s_axil_rresp(core_rresp),
        .s_axil_rvalid(core_rvalid),
        .s_axil_rready(s_axil_rready),
        .s_axis_tdata(s_axil_wdata[${W}-1:0]),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tready(s_axis_tready),
        .s_axis_tlast(s_axil_awaddr == STREAM_LAST),
        .m_axis_tdata(m_axis_tdata),
        .m_axis_tvalid(m_axis_tvalid),
        .m_axis_tready(waiting),
        .m_axis_tlast(unused_tlast),
        .irq(irq)
    );
endmodule
