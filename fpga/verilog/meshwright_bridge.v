// Puts the machine on a serial line: does the operations of each request on its AXI ports, and replies.
// A request whose number repeats the last one's is not done again: the same reply goes out once more.
module meshwright_bridge #(
    parameter W = 16,  // bits in a PE's word
    parameter [15:0] DIVISOR = 16'd60  // cycles in a bit on the line
) (
    input  wire clk,      // the machine's clock
    input  wire rst,      // synchronous reset, active high
    input  wire uart_rx,  // the serial line from the host
    output wire uart_tx   // the serial line to the host
);
    localparam [7:0] WRITE = 8'd1, READ = 8'd2, SEND = 8'd3, RECEIVE = 8'd4;
    localparam [3:0] LISTEN = 4'd0, NUMBER = 4'd1, NEXT = 4'd2, GATHER = 4'd3, OFFER = 4'd4, AWAIT = 4'd5;
    localparam [3:0] RECORD = 4'd6, VERDICT = 4'd7, REPLY = 4'd8, SENDING = 4'd9;

    reg [3:0] state;
    reg [7:0] last_number;
    reg [10:0] cursor;
    reg [2:0] octets;  // of the operation or of the word, so far
    reg [7:0] kind;
    reg [7:0] address;
    reg [31:0] data;
    reg [7:0] waited;
    reg refused;

    wire received, send, send_ready, arrived, replying;
    wire [7:0] received_byte, send_byte, at_cursor;
    wire [10:0] length;
    wire awready, bvalid, arready, rvalid, s_tready, m_tvalid;
    wire [1:0] bresp, rresp;
    wire [31:0] rdata;
    wire [W-1:0] m_tdata;
    wire unused_wready, unused_tlast, unused_irq;

    wire is_fresh = at_cursor != last_number || at_cursor == 8'd0;
    wire offers = state == OFFER;

    meshwright_uart #(.DIVISOR(DIVISOR)) u_uart (
        .clk(clk), .rst(rst), .uart_rx(uart_rx), .uart_tx(uart_tx),
        .received(received), .received_byte(received_byte),
        .send(send), .send_byte(send_byte), .send_ready(send_ready)
    );

    meshwright_frame_in u_frame_in (
        .clk(clk), .listening(state == LISTEN && !rst), .received(received), .received_byte(received_byte),
        .arrived(arrived), .length(length), .cursor(cursor), .at_cursor(at_cursor)
    );

    meshwright_frame_out u_frame_out (
        .clk(clk), .rst(rst),
        .forget(arrived && is_fresh),
        .append(state == NUMBER || state == RECORD || state == VERDICT),
        .appended(state == NUMBER ? at_cursor : state == RECORD ? data[7:0] : {7'd0, refused}),
        .reply(state == REPLY), .replying(replying),
        .send(send), .send_byte(send_byte), .send_ready(send_ready)
    );

    meshwright_top u_top (
        .clk(clk), .rst(rst),
        .s_axil_awaddr(address), .s_axil_awvalid(offers && kind == WRITE), .s_axil_awready(awready),
        .s_axil_wdata(data), .s_axil_wstrb(4'hf), .s_axil_wvalid(offers && kind == WRITE),
        .s_axil_wready(unused_wready),
        .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(1'b1),
        .s_axil_araddr(address), .s_axil_arvalid(offers && kind == READ), .s_axil_arready(arready),
        .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(1'b1),
        .s_axis_tdata(data[W-1:0]), .s_axis_tvalid(offers && kind == SEND), .s_axis_tready(s_tready),
        .s_axis_tlast(address[0]),
        .m_axis_tdata(m_tdata), .m_axis_tvalid(m_tvalid), .m_axis_tready(offers && kind == RECEIVE),
        .m_axis_tlast(unused_tlast),
        .irq(unused_irq)
    );

    always @(posedge clk) begin
        case (state)
            LISTEN: if (arrived) state <= is_fresh ? NUMBER : REPLY;
            NUMBER: begin
                last_number <= at_cursor;
                refused <= 1'b0;
                cursor <= 11'd1;
                state <= NEXT;
            end
            NEXT: begin
                {octets, waited} <= 11'd0;
                cursor <= cursor + 11'd1;
                state <= refused || cursor == length ? VERDICT : GATHER;
            end
            // The cursor runs one byte ahead of the memory.
            GATHER: begin
                {data, address, kind} <= {at_cursor, data, address};
                octets <= octets + 3'd1;
                if (octets == 3'd5) state <= OFFER;
                else if (cursor == length) {refused, state} <= {1'b1, NEXT};
                else cursor <= cursor + 11'd1;
            end
            OFFER: begin
                octets <= 3'd0;
                waited <= waited + 8'd1;
                if (kind == WRITE && awready || kind == READ && arready) state <= AWAIT;
                else if (kind == SEND && s_tready) state <= NEXT;
                else if (kind == RECEIVE && m_tvalid) begin
                    data <= 32'd0;
                    data[W-1:0] <= m_tdata;
                    state <= RECORD;
                end else if (&waited) {refused, state} <= {1'b1, NEXT};
            end
            AWAIT:
                if (bvalid) {refused, state} <= {|bresp, NEXT};
                else if (rvalid) {refused, data, state} <= {|rresp, rdata, RECORD};
            RECORD: begin
                data <= data >> 8;
                octets <= octets + 3'd1;
                if (octets == 3'd3) state <= NEXT;
            end
            VERDICT: state <= REPLY;
            REPLY: {cursor, state} <= {11'd0, SENDING};
            default: if (!replying) state <= LISTEN;
        endcase
        if (rst) {last_number, cursor, state} <= {8'd0, 11'd0, LISTEN};
    end
endmodule
