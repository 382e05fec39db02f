
    // The PEs above the base follow it in `pe_a` and `pe_b`, a height at a time.
    localparam HEIGHT = ${HEIGHT};
    localparam NOBODY = ${ALL_PES};

    assign pe_a[NOBODY] = {W{1'b0}};
    assign pe_b[NOBODY] = {W{1'b0}};
    wire unused_nobody = |pe_b[NOBODY];
    @if FLAT
    wire unused_height = operand_height;
    @end

    // The operand of `parent` and `child`.
    reg [${WHICH_BITS}-1:0] which;
    always @(posedge clk) which <= read_word[${WHICH_BITS}-1:0];

    @if TREE
    // The row or column that `spread` makes into this index.
    function integer gather(input [31:0] index, input [31:0] places);
        integer place;
        begin
            gather = 0;
            for (place = 31; place >= 0; place = place - 1)
                if (places[place]) gather = 2 * gather + (index[place] ? 1 : 0);
        end
    endfunction

    function integer node(input integer height, input integer index);
        if (height < 0 || height > HEIGHT) node = NOBODY;
        else if (height == 0) node = gather(index, ${ROW_PLACES}) * COLS + gather(index, ${COL_PLACES});
        else node = 2 * PES - (2 * PES >> height) + index;
    endfunction
    @end
    @if PYRAMID
    function integer node(input integer height, input integer y, input integer x);
        if (height < 0 || y < 0 || x < 0 || y >= ROWS >> height || x >= COLS >> height) node = NOBODY;
        else node = 4 * (PES - (PES >> 2 * height)) / 3 + y * (COLS >> height) + x;
    endfunction
    @end
    @if MESH_OF_TREES
    // The rows' trees are numbered first, and then the columns'.
    function integer node(input integer height, input integer tree, input integer along);
        if (height < 0 || height > HEIGHT) node = NOBODY;
        else if (height == 0) node = tree < ROWS ? tree * COLS + along : along * COLS + tree - ROWS;
        else node = 3 * PES - (4 * PES >> height) + tree * (COLS >> height) + along;
    endfunction
    @end

    genvar h, j, k;
    generate
        for (h = 0; h <= HEIGHT; h = h + 1) begin : tier
            @if TREE
            // Cut into lines, since tools limit the length of a loop.
            localparam LINES = ROWS >> h == 0 ? 1 : ROWS >> h;
            localparam LENGTH = (PES >> h) / LINES;
            @end
            @if PYRAMID
            localparam LINES = ROWS >> h;
            localparam LENGTH = COLS >> h;
            @end
            @if MESH_OF_TREES
            localparam LINES = h == 0 ? ROWS : ROWS + COLS;
            localparam LENGTH = COLS >> h;
            @end
            for (j = 0; j < LINES; j = j + 1) begin : line
                for (k = 0; k < LENGTH; k = k + 1) begin : member
                    @if TREE
                    localparam INDEX = j * LENGTH + k;
                    localparam HERE = node(h, INDEX);
                    localparam PARENT = node(h + 1, INDEX / 2);
                    localparam LOW = node(h - 1, 2 * INDEX);
                    localparam HIGH = node(h - 1, 2 * INDEX + 1);
                    wire [W-1:0] parent = pe_a[PARENT];
                    wire [W-1:0] child = which[0] ? pe_a[HIGH] : pe_a[LOW];
                    @end
                    @if PYRAMID
                    localparam HERE = node(h, j, k);
                    localparam PARENT = node(h + 1, j / 2, k / 2);
                    localparam CHILD_0 = node(h - 1, 2 * j, 2 * k);
                    localparam CHILD_1 = node(h - 1, 2 * j, 2 * k + 1);
                    localparam CHILD_2 = node(h - 1, 2 * j + 1, 2 * k);
                    localparam CHILD_3 = node(h - 1, 2 * j + 1, 2 * k + 1);
                    wire [W-1:0] parent = pe_a[PARENT];
                    wire [W-1:0] child = which[1] ? (which[0] ? pe_a[CHILD_3] : pe_a[CHILD_2])
                                                  : (which[0] ? pe_a[CHILD_1] : pe_a[CHILD_0]);
                    @end
                    @if MESH_OF_TREES
                    localparam HERE = node(h, j, k);
                    localparam PARENT = node(h + 1, j, k / 2);
                    localparam ODD_PARENT = h == 0 ? node(1, ROWS + k, j / 2) : PARENT;
                    localparam LOW = node(h - 1, j, 2 * k);
                    localparam HIGH = node(h - 1, j, 2 * k + 1);
                    wire [W-1:0] parent = which[0] ? pe_a[ODD_PARENT] : pe_a[PARENT];
                    wire [W-1:0] child = which[0] ? pe_a[HIGH] : pe_a[LOW];
                    @end
                    assign relative[HERE] = operand_parent ? parent : child;

                    if (h > 0) begin : above
                        // A load clears the register here, since B has then taken in zeros alone.
                        @if TREE
                        localparam ROW = gather(INDEX, ${ROW_PLACES});
                        localparam COL = gather(INDEX, ${COL_PLACES});
                        wire [W-1:0] link_a = relative[HERE];
                        wire [W-1:0] link_b = {W{1'b0}};
                        @end
                        @if PYRAMID
                        localparam ROW = j;
                        localparam COL = k;
                        localparam NORTH = node(h, j - 1, k);
                        localparam SOUTH = node(h, j + 1, k);
                        localparam WEST = node(h, j, k - 1);
                        localparam EAST = node(h, j, k + 1);
                        wire [W-1:0] north = pe_a[NORTH];
                        wire [W-1:0] south = pe_b[SOUTH];
                        wire [W-1:0] link_a = operand_relative ? relative[HERE] : pe_a[WEST];
                        wire [W-1:0] link_b = pe_b[EAST];
                        @else
                        wire [W-1:0] north = {W{1'b0}};
                        wire [W-1:0] south = {W{1'b0}};
                        @end
                        @if MESH_OF_TREES
                        localparam ROW = j < ROWS ? j : k;
                        localparam COL = j < ROWS ? k : j - ROWS;
                        wire [W-1:0] link_a = operand_relative ? relative[HERE] : {W{1'b0}};
                        wire [W-1:0] link_b = {W{1'b0}};
                        @end
                        localparam [31:0] OWN_HEIGHT = h;
                        wire [W-1:0] height = operand_height ? OWN_HEIGHT[W-1:0] : {W{1'b0}};
                        wire [W-1:0] word = row_share[ROW] | col_share[COL] | height;
                        wire unused_raised;
                        wire unused_b = |pe_b[HERE];

                        @place pe probe_value=probe_value[HERE] probe_bus=probe_bus[HERE] probe_state=probe_state[HERE] a=pe_a[HERE] b=pe_b[HERE] raised=unused_raised${PE_RAM_PORTS}
                    end
                end
            end
        end
    endgenerate
