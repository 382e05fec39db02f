// The instruction set, as docs/instructions.md gives it. Nothing here comes from the generator.
localparam [6:0]
    NOP = 7'h02, BANK = 7'h0e, NEXT = 7'h0f,
    ADD = 7'h20, ADC = 7'h21, SUB = 7'h22, SBC = 7'h23, AND = 7'h24, OR = 7'h25, XOR = 7'h26, MOV = 7'h27,
    MUL = 7'h28, MULHU = 7'h29, MULHS = 7'h2a, MULHSU = 7'h2b, SHL = 7'h2c, SHR = 7'h2d, SAR = 7'h2e, SEL = 7'h2f,
    LT = 7'h30, LTU = 7'h31, GE = 7'h32, GEU = 7'h33, LTC = 7'h34, LTUC = 7'h35, GEC = 7'h36, GEUC = 7'h37,
    EQ = 7'h38, NE = 7'h39, TEST = 7'h3a, SIDE = 7'h3b,
    ROW = 7'h40, COL = 7'h41, INDEX = 7'h42, PEEK = 7'h43, MASK = 7'h44, UNMASK = 7'h45, HEIGHT = 7'h46,
    GET_N = 7'h50, GET_S = 7'h51, GET_W = 7'h52, GET_E = 7'h53, XCHG = 7'h54, PARENT = 7'h55, CHILD = 7'h56,
    BUS_ROW = 7'h60, BUS_COL = 7'h61, OR_ROW = 7'h62, OR_COL = 7'h63, SWITCH = 7'h64,
    FETCH = 7'h65, STORE = 7'h66, AIM = 7'h67;

function network_lacks(input [6:0] op);
    case (op)
        GET_N, GET_S, GET_W, GET_E: network_lacks = !LINKS;
        XCHG: network_lacks = !EXCHANGE;
        HEIGHT, PARENT, CHILD: network_lacks = !TREES;
        BUS_ROW, BUS_COL: network_lacks = !BUSES;
        OR_ROW, OR_COL, SWITCH: network_lacks = !SWITCHES;
        FETCH, STORE, AIM: network_lacks = !CROSSBAR;
        default: network_lacks = 0;
    endcase
endfunction

function is_link(input [6:0] op);
    is_link = op >= GET_N && op <= CHILD;
endfunction

function is_bus(input [6:0] op);
    is_bus = op >= BUS_ROW && op <= OR_COL || op == FETCH || op == STORE;
endfunction

function writes_d(input [6:0] op);
    writes_d = op >= ADD && op <= SIDE || op >= ROW && op <= PEEK || op == HEIGHT || is_link(op) || is_bus(op);
endfunction

function reads_a(input [6:0] op);
    reads_a = op >= ADD && op <= TEST && op != MOV || op == PEEK || op == MASK || is_link(op) || is_bus(op);
endfunction

function may_name_register_b(input [6:0] op);
    may_name_register_b = op >= ADD && op <= MULHSU || op >= SEL && op <= TEST || op == SWITCH || op == AIM;
endfunction

// An index has the column's and the row's bits by turns, the column's first. For each of its 32 places, this holds the
// bit of {row, column} that is there, if any.
function [32*20-1:0] interleaving(input integer rows, input integer cols);
    integer k, place;
    begin
        interleaving = 0;
        place = 0;
        for (k = 0; k < 10; k = k + 1) begin
            if (1 << k < cols) begin interleaving[20*place + k] = 1; place = place + 1; end
            if (1 << k < rows) begin interleaving[20*place + 10 + k] = 1; place = place + 1; end
        end
    end
endfunction
localparam [32*20-1:0] PLACES = interleaving(ROWS, COLS);
wire [19:0] bit_at [0:31];
for (genvar place = 0; place < 32; place = place + 1) assign bit_at[place] = PLACES[20*place +: 20];

// Whether the word that a link or a bus brings ends in B, and not in A. On a mesh, B hops west and north.
function arrives_in_b(input [6:0] op, input side);
    arrives_in_b = op == GET_S || op == GET_E || op == XCHG && LINKS && !side;
endfunction

// The instruction in the issue stage. An opcode that the network lacks traps, and is nothing to the PEs.
wire [6:0] issued = network_lacks(instruction[62:56]) ? NOP : instruction[62:56];
wire names_register_b = instruction[63] && !instruction[31];
wire [31:0] number = instruction[63] ? scalar_b : instruction[31:0];
wire is_well_formed = !issuing || !names_register_b || may_name_register_b(issued);
wire is_left_to_run = !cancel && !clearing && !transferring;

`define IDLE_HOST \
    .s_axil_awaddr(8'd0), .s_axil_awvalid(1'b0), .s_axil_wdata(32'd0), .s_axil_wstrb(4'd0), .s_axil_wvalid(1'b0), \
    .s_axil_bready(1'b0), .s_axil_araddr(8'd0), .s_axil_arvalid(1'b0), .s_axil_rready(1'b0), \
    .s_axis_tdata({W{1'b0}}), .s_axis_tvalid(1'b0), .s_axis_tlast(1'b0), .m_axis_tready(1'b0)
