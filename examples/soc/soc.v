// A VexRiscv core, memory, a console and the mesh on one Wishbone bus.
//
//     0x0000_0000  1 MiB of memory, from firmware.hex
//     0x8000_0000  the mesh; the core does not cache addresses from here on
//     0x9000_0000  the console: a write prints a character, and a read gives the count of cycles
//     0x9000_0004  a write ends the simulation, with its data as the exit status
`timescale 1ns / 1ps
`default_nettype none

module soc (
    input  wire clk,          // one clock for the core and the mesh
    input  wire rst,          // synchronous reset, active high
    output reg  done,         // the firmware has ended the simulation
    output reg  [7:0] status  // its exit status
);
    wire fetches, fetch_strobe, moves, move_strobe, move_writes;
    wire [29:0] fetch_address, move_address;
    wire [31:0] written;
    wire [3:0] lanes;
    wire irq;

    // The data port owns the bus from when the instruction port lets go, until it lets go itself.
    reg for_data;
    always @(posedge clk) for_data <= !rst && moves && (for_data || !fetches);

    wire strobe = for_data ? moves && move_strobe : fetches && fetch_strobe;
    wire writes = for_data && move_writes;
    wire [31:0] address = {for_data ? move_address : fetch_address, 2'b00};

    wire to_memory = strobe && !address[31];
    wire to_mesh = strobe && address[31:28] == 4'h8;
    wire to_console = strobe && address[31:28] == 4'h9;

    // Memory that never waits, which is the best case for the core.
    reg [31:0] memory [0:(1 << 18)-1];
    integer lane;
    initial $readmemh("firmware.hex", memory);
    always @(posedge clk)
        for (lane = 0; lane < 4; lane = lane + 1)
            if (to_memory && writes && lanes[lane]) memory[address[19:2]][8*lane +: 8] <= written[8*lane +: 8];

    reg [31:0] cycles;
    always @(posedge clk) begin
        cycles <= rst ? 32'd0 : cycles + 32'd1;
        done <= !rst && to_console && writes && address[2];
        status <= written[7:0];
        if (!rst && to_console && writes && !address[2]) $write("%c", written[7:0]);
    end

    // Wishbone to AXI4-Lite. The mesh takes a write's address and data in the same cycle.
    wire awready, bvalid, arready, rvalid;
    wire [31:0] rdata;
    reg asked;
    wire asks = to_mesh && !asked;
    always @(posedge clk) asked <= !rst && !bvalid && !rvalid && (asked || asks && (writes ? awready : arready));

    meshwright_mapped u_mesh (
        .clk(clk), .rst(rst), .irq(irq),
        .s_axil_awaddr(address[7:0]), .s_axil_awvalid(asks && writes), .s_axil_awready(awready),
        .s_axil_wdata(written), .s_axil_wstrb(lanes), .s_axil_wvalid(asks && writes), .s_axil_wready(),
        .s_axil_bresp(), .s_axil_bvalid(bvalid), .s_axil_bready(1'b1),
        .s_axil_araddr(address[7:0]), .s_axil_arvalid(asks && !writes), .s_axil_arready(arready),
        .s_axil_rdata(rdata), .s_axil_rresp(), .s_axil_rvalid(rvalid), .s_axil_rready(1'b1)
    );

    wire acknowledges = to_mesh ? bvalid || rvalid : strobe;
    wire [31:0] read = to_mesh ? rdata : to_console ? cycles : memory[address[19:2]];

    VexRiscv u_core (
        .clk(clk), .reset(rst), .externalResetVector(32'd0),
        .timerInterrupt(1'b0), .softwareInterrupt(1'b0), .externalInterruptArray({31'd0, irq}),
        .iBusWishbone_CYC(fetches), .iBusWishbone_STB(fetch_strobe), .iBusWishbone_ADR(fetch_address),
        .iBusWishbone_ACK(acknowledges && !for_data), .iBusWishbone_DAT_MISO(read), .iBusWishbone_ERR(1'b0),
        .iBusWishbone_WE(), .iBusWishbone_DAT_MOSI(), .iBusWishbone_SEL(), .iBusWishbone_CTI(), .iBusWishbone_BTE(),
        .dBusWishbone_CYC(moves), .dBusWishbone_STB(move_strobe), .dBusWishbone_ADR(move_address),
        .dBusWishbone_WE(move_writes), .dBusWishbone_DAT_MOSI(written), .dBusWishbone_SEL(lanes),
        .dBusWishbone_ACK(acknowledges && for_data), .dBusWishbone_DAT_MISO(read), .dBusWishbone_ERR(1'b0),
        .dBusWishbone_CTI(), .dBusWishbone_BTE()
    );
endmodule

`default_nettype wire
