
    // Each run of ${LANES} PEs shares its RAMs. The loop is cut in two, since tools limit the length of one.
    genvar many, one, lane;
    generate
        for (many = 0; many < ${ALL_PES}; many = many + 1024 * ${LANES}) begin : rams
            for (one = many; one < ${ALL_PES} && one < many + 1024 * ${LANES}; one = one + ${LANES}) begin : from_pe
                localparam LANES = ${ALL_PES} - one < ${LANES} ? ${ALL_PES} - one : ${LANES};
                wire [LANES-1:0] writes;
                wire [LANES*W-1:0] results;
                wire [LANES*W-1:0] words_a;
                wire [LANES*W-1:0] words_b;

                meshwright_shared_ram #(.LANES(LANES)) u_shared_ram (
                    .clk(clk),
                    .writes(writes),
                    .execute_d(execute_d),
                    .results(results),
                    .read_a(read_a),
                    .read_b(read_b),
                    .words_a(words_a),
                    .words_b(words_b)
                );

                for (lane = 0; lane < LANES; lane = lane + 1) begin : tap
                    assign writes[lane] = pe_write[one+lane];
                    assign results[lane*W +: W] = pe_result[one+lane];
                    assign pe_stored_a[one+lane] = words_a[lane*W +: W];
                    assign pe_stored_b[one+lane] = words_b[lane*W +: W];
                end
            end
        end
    endgenerate
