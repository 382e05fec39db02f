// For any sequence of instructions, an operand is the word last written to its register, in its bank: by the PE itself,
// by the PE that a link names, or by the writers on its segment of a bus. And an instruction stalls as the manual says.
//
// The machine starts in any state, with any instructions, branches, scalars and results. The instruction that is
// followed enters the issue stage in cycle 2, so these ten cycles stand for every stretch of every run.
// The RAMs are left free but for what registers.v proves of them.
module proof (
    input  wire clk,
    output wire breaks_bank,  // how `bank` and `next` move it
    output wire breaks_timing,  // the stall, and the instruction's own cycles
    output wire breaks_destination,  // the register that is written
    output wire breaks_own_operand,
    output wire breaks_network_operand,
    output wire reaches_a_stall_in_a_bank,
    output wire reaches_a_word_from_afar
);
    `include "machine.vh"
    `include "instructions.vh"
    `TOP dut (.clk(clk), .rst(1'b0), `IDLE_HOST);

    localparam FIRST = 2, MOST_HOPS = 3;
    reg [3:0] cycle = 0;
    always @(posedge clk) cycle <= cycle + 1;

    wire [R-1:0] field_d = instruction[44 +: R], field_a = instruction[32 +: R], field_b = instruction[0 +: R];
    wire [6:0] ending = issue_last ? issued : NOP;

    // One register, which may be any, and the word that each PE last wrote to it.
    reg [R-1:0] watched;
    reg [PES*W-1:0] last;
    reg [PES-1:0] gives_a = 0, gives_b = 0;
    wire [PES-1:0] ram_is_right;
    always @(posedge clk) watched <= watched;
    for (genvar pe = 0; pe < PES; pe = pe + 1) begin : ram
        wire writes = pe_write[pe] && execute_d[R-1:0] == watched;
        always @(posedge clk) begin
            if (writes) last[pe*W +: W] <= pe_result[pe];
            gives_a[pe] <= read_a[R-1:0] == watched && !writes;
            gives_b[pe] <= read_b[R-1:0] == watched && !writes;
        end
        assign ram_is_right[pe] = (!gives_a[pe] || pe_stored_a[pe] == last[pe*W +: W])
            && (!gives_b[pe] || pe_stored_b[pe] == last[pe*W +: W]);
    end

    // The bank starts at 0 and stays below the count of registers, which the rest may therefore assume.
    reg [11:0] next_bank;
    reg bank_is_known = 0;
    always @(posedge clk) begin
        bank_is_known <= !running || bank < REGISTERS && is_well_formed;
        if (!running || ending == NEXT && bank == field_d) next_bank <= 0;
        else if (ending == NEXT) next_bank <= (bank + 1) & REGISTERS - 1;
        else next_bank <= ending == BANK ? number[R-1:0] : bank;
    end
    assign breaks_bank = cycle == 1 && bank_is_known && bank != next_bank;

    // What the manual says of the instruction in the issue stage.
    reg after_a_write;
    reg [R-1:0] written;
    always @(posedge clk) {after_a_write, written} <= {writes_d(ending), field_d};
    wire stalls = after_a_write
        && (issued == PEEK || reads_a(issued) && field_a == written || names_register_b && field_b == written);
    wire [19:0] across = bit_at[number[4:0]];
    wire [9:0] hops = issued == XCHG && LINKS ? across[19:10] | across[9:0] : issued >= XCHG ? 1 : number[9:0];
    wire [2:0] own_cycles = is_link(issued) ? (hops == 0 ? 2 : 1 + hops) : is_bus(issued) ? 2 : 1;
    wire is_for_the_pes = writes_d(issued) || issued == MASK || issued == SWITCH || issued == AIM;

    reg [6:0] op;
    reg [3:0] final_cycle;
    reg [R-1:0] d;
    reg wants_a, wants_b, stalled, banked;
    reg [1:0] distance;
    reg [19:0] partner;
    always @(posedge clk)
        if (cycle == FIRST) begin
            {op, distance, partner, stalled, banked} <= {issued, hops[1:0], across, stalls, bank != 0};
            final_cycle <= FIRST + stalls + own_cycles - 1;
            d <= field_d ^ bank;
            wants_a <= reads_a(issued) && (field_a ^ bank[R-1:0] ^ (issued == PEEK ? number[R-1:0] : 0)) == watched;
            wants_b <= names_register_b && (field_b ^ bank[R-1:0]) == watched;
        end

    reg assumed = 1, scalar_stays = 0;
    reg [31:0] scalar_was;
    wire assumes = assumed && running && is_left_to_run && is_well_formed && &ram_is_right
        && (!scalar_stays || scalar_b == scalar_was)
        && (cycle != 0 || bank < REGISTERS)
        && (cycle != FIRST - 1 || !issuing || issue_last)
        && (cycle != FIRST || issuing && is_for_the_pes && (!is_link(issued) || hops <= MOST_HOPS));
    always @(posedge clk) begin
        assumed <= assumes;
        {scalar_stays, scalar_was} <= {issuing && !issue_last && !scalar_write, scalar_b};
    end
    wire executes = assumes && cycle >= FIRST + 3 && cycle == final_cycle + 3;

    // As the instruction executes, each PE has the OR of the last words of those in its row or column that it hears.
    wire [PES-1:0] own_is_wrong, heard_is_wrong;
    for (genvar reader = 0; reader < PES; reader = reader + 1) begin : pe
        localparam ROW_AT = reader / COLS, COL_AT = reader % COLS;
        wire [W-1:0] heard [0:PES];
        assign heard[0] = 0;
        for (genvar writer = 0; writer < PES; writer = writer + 1) begin : from
            localparam DOWN = writer / COLS - ROW_AT, RIGHT = writer % COLS - COL_AT;
            localparam LOW = reader < writer ? reader : writer, HIGH = reader + writer - LOW;
            if (CHECKED[reader] && (DOWN == 0 || RIGHT == 0)) begin : in_line
                wire [PES-1:0] cuts;
                for (genvar k = 0; k < PES; k = k + 1)
                    if (k < LOW || k >= HIGH) assign cuts[k] = 0;
                    else if (DOWN == 0) assign cuts[k] = !pe_switches[k][1] || !pe_switches[k+1][0];
                    else if (k % COLS == COL_AT) assign cuts[k] = !pe_switches[k][3] || !pe_switches[k+COLS][2];
                    else assign cuts[k] = 0;
                wire on_bus = pe_active[writer] && pe_flag[writer] && cuts == 0;
                wire signed [2:0] far = distance;
                wire [9:0] rows_differ = writer / COLS ^ ROW_AT, cols_differ = writer % COLS ^ COL_AT;
                wire hears = op == XCHG ? partner == {rows_differ, cols_differ}
                    : RIGHT == 0 && (op == GET_N && far == -DOWN || op == GET_S && far == DOWN)
                    || DOWN == 0 && (op == GET_W && far == -RIGHT || op == GET_E && far == RIGHT)
                    || DOWN == 0 && on_bus && (op == BUS_ROW || op == OR_ROW)
                    || RIGHT == 0 && on_bus && (op == BUS_COL || op == OR_COL);
                assign heard[writer+1] = heard[writer] | {W{hears}} & last[writer*W +: W];
            end else assign heard[writer+1] = heard[writer];
        end

        wire side = |(partner & {ROW_AT[9:0], COL_AT[9:0]});
        wire [W-1:0] own = last[reader*W +: W], arrived = arrives_in_b(op, side) ? pe_b[reader] : pe_a[reader];
        assign own_is_wrong[reader] = CHECKED[reader]
            && (wants_a && !is_link(op) && !is_bus(op) && pe_a[reader] != own || wants_b && pe_b[reader] != own);
        assign heard_is_wrong[reader] = CHECKED[reader] && arrived != heard[PES];
    end

    wire is_on_a_line = op >= GET_N && op <= XCHG || op >= BUS_ROW && op <= OR_COL;
    assign breaks_timing = assumes && (cycle == FIRST && issue_last != (!stalls && own_cycles == 1)
        || cycle > FIRST && cycle <= final_cycle && (!issuing || issued != op || issue_last != (cycle == final_cycle)));
    assign breaks_destination = executes && writes_d(op) && execute_d[R-1:0] != d;
    assign breaks_own_operand = executes && |own_is_wrong;
    assign breaks_network_operand = executes && wants_a && is_on_a_line && |heard_is_wrong;
    assign reaches_a_stall_in_a_bank = executes && stalled && banked && wants_a && wants_b && &pe_b[0];
    assign reaches_a_word_from_afar = executes && stalled && wants_a && (is_on_a_line || !EXCHANGE) && is_link(op)
        && distance == (LINKS ? MOST_HOPS : 1);
endmodule
