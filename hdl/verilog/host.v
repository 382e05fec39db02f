// The control registers, on AXI4-Lite: takes the host's commands and its program, and tells it how a run ended.
module meshwright_host (
    input  wire clk,
    input  wire rst,
${AXIL_PORTS}
    input  wire clearing,
    input  wire running,
    input  wire stopping,
    input  wire transferring,
    input  wire halted,
    input  wire trapped,
    input  wire illegal,
    input  wire aborted,
    input  wire framing,
    input  wire [15:0] trap_code,
    input  wire [19:0] stop_address,
    input  wire [63:0] cycles,
    output reg  start,
    output reg  load,
    output reg  unload,
    output wire cancel,
    output reg  program_write,
    output wire [${PROGRAM_BITS}-1:0] program_address,
    output wire [63:0] program_word,
    output reg  [11:0] first_register,
    output reg  [12:0] register_count,
    output wire irq
);
${REGISTER_MAP}
    localparam [1:0] OKAY = 2'b00;
    localparam [1:0] SLVERR = 2'b10;

    // A write takes four steps, each from registers: taken, judged, done, answered.
    reg taking;
    reg judging;
    reg doing;
    reg answering;
    reg allowed;
    reg [7:0] address;
    reg [31:0] data;
    reg whole;

    reg abort;
    reg irq_enable;
    reg irq_pending;
    reg [31:0] program_low;
    reg [${PROGRAM_BITS}:0] program_next;
    reg range_fits;

    wire busy = clearing || running || transferring;

    assign s_axil_awready = taking;
    assign s_axil_wready = taking;
    assign s_axil_bvalid = answering;
    assign s_axil_bresp = allowed ? OKAY : SLVERR;
    assign cancel = rst || abort;
    assign program_address = program_next[${PROGRAM_BITS}-1:0];
    assign program_word = {data, program_low};
    assign irq = irq_enable && irq_pending;

    reg valid;
    always @*
        case (address)
            COMMAND:
                case (data)
                    COMMAND_START: valid = !busy;
                    COMMAND_ABORT: valid = 1'b1;
                    COMMAND_LOAD, COMMAND_UNLOAD: valid = !busy && range_fits;
                    default: valid = 1'b0;
                endcase
            PROGRAM_ADDRESS: valid = data >> ${PROGRAM_BITS} == 32'd0;
            PROGRAM_HIGH: valid = !busy && !program_next[${PROGRAM_BITS}];
            FIRST_REGISTER: valid = data >> ${REGISTER_BITS} == 32'd0;
            REGISTER_COUNT: valid = data >> ${REGISTER_BITS} == 32'd0 || data == 32'd${REGISTERS};
            IRQ_ENABLE, IRQ_PENDING, PROGRAM_LOW: valid = 1'b1;
            default: valid = 1'b0;
        endcase

    wire accepts = judging && whole && valid && !rst;
    wire commands = accepts && address == COMMAND;

    always @(posedge clk) begin
        taking <= s_axil_awvalid && s_axil_wvalid && !(taking || judging || doing || answering);
        judging <= taking;
        doing <= judging;
        answering <= doing || answering && !s_axil_bready;
        if (taking) begin
            address <= s_axil_awaddr;
            data <= s_axil_wdata;
            whole <= &s_axil_wstrb;
        end
        if (judging) allowed <= accepts;

        start <= commands && data == COMMAND_START;
        abort <= commands && data == COMMAND_ABORT;
        load <= commands && data == COMMAND_LOAD;
        unload <= commands && data == COMMAND_UNLOAD;
        program_write <= accepts && address == PROGRAM_HIGH;
        range_fits <= register_count != 13'd0 && {1'b0, first_register} + register_count <= 13'd${REGISTERS};

        if (doing && allowed)
            case (address)
                IRQ_ENABLE: irq_enable <= data[0];
                IRQ_PENDING: if (data[0]) irq_pending <= 1'b0;
                PROGRAM_ADDRESS: program_next <= data[${PROGRAM_BITS}:0];
                PROGRAM_LOW: program_low <= data;
                PROGRAM_HIGH: program_next <= program_next + 1'b1;
                FIRST_REGISTER: first_register <= data[11:0];
                REGISTER_COUNT: register_count <= data[12:0];
                default: ;
            endcase
        if (start) irq_pending <= 1'b0;
        if (stopping) irq_pending <= 1'b1;

        if (rst) begin
            {taking, judging, doing, answering, allowed, irq_enable, irq_pending} <= 7'd0;
            program_next <= 0;
            first_register <= 12'd0;
            register_count <= 13'd0;
        end
    end

    wire [31:0] status = ${STATUS_WORD};

    // A load of a byte or a half word gets the whole word, in which it finds its own lanes.
    wire unused_lanes = |s_axil_araddr[1:0];
    reg replying;
    reg readable;
    reg [31:0] reply;

    assign s_axil_arready = !replying;
    assign s_axil_rvalid = replying;
    assign s_axil_rdata = reply;
    assign s_axil_rresp = readable ? OKAY : SLVERR;

    always @(posedge clk) begin
        replying <= replying ? !s_axil_rready : s_axil_arvalid;
        if (s_axil_arvalid && !replying) begin
            readable <= 1'b1;
            case ({s_axil_araddr[7:2], 2'b00})
${DESCRIPTION}
                STATUS: reply <= status;
                TRAP_CODE: reply <= {16'd0, trap_code};
                CYCLES_LOW: reply <= cycles[31:0];
                CYCLES_HIGH: reply <= cycles[63:32];
                IRQ_ENABLE: reply <= {31'd0, irq_enable};
                IRQ_PENDING: reply <= {31'd0, irq_pending};
                PROGRAM_ADDRESS: reply <= {{31-${PROGRAM_BITS}{1'b0}}, program_next};
                FIRST_REGISTER: reply <= {20'd0, first_register};
                REGISTER_COUNT: reply <= {19'd0, register_count};
                STOP_ADDRESS: reply <= {12'd0, stop_address};
                default: {readable, reply} <= 33'd0;
            endcase
        end
        if (rst) {replying, readable, reply} <= 34'd0;
    end
endmodule
