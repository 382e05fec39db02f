
        for (${LINE} = 0; ${LINE} < ${LINES}; ${LINE} = ${LINE} + 1) begin : ${AXIS}_bus
            wire [${LENGTH}*W-1:0] words;
            wire [${LENGTH}-1:0] writes;
            @if SWITCHES
            wire [${LENGTH}*W-1:0] carried;
            wire [${LENGTH}-1:0] closed_before;
            wire [${LENGTH}-1:0] closed_after;

            meshwright_bus #(.N(${LENGTH}), .W(W)) u_bus (
                .words(words),
                .writes(writes),
                .closed_before(closed_before),
                .closed_after(closed_after),
                .carried(carried)
            );
            @else
            wire [W-1:0] carried;

            meshwright_bus #(.N(${LENGTH}), .W(W)) u_bus (.words(words), .writes(writes), .carried(carried));
            @end

            for (${ALONG} = 0; ${ALONG} < ${LENGTH}; ${ALONG} = ${ALONG} + 1) begin : tap
                assign words[${ALONG}*W +: W] = pe_a[r*COLS + c];
                assign writes[${ALONG}] = pe_writes_${AXIS}[r*COLS + c];
                @if SWITCHES
                assign {closed_after[${ALONG}], closed_before[${ALONG}]} = pe_switches[r*COLS + c][${SWITCH_PAIR}];
                assign ${AXIS}_carried[r*COLS + c] = carried[${ALONG}*W +: W];
                @else
                assign ${AXIS}_carried[r*COLS + c] = carried;
                @end
            end
        end
