// A memory with one port that writes and one that reads, in the form that synthesis turns into block RAM.
// Nothing uses a word that is read on the edge that writes it.
module meshwright_${NAME} (
    input  wire clk,
    input  wire write,
    input  wire [${ADDRESS_BITS}-1:0] write_address,
    input  wire [${DATA_BITS}-1:0] write_data,
    input  wire [${ADDRESS_BITS}-1:0] read_address,
    output reg  [${DATA_BITS}-1:0] read_data
);
    (* ram_style = "block", no_rw_check *)
    reg [${DATA_BITS}-1:0] words [0:(1 << ${ADDRESS_BITS})-1];

    always @(posedge clk) if (write) words[write_address] <= write_data;

    always @(posedge clk) read_data <= words[read_address];
endmodule
