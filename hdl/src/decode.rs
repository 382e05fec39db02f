//! The decoders and the table of dimensions, made from the instruction table. A control line is a set of
//! operations; those that the network lacks are in no set, and so trap.

use meshwright_isa::{Axis, Feature, FieldA, FieldD, Machine, Op, Op::*, Unit};

use crate::emit::{Module, a_cycle_later};

type Line = (&'static str, Vec<Op>);

fn line(name: &'static str, ops: &[Op]) -> Line {
    (name, ops.to_vec())
}

fn line_where(name: &'static str, holds: impl Fn(Op) -> bool) -> Line {
    (name, Op::ALL.iter().copied().filter(|&op| holds(op)).collect())
}

/// Whether a PE must choose between a relative and a neighbour.
pub(crate) fn has_links_and_trees(machine: &Machine) -> bool {
    machine.network.has(Feature::Links) && machine.network.has(Feature::Trees)
}

/// The lines of the issue stage.
pub(crate) fn issue(machine: &Machine) -> Module {
    let mut lines = vec![
        line_where("is_known", |_| true),
        line_where("continues", |op| !matches!(op, Halt | Trap)),
        line_where("reads_a", |op| op.spec().a == FieldA::Reg),
        line_where("writes_d", |op| op.spec().d == FieldD::Reg),
        line_where("writes_scalar", |op| matches!(op.spec().d, FieldD::ScalarOut | FieldD::ScalarInOut)),
        line_where("is_link", |op| op.spec().unit == Unit::Link),
        line_where("is_bus", |op| op.spec().unit == Unit::Bus),
        line("is_halt", &[Halt]),
        line("is_peek", &[Peek]),
        line("is_exchange", &[Xchg, Parent, Child]),
        line("is_vertical", &[GetN, GetS]),
        line("is_bank", &[Bank]),
        line("is_next", &[Next]),
        line("is_jump", &[Jump, Call, Ret]),
        line("is_call", &[Call]),
        line("is_return", &[Ret]),
        line("is_loop", &[Loop]),
        line("on_equal", &[Beq]),
        line("on_unequal", &[Bne]),
        line("on_less", &[Blt]),
        line("on_not_less", &[Bge]),
        line("on_any", &[Bany]),
        line("on_none", &[Bnone]),
        line("does_add", &[Sadd]),
        line("does_subtract", &[Ssub]),
        line("does_and", &[Sand]),
        line("does_or", &[Sor]),
        line("does_xor", &[Sxor]),
        line("does_left", &[Sshl]),
        line("does_right", &[Sshr]),
    ];
    if has_links_and_trees(machine) {
        lines.push(line("is_relative", &[Parent, Child]));
    }
    decoder(
        machine,
        "issue_decoder",
        "Tells the sequencer what kind of instruction it holds.",
        "opcode",
        &lines,
        &[],
    )
}

/// The lines of the read stage, and a cycle later those of the operand stage.
pub(crate) fn read(machine: &Machine) -> Module {
    let mut now = vec![
        line("read_shifts_left", &[Shl]),
        line("read_shifts_right", &[Shr, Sar]),
        line("read_no_word", &[Row, Col, Index, Height, Side, Xchg, Mask]),
        line("read_mask", &[Mask]),
        line_where("read_bus", |op| op.spec().unit == Unit::Bus),
        line("read_row", &[Row]),
        line("read_col", &[Col]),
        line("read_index", &[Index]),
        line("read_side", &[Side, Xchg]),
    ];
    let mut later = vec![];
    if machine.network.has(Feature::Buses) {
        now.extend([line("read_row_bus", &[RowBus, RowOr]), line("read_col_bus", &[ColBus, ColOr])]);
    }
    if machine.network.has(Feature::Crossbar) {
        later.extend([line("operand_bus", &[Fetch, Store]), line("operand_store", &[Store])]);
    }
    if machine.network.has(Feature::Trees) {
        later.extend([line("operand_parent", &[Parent]), line("operand_height", &[Height])]);
    }
    if has_links_and_trees(machine) {
        later.push(line("operand_relative", &[Parent, Child]));
    }
    decoder(
        machine,
        "read_decoder",
        "Chooses the operands' sources: `read_` lines at once, any `operand_` lines a cycle later.",
        "read_opcode",
        &now,
        &later,
    )
}

/// The lines that steer a PE's ALU and multiplier, a cycle before it executes.
fn steering(machine: &Machine) -> Vec<Line> {
    const LESS: &[Op] = &[Lt, Ltu, Ge, Geu, Ltc, Ltuc, Gec, Geuc];
    const HIGH: &[Op] = &[Mulhu, Mulhs, Mulhsu, Shr, Sar];
    let is_product = |op| matches!(op, Mul | Shl) || HIGH.contains(&op);
    // Only on a mesh do the partners' words travel opposite ways, one in A and one in B.
    let is_two_way = |op| op == Xchg && machine.network.has(Feature::Links);
    let gives_a = |op: Op| {
        matches!(op, Peek | GetN | GetW | Xchg | Parent | Child) && !is_two_way(op)
            || op.spec().unit == Unit::Bus
    };
    vec![
        line("will_add", &[Add, Adc]),
        line_where("will_subtract", |op| matches!(op, Sub | Sbc) || LESS.contains(&op)),
        line_where("will_with_carry", |op| op.spec().effects.reads_carry),
        line_where("will_carry", |op| op.spec().effects.writes_carry),
        line_where("will_flag", |op| op.spec().effects.writes_flag),
        line("will_less", LESS),
        line("will_signed", &[Lt, Ge, Ltc, Gec]),
        line("will_negate", &[Ge, Geu, Gec, Geuc, Eq]),
        line("will_side", &[Side]),
        line("will_and", &[And, Test, Xor, Eq, Ne]),
        line("will_or", &[Or, Xor, Eq, Ne, Mask]),
        line_where("will_pick_sum", |op| op.spec().effects.writes_carry || gives_a(op) || HIGH.contains(&op)),
        line("will_pick_by_flag", &[Sel]),
        line_where("will_pick_by_side", is_two_way),
        line_where("will_fill", |op| op.spec().effects.writes_flag || is_product(op)),
        line_where("will_product", is_product),
        line("will_signed_a", &[Mulhs, Mulhsu, Sar]),
        line("will_signed_b", &[Mulhs]),
    ]
}

/// The lines of the execute stage, decoded a cycle ahead so that each reaches the PEs from a register.
pub(crate) fn execute(machine: &Machine) -> Module {
    let mut enables = vec![
        line_where("execute_write", |op| op.spec().d == FieldD::Reg),
        line("execute_mask", &[Mask]),
        line("execute_unmask", &[Unmask]),
    ];
    if machine.network.has(Feature::Switches) {
        enables.push(line("execute_switch", &[Switch]));
    }
    if machine.network.has(Feature::Crossbar) {
        enables.push(line("execute_aim", &[Aim]));
    }
    decoder(
        machine,
        "execute_decoder",
        "Steers the ALUs: `will_` lines at once, for each PE to register, and `execute_` lines a cycle later.",
        "operand_opcode",
        &steering(machine),
        &enables,
    )
}

/// Each PE's own register for the steering lines.
pub(crate) fn relay(machine: &Machine) -> Module {
    let mut ports = vec!["input  wire clk".to_string()];
    let mut body = String::from(
        "    // Synthesis would merge the PEs' copies.\n    (* keep *)\n    always @(posedge clk) begin\n",
    );
    let mut lines = vec!["read_move", "read_hop", "read_uniform", "read_register_a", "read_register_b"];
    if machine.network.has(Feature::Buses) {
        lines.extend(["read_row_bus", "read_col_bus"]);
    }
    for early in lines.into_iter().chain(steering(machine).into_iter().map(|(name, _)| name)) {
        let late = a_cycle_later(early);
        ports.extend([format!("input  wire {early}"), format!("output reg  {late}")]);
        body += &format!("        {late} <= {early};\n");
    }
    let summary =
        "A PE's own register for the lines that steer it: crossing the chip would take a third of a stage.";
    Module::new("relay", summary, &ports, &(body + "    end\n"))
}

/// A module that gives the lines `now` in the same cycle as `opcode`, and `later` in the next.
///
/// A line is a table for each group of 16 opcodes, and so three LUTs deep. A `case` maps to as many as eight.
fn decoder(
    machine: &Machine,
    name: &str,
    summary: &str,
    opcode: &str,
    now: &[Line],
    later: &[Line],
) -> Module {
    let mut ports: Vec<String> = later.first().map(|_| "input  wire clk".to_string()).into_iter().collect();
    ports.push(format!("input  wire [6:0] {opcode}"));
    let mut body =
        format!("    wire [2:0] group = {opcode}[6:4];\n    wire [15:0] member = 16'd1 << {opcode}[3:0];\n");
    for (lines, event, operator) in [(now, "*", "="), (later, "(posedge clk)", "<=")] {
        for (line, ops) in lines {
            ports.push(format!("output reg  {line}"));
            let mut ops: Vec<Op> =
                ops.iter().copied().filter(|op| machine.network.has(op.spec().needs)).collect();
            ops.sort();
            body += "\n";
            for row in ops.chunks(16) {
                body += &format!(
                    "    // {}\n",
                    row.iter().map(|op| op.spec().mnemonic).collect::<Vec<_>>().join(", ")
                );
            }
            let term = |group: &[Op]| {
                let members: u16 = group.iter().map(|&op| 1 << (op as u8 & 15)).sum();
                format!("group == 3'd{} && |(member & 16'h{members:04x})", group[0] as u8 >> 4)
            };
            let mut terms: Vec<String> =
                ops.chunk_by(|&a, &b| a as u8 >> 4 == b as u8 >> 4).map(term).collect();
            if terms.is_empty() {
                // Without a signal in it, `always @*` would never run.
                terms.push("|(member & 16'h0000)".into());
            }
            body += &format!("    always @{event} {line} {operator} {};\n", any_of(&terms));
        }
    }
    Module::new(
        name,
        &format!("{summary}\nAbove each line are the instructions that raise it."),
        &ports,
        &body,
    )
}

/// A balanced tree of ORs.
fn any_of(terms: &[String]) -> String {
    match terms.split_at(terms.len() / 2) {
        ([], [only]) => format!("({only})"),
        (left, right) => format!("({}\n        || {})", any_of(left), any_of(right)),
    }
}

/// For each bit of the index, how far apart and along which axis the partners of an `xchg` are.
pub(crate) fn dimensions(machine: &Machine) -> Module {
    let mut ports = vec![
        "input  wire [4:0] dimension",
        "output reg  [9:0] exchange_hops",
        "output reg  exchange_vertical",
    ];
    let outputs = "{exchange_vertical, exchange_hops}";
    let mut body = String::from("    always @*\n");
    if has_links_and_trees(machine) {
        ports.insert(1, "input  wire is_relative");
        body += &format!("        if (is_relative) {outputs} = 11'd1;\n        else\n");
    }
    body += "        case (dimension)\n";
    for (dimension, (axis, bit)) in
        (0..).map_while(|dimension| machine.shape().dimension(dimension)).enumerate()
    {
        let (vertical, hops) = if machine.network.has(Feature::Links) {
            (u8::from(axis == Axis::Col), 1 << bit)
        } else {
            (0, 1)
        };
        body += &format!("            5'd{dimension}: {outputs} = {{1'b{vertical}, 10'd{hops}}};\n");
    }
    body += &format!("            default: {outputs} = 11'd0;\n        endcase\n");
    let ports: Vec<String> = ports.into_iter().map(String::from).collect();
    Module::new("dimensions", "Where the partners of an exchange are.", &ports, &body)
}
