// The grid of PEs and the network between them.
module meshwright_array (
`ifdef MESHWRIGHT_PROBE
    output wire [${W}-1:0] probe_value [0:${ALL_PES}-1],
    output wire [${W}-1:0] probe_bus [0:${ALL_PES}-1],
    output wire [7:0] probe_state [0:${ALL_PES}-1],
`endif
    @inputs
    @if SHARED_RAM
    input  wire [${REGISTER_BITS}-1:0] read_a,
    input  wire [${REGISTER_BITS}-1:0] read_b,
    input  wire [${REGISTER_BITS}-1:0] execute_d,
    @end
    input  wire read_row,
    input  wire read_col,
    input  wire operand_chain,
    @if CROSSBAR
    input  wire operand_store,
    @end
    @if TREES
    input  wire operand_parent,
    input  wire operand_height,
    @end
    @if LINKS_AND_TREES
    input  wire operand_relative,
    @end
    output wire [${W}-1:0] chain_out,
    output reg  any_flag
);
    localparam ROWS = ${ROWS};
    localparam COLS = ${COLS};
    localparam W = ${W};
    @if USES_PES
    localparam PES = ROWS * COLS;
    @end

    // The bits of a row or column, each moved to its place in the index.
    function [31:0] spread(input [31:0] position, input [31:0] places);
        integer place;
        reg [31:0] rest;
        begin
            spread = 32'd0;
            rest = position;
            for (place = 0; place < 32; place = place + 1)
                if (places[place]) begin
                    spread[place] = rest[0];
                    rest = rest >> 1;
                end
        end
    endfunction

    wire [W-1:0] row_share [0:ROWS-1];
    wire [W-1:0] col_share [0:COLS-1];
    @if TREES
    // The last of each is no PE, and reads 0.
    wire [W-1:0] pe_a [0:${ALL_PES}];
    wire [W-1:0] pe_b [0:${ALL_PES}];
    wire [W-1:0] relative [0:${ALL_PES}-1];
    @else
    wire [W-1:0] pe_a [0:ROWS*COLS-1];
    wire [W-1:0] pe_b [0:ROWS*COLS-1];
    @end
    @if NO_LINKS
    wire unused_chain = operand_chain;
    @end
    @if SHARED_RAM
    wire pe_write [0:${ALL_PES}-1];
    wire [W-1:0] pe_result [0:${ALL_PES}-1];
    wire [W-1:0] pe_stored_a [0:${ALL_PES}-1];
    wire [W-1:0] pe_stored_b [0:${ALL_PES}-1];
    @end
    @if HYPERCUBE

    wire [W-1:0] a_by_index [0:PES-1];
    reg [${DIMENSION_BITS}-1:0] dimension;
    always @(posedge clk) dimension <= read_offset[${DIMENSION_BITS}-1:0];
    genvar d;

    @end
    @if CROSSBAR

    // An exchange goes through the crossbar too: each PE names its own index with this bit turned.
    localparam BITS = ${INDEX_BITS};
    reg [BITS-1:0] across;
    always @(posedge clk) across <= ${INDEX_BITS}'d1 << read_offset;

    wire [PES-1:0] takes_part;
    wire [PES*BITS-1:0] names;
    wire [PES*W-1:0] words;
    wire [PES*W-1:0] heard;
    @place crossbar storing=operand_store

    @end
    @if BUSES
    wire pe_writes_row [0:ROWS*COLS-1];
    wire pe_writes_col [0:ROWS*COLS-1];
    wire [W-1:0] row_carried [0:ROWS*COLS-1];
    wire [W-1:0] col_carried [0:ROWS*COLS-1];
    @end
    @if SWITCHES
    wire [3:0] pe_switches [0:ROWS*COLS-1];
    @end
    reg [ROWS-1:0] row_raised;

    assign chain_out = pe_b[0];
    wire unused_corner = |pe_a[ROWS*COLS-1];

    always @(posedge clk) any_flag <= |row_raised;

    genvar r, c;
    generate
        for (c = 0; c < COLS; c = c + 1) begin : col_head
            localparam [31:0] POSITION = c;
            localparam [31:0] PART = spread(POSITION, ${COL_PLACES});
            @place coordinate position=POSITION index_part=PART wants_position=read_col read_word={W{1'b0}} share=col_share[c]
        end

        for (r = 0; r < ROWS; r = r + 1) begin : row
            localparam [31:0] POSITION = r;
            localparam [31:0] PART = spread(POSITION, ${ROW_PLACES});
            @place coordinate position=POSITION index_part=PART wants_position=read_row share=row_share[r]

            wire [COLS-1:0] raised;
            always @(posedge clk) row_raised[r] <= |raised;

            for (c = 0; c < COLS; c = c + 1) begin : col
                // A neighbour past the edge is named as the PE itself, and is never chosen.
                localparam HERE = r * COLS + c;
                @if LINKS
                localparam NORTH = r > 0 ? HERE - COLS : HERE;
                localparam SOUTH = r < ROWS - 1 ? HERE + COLS : HERE;
                localparam BEFORE = HERE > 0 ? HERE - 1 : HERE;
                @end
                localparam AFTER = HERE < ROWS * COLS - 1 ? HERE + 1 : HERE;

                wire [W-1:0] word = row_share[r] | col_share[c];
                @if LINKS
                wire [W-1:0] north = r > 0 ? pe_a[NORTH] : {W{1'b0}};
                wire [W-1:0] south = r < ROWS - 1 ? pe_b[SOUTH] : {W{1'b0}};
                wire [W-1:0] west = c > 0 ? pe_a[BEFORE] : {W{1'b0}};
                @end
                // In a transfer each row goes on into the next, and the last takes the host's word.
                wire [W-1:0] after = AFTER != HERE ? pe_b[AFTER] : word;
                @if LINKS
                wire [W-1:0] east = c < COLS - 1 || operand_chain ? after : {W{1'b0}};
                @end
                @if LINKS_WITHOUT_TREES
                wire [W-1:0] link_a = west;
                @end
                @if LINKS_AND_TREES
                wire [W-1:0] link_a = operand_relative ? relative[HERE] : west;
                @end
                @if LINKS
                wire [W-1:0] link_b = east;
                @else
                wire [W-1:0] link_b = after;
                @end
                @if TREE
                wire [W-1:0] link_a = relative[HERE];
                @end
                @if HYPERCUBE

                localparam [31:0] INDEX = PART | spread(c, ${COL_PLACES});
                assign a_by_index[INDEX] = pe_a[HERE];
                wire [W-1:0] partners [0:(1<<${DIMENSION_BITS})-1];
                for (d = 0; d < 1 << ${DIMENSION_BITS}; d = d + 1) begin : link
                    assign partners[d] = a_by_index[(INDEX^(1<<d))%PES];
                end
                wire [W-1:0] link_a = partners[dimension];
                @end
                @if CROSSBAR

                localparam [31:0] INDEX = PART | spread(c, ${COL_PLACES});
                wire [BITS-1:0] aim;
                assign takes_part[INDEX] = raised[c] || !operand_bus;
                assign names[INDEX*BITS+:BITS] = operand_bus ? aim : INDEX[BITS-1:0] ^ across;
                assign words[INDEX*W+:W] = pe_a[HERE];
                wire [W-1:0] carried = heard[INDEX*W+:W];
                wire [W-1:0] link_a = carried;
                @end
                @if NO_LINKS
                wire [W-1:0] north = link_a;
                wire [W-1:0] south = link_b;
                @end

                @place pe probe_value=probe_value[HERE] probe_bus=probe_bus[HERE] probe_state=probe_state[HERE] a=pe_a[HERE] b=pe_b[HERE] raised=raised[c]${PE_RAM_PORTS}${PE_NETWORK_PORTS}
            end
        end
${BUSES_OF_ROWS}${BUSES_OF_COLS}    endgenerate
${ABOVE}${SHARED_RAMS}endmodule
