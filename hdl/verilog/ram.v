// ${CONTENTS}: one port writes and one reads, in the form that becomes block RAM.
// Nothing uses a word that is read on the edge that writes it.
module meshwright_${NAME} (
    input  wire clk,
    input  wire write,  // store `write_data` at the end of this cycle
    input  wire [${ADDRESS_BITS}-1:0] write_address,  // where it goes
    input  wire [${DATA_BITS}-1:0] write_data,  // the word to store
    input  wire [${ADDRESS_BITS}-1:0] read_address,  // the word to read
    output reg  [${DATA_BITS}-1:0] read_data  // that word, a cycle later
);
    (* ram_style = "block", no_rw_check *)
    reg [${DATA_BITS}-1:0] words [0:(1 << ${ADDRESS_BITS})-1];

    always @(posedge clk) if (write) words[write_address] <= write_data;

    always @(posedge clk) read_data <= words[read_address];
endmodule
