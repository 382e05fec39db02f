// Runs one program on meshwright_top through its host port, and prints PASS if it does what the model did.
//
//     $ iverilog -g2005 *.v && vvp a.out
//     $ verilator --binary -o bench *.v && obj_dir/bench
//
// After FAIL the exit status is not 0. Add +vcd to the last command for a waveform in bench.vcd.

`timescale 1ns / 1ps
`default_nettype none

module meshwright_bench;
    // CONSTANTS

    reg clk;
    reg rst = 1'b1;

    initial begin
        clk = 1'b0;
        forever #5 clk = !clk;
    end

    reg  [7:0]  address = 8'd0;
    reg  [31:0] wdata = 32'd0;
    reg         awvalid = 1'b0, wvalid = 1'b0, arvalid = 1'b0;
    wire        awready, wready, bvalid, arready, rvalid, irq;
    wire [1:0]  bresp, rresp;
    wire [31:0] rdata;

    reg  [WORD_BITS-1:0] in_data = {WORD_BITS{1'b0}};
    reg                  in_valid = 1'b0, in_last = 1'b0, out_ready = 1'b0;
    wire [WORD_BITS-1:0] out_data;
    wire                 in_ready, out_valid, out_last;

    meshwright_top top (
        .clk(clk), .rst(rst), .irq(irq),
        .s_axil_awaddr(address), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
        .s_axil_wdata(wdata), .s_axil_wstrb(4'hf), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
        .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(1'b1),
        .s_axil_araddr(address), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
        .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(1'b1),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready), .m_axis_tlast(out_last)
    );

    // Each register is its number and then its word in each PE.
    reg [63:0] instructions [0:INSTRUCTIONS-1];
    reg [31:0] inputs [0:INPUTS*(PES+1)];
    reg [31:0] expected [0:OUTPUTS*(PES+1)];

    integer    failures = 0;
    reg [63:0] waited;

    function known(input [31:0] value);
        known = (value ^ value) === 32'd0;
    endfunction

    task finish;
        begin
            if (failures == 0) begin
                $display("PASS");
                $finish;
            end else begin
                $display("FAIL: %0d checks failed", failures);
`ifdef __ICARUS__
                $finish_and_return(1);
`else
                $fatal(1);
`endif
            end
        end
    endtask

    task check(input [8*24-1:0] what, input [31:0] found, input [31:0] wanted);
        if (found !== wanted) begin
            failures = failures + 1;
            if (failures <= 10) $display("%0s is %0h and should be %0h", what, found, wanted);
        end
    endtask

    task require(input holds, input [8*48-1:0] complaint);
        if (holds !== 1'b1) begin
            $display("%0s", complaint);
            failures = failures + 1;
            finish;
        end
    endtask

    // Inputs change and outputs are read just after a falling edge, far from the rising edge that takes them.
    task tick(input [63:0] limit);
        begin
            @(negedge clk);
            waited = waited + 1;
            require(known({24'd0, awready, wready, bvalid, arready, rvalid, irq, in_ready, out_valid}), "a handshake is unknown");
            require(waited <= limit, "the machine does not answer");
        end
    endtask

    task write(input [7:0] where, input [31:0] data);
        reg address_taken, data_taken;
        begin
            {address, wdata, awvalid, wvalid} = {where, data, 2'b11};
            waited = 0;
            while (bvalid !== 1'b1) begin
                {address_taken, data_taken} = {awready, wready};
                tick(PATIENCE);
                if (address_taken) awvalid = 1'b0;
                if (data_taken) wvalid = 1'b0;
            end
            check("a write's response", {30'd0, bresp}, 0);
            tick(PATIENCE);
        end
    endtask

    task read(input [8*24-1:0] name, input [7:0] where, input [31:0] wanted);
        reg taken;
        begin
            {address, arvalid} = {where, 1'b1};
            waited = 0;
            while (rvalid !== 1'b1) begin
                taken = arready;
                tick(PATIENCE);
                if (taken) arvalid = 1'b0;
            end
            check("a read's response", {30'd0, rresp}, 0);
            check(name, rdata, wanted);
            tick(PATIENCE);
        end
    endtask

    task transfer(input [31:0] command, input [31:0] number);
        begin
            write(ADDRESS_FIRST_REGISTER, number);
            write(ADDRESS_REGISTER_COUNT, 1);
            write(ADDRESS_COMMAND, command);
        end
    endtask

    task load(input integer start);
        integer pe;
        begin
            transfer(COMMAND_LOAD, inputs[start]);
            for (pe = 0; pe < PES; pe = pe + 1) begin
                {in_data, in_valid, in_last} = {inputs[start+1+pe][WORD_BITS-1:0], 1'b1, pe == PES - 1};
                waited = 0;
                while (in_ready !== 1'b1) tick(PATIENCE);
                tick(PATIENCE);
            end
            in_valid = 1'b0;
        end
    endtask

    task unload(input integer start);
        integer pe;
        reg [8*24-1:0] name;
        reg [31:0] word;
        begin
            transfer(COMMAND_UNLOAD, expected[start]);
            out_ready = 1'b1;
            for (pe = 0; pe < PES; pe = pe + 1) begin
                waited = 0;
                while (out_valid !== 1'b1) tick(PATIENCE);
                $sformat(name, "r%0d of PE %0d", expected[start], pe);
                word = 32'd0;
                word[WORD_BITS-1:0] = out_data;
                check(name, word, expected[start+1+pe]);
                check("an unknown word", {31'd0, !known(word)}, 0);
                check("tlast", {31'd0, out_last}, {31'd0, pe == PES - 1});
                tick(PATIENCE);
            end
            out_ready = 1'b0;
        end
    endtask

    integer k;
    initial begin
        // A simulator only warns of a file that is missing or short. No file ends in all ones.
        instructions[INSTRUCTIONS-1] = ~64'd0;
        inputs[INPUTS*(PES+1)] = ~32'd0;
        expected[OUTPUTS*(PES+1)] = ~32'd0;
        $readmemh("program.hex", instructions);
        $readmemh("inputs.hex", inputs);
        $readmemh("expected.hex", expected);
        require(instructions[INSTRUCTIONS-1] != ~64'd0, "program.hex is missing or cut short");
        require(inputs[INPUTS*(PES+1)] == 0, "inputs.hex is missing or cut short");
        require(expected[OUTPUTS*(PES+1)] == 0, "expected.hex is missing or cut short");
        if ($test$plusargs("vcd")) begin
            $dumpfile("bench.vcd");
            $dumpvars(0, top);
        end
        @(posedge clk);
        @(negedge clk);
        rst = 1'b0;
        read("HARDWARE_HASH", ADDRESS_HARDWARE_HASH, EXPECTED_HASH[31:0]);

        write(ADDRESS_PROGRAM_ADDRESS, 0);
        for (k = 0; k < INSTRUCTIONS; k = k + 1) begin
            write(ADDRESS_PROGRAM_LOW, instructions[k][31:0]);
            write(ADDRESS_PROGRAM_HIGH, instructions[k][63:32]);
        end
        for (k = 0; k < INPUTS; k = k + 1) load(k * (PES + 1));

        write(ADDRESS_IRQ_ENABLE, 1);
        write(ADDRESS_COMMAND, COMMAND_START);
        waited = 0;
        while (irq !== 1'b1) tick(EXPECTED_CYCLES + PATIENCE);
        read("STATUS", ADDRESS_STATUS, EXPECTED_STATUS[31:0]);
        read("TRAP_CODE", ADDRESS_TRAP_CODE, EXPECTED_TRAP_CODE[31:0]);
        read("CYCLES_LOW", ADDRESS_CYCLES_LOW, EXPECTED_CYCLES[31:0]);
        read("CYCLES_HIGH", ADDRESS_CYCLES_HIGH, EXPECTED_CYCLES[63:32]);

        for (k = 0; k < OUTPUTS; k = k + 1) unload(k * (PES + 1));
        finish;
    end
endmodule

`default_nettype wire
