// What an instruction does to a PE, given the words in A and B: for all operands, and from any state of the machine.
// Cycle 0 is its last in the issue stage, or else ends none. It executes in cycle 3.
//
// The product is left free but for what multiplier.v proves of it, and operands.v proves what is in A and B.
module proof (
    input  wire clk,
    output wire breaks_result,  // whether the PE writes, and what
    output wire breaks_factors,  // what the multiplier is given for a product
    output wire breaks_state,  // the carry, flag, activity, switches and aim
    output wire reaches_a_signed_shift,
    output wire reaches_a_carry
);
    `include "machine.vh"
    `include "instructions.vh"
    `TOP dut (.clk(clk), .rst(1'b0), `IDLE_HOST);

    reg [2:0] cycle = 0;
    reg assumed = 1;
    reg [6:0] op;
    reg [31:0] n;
    reg b_is_register;
    always @(posedge clk) begin
        cycle <= cycle + 1;
        if (cycle == 0) {op, n, b_is_register} <= {issue_last ? issued : NOP, number, names_register_b};
        if (cycle == 0 && !is_well_formed || cycle < 3 && !is_left_to_run) assumed <= 0;
    end

    wire [W-1:0] a = pe_a[PE], b = b_is_register ? pe_b[PE] : n[W-1:0];
    wire c = pe_carry[PE], f = pe_flag[PE], active = pe_active[PE];
    wire [$clog2(W)-1:0] amount = n[$clog2(W)-1:0];
    wire [127:0] row = PE_ROW, col = PE_COL, index;
    assign index[127:32] = 0;
    for (genvar k = 0; k < 32; k = k + 1) assign index[k] = |(bit_at[k] & {row[9:0], col[9:0]});
    wire side = index[n[4:0]];

    wire [2*W-1:0] product = {pe_product_high[PE], pe_product_low[PE]};
    wire [2*W-1:0] extended = {{W{pe_signed_a[PE] && pe_factor_a[PE][W-1]}}, pe_factor_a[PE]};
    wire [W-1:0] shifts;
    for (genvar k = 0; k < W; k = k + 1)
        assign shifts[k] = pe_factor_b[PE] != 1 << k || pe_signed_b[PE] || product == extended << k;

    wire signed [W+1:0] signed_a = $signed(a), signed_b = $signed(b), plain_a = a, plain_b = b, borrow = c;
    reg [W-1:0] d;
    reg carry;
    always @* begin
        carry = c;
        case (op)
            ADD: {carry, d} = a + b;
            ADC: {carry, d} = a + b + c;
            SUB: {carry, d} = a - b;
            SBC: {carry, d} = a - b - c;
            AND: d = a & b;
            OR: d = a | b;
            XOR: d = a ^ b;
            MOV: d = b;
            MUL: d = product[W-1:0];
            MULHU, MULHS, MULHSU: d = product[2*W-1:W];
            SHL: d = a << amount;
            SHR: d = a >> amount;
            SAR: d = $signed(a) >>> amount;
            SEL: d = f ? a : b;
            LT: d = signed_a < signed_b;
            LTU: d = a < b;
            GE: d = signed_a >= signed_b;
            GEU: d = a >= b;
            LTC: d = signed_a < signed_b + borrow;
            LTUC: d = plain_a < plain_b + borrow;
            GEC: d = signed_a >= signed_b + borrow;
            GEUC: d = plain_a >= plain_b + borrow;
            EQ: d = a == b;
            NE: d = a != b;
            TEST: d = (a & b) != 0;
            SIDE: d = side;
            ROW: d = row >> W * n[1:0];
            COL: d = col >> W * n[1:0];
            INDEX: d = index >> W * n[1:0];
            HEIGHT: d = PE_HEIGHT;
            default: d = arrives_in_b(op, side) ? pe_b[PE] : a;
        endcase
    end

    wire [14:0] state = {c, f, active, pe_switches[PE], pe_aim[PE]};
    wire [7:0] aim = {pe_aim[PE], b} & PES - 1;
    reg [14:0] next_state;
    always @(posedge clk)
        next_state <= {
            active ? carry : c,
            active && op >= LT && op <= SIDE ? d[0] : f,
            op == UNMASK || (op == MASK ? a != 0 : active),
            active && op == SWITCH ? b[3:0] : pe_switches[PE],
            active && op == AIM ? aim : pe_aim[PE]
        };

    wire executes = assumed && cycle == 3 && &shifts;
    wire signs_are_right = op == MUL || pe_signed_a[PE] == (op != MULHU) && pe_signed_b[PE] == (op == MULHS);
    assign breaks_result = executes && (pe_write[PE] != (active && writes_d(op)) || pe_write[PE] && pe_result[PE] != d);
    assign breaks_factors = executes && op >= MUL && op <= MULHSU
        && !(pe_factor_a[PE] == a && pe_factor_b[PE] == b && signs_are_right);
    assign breaks_state = assumed && cycle == 4 && state != next_state;
    assign reaches_a_signed_shift = executes && op == SAR && pe_write[PE] && amount == 3 && d[W-1:W-5] == 5'b11110;
    assign reaches_a_carry = assumed && cycle == 4 && op == ADC && b_is_register && active && c;
endmodule
