// Joins every PE to every other, by index. One set of gates serves both ways: a PE hears the PE that it names or,
// in a store, those that name it.
module meshwright_crossbar (
    input  wire storing,  // words go to the PE that is named, not from it
    input  wire [${PES}-1:0] takes_part,  // for each PE: it names another in this cycle
    input  wire [${ALL_NAMES}-1:0] names,  // for each PE: the index that it names
    input  wire [${ALL_WORDS}-1:0] words,  // for each PE: the word that it offers
    output wire [${ALL_WORDS}-1:0] heard  // for each PE: the OR of the words that reach it
);
    localparam PES = ${PES};
    localparam W = ${W};
    localparam BITS = ${INDEX_BITS};

    // The same bit of every word, side by side, so that each bit that a PE hears is one balanced OR.
    reg [W*PES-1:0] slices;
    integer pe, place;
    always @*
        for (pe = 0; pe < PES; pe = pe + 1)
            for (place = 0; place < W; place = place + 1) slices[place*PES+pe] = words[pe*W+place];

    genvar own;
    generate
        for (own = 0; own < PES; own = own + 1) begin : port
            localparam [31:0] OWN = own;
            reg [PES-1:0] hears;
            reg [W-1:0] word;
            integer other, digit;

            always @* begin
                for (other = 0; other < PES; other = other + 1)
                    hears[other] = storing ? takes_part[other] && names[other*BITS+:BITS] == OWN[BITS-1:0]
                                           : takes_part[own] && names[own*BITS+:BITS] == other[BITS-1:0];
                for (digit = 0; digit < W; digit = digit + 1) word[digit] = |(hears & slices[digit*PES+:PES]);
            end

            assign heard[own*W+:W] = word;
        end
    endgenerate
endmodule
