// Up to eight words on their way to the host. The transfer never asks for more than fit.
module meshwright_queue (
    input  wire clk,
    input  wire cancel,
    input  wire execute_emit,
    input  wire [${W}-1:0] chain_out,
    input  wire m_axis_tready,
    output wire m_axis_tvalid,
    output wire [${W}-1:0] m_axis_tdata
);
    reg [${W}-1:0] words [0:7];
    reg [3:0] head;
    reg [3:0] tail;

    assign m_axis_tvalid = head != tail;
    assign m_axis_tdata = m_axis_tvalid ? words[head[2:0]] : ${W}'d0;

    always @(posedge clk) if (execute_emit) words[tail[2:0]] <= chain_out;

    always @(posedge clk) begin
        if (execute_emit) tail <= tail + 4'd1;
        if (m_axis_tvalid && m_axis_tready) head <= head + 4'd1;
        if (cancel) begin
            head <= 4'd0;
            tail <= 4'd0;
        end
    end
endmodule
