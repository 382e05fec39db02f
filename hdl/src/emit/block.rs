//! Prints a rust-hdl block as one flat module.
//!
//! rust-hdl's own printer makes a module of every register and one `always` of everything else, which reads
//! badly and shows Verilator loops where there are none. Here each signal gets the statements that assign it
//! and no others: a register in a clocked block, a wire in an `assign`.

use rust_hdl::core::{
    ast::{
        Verilog, VerilogBlockOrConditional as Otherwise, VerilogExpression, VerilogStatement as Statement,
    },
    atom::{Atom, AtomKind},
    block::Block,
    check_error::check_all,
    probe::Probe,
};

use super::{
    Module, comments,
    expression::{Signals, name},
    range,
};

enum Role {
    Input,
    Output,
    Local,
    Register,
    Constant(String),
}

/// Gathers a block's signals. Its only sub-blocks are registers.
#[derive(Default)]
struct Declarations {
    scopes: Vec<String>,
    signals: Vec<(String, usize, Role)>,
}

impl Probe for Declarations {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.scopes.push(name.to_string());
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let (name, role) = match (self.scopes.get(1), signal.kind()) {
            (Some(register), _) if name == "q" => (register.as_str(), Role::Register),
            (Some(_), _) => return,
            (None, AtomKind::InputParameter) => (name, Role::Input),
            (None, AtomKind::OutputParameter) => (name, Role::Output),
            (None, AtomKind::Constant) => (name, Role::Constant(format!("{:x}", signal.verilog()))),
            (None, _) => (name, Role::Local),
        };
        self.signals.push((name.to_string(), signal.bits(), role));
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.scopes.pop();
    }
}

/// The module `meshwright_NAME`, with the comments of its Rust `source`. In the block's code, `W` stands for `word_bits`.
pub(crate) fn from_block(name: &str, source: &str, word_bits: usize, mut block: impl Block) -> Module {
    let mut declarations = Declarations::default();
    block.connect_all();
    check_all(&block).expect("every signal is driven, with no latch and no loop");
    block.accept(name, &mut declarations);
    let Verilog::Combinatorial(code) = block.hdl() else { unreachable!("blocks are written with hdl_gen") };
    let read =
        declarations.signals.iter().map(|(name, bits, _)| (name.clone(), vec![false; *bits])).collect();
    let mut signals = Signals { word_bits, read };

    let (mut ports, mut head, mut wires, mut processes) =
        (vec![], String::new(), String::new(), String::new());
    for (name, bits, role) in &declarations.signals {
        let declared = format!("{}{name}", range(*bits));
        let operator = if matches!(role, Role::Register) { "<=" } else { "=" };
        let lines = assignments(&code, name, operator, &mut signals);
        let kind = match (role, lines.as_slice()) {
            (Role::Input | Role::Constant(_), _) => "wire",
            (Role::Output | Role::Local, [line]) => {
                wires += &format!("    assign {line}\n");
                "wire"
            }
            _ => {
                let event = if matches!(role, Role::Register) { "(posedge clk)" } else { "*" };
                processes += &match lines.as_slice() {
                    [line] => format!("\n    always @{event} {line}\n"),
                    _ => format!(
                        "\n    always @{event} begin\n        {}\n    end\n",
                        lines.join("\n        ")
                    ),
                };
                "reg "
            }
        };
        match role {
            Role::Input => ports.push(format!("input  wire {declared}")),
            Role::Output => ports.push(format!("output {kind} {declared}")),
            Role::Constant(value) => head += &format!("    localparam {declared} = {value};\n"),
            Role::Local | Role::Register => {
                head += &format!("{}    {kind} {declared};\n", comments::of_field(source, name))
            }
        }
    }
    for (name, _, _) in declarations.signals.iter().filter(|signal| !matches!(signal.2, Role::Output)) {
        head += &unused_top(name, &signals.read[name]);
    }
    Module::new(name, &comments::summary(source), &ports, &format!("{head}\n{wires}{processes}"))
}

/// Tells the linter that the bits above a narrowing cast are dropped on purpose.
fn unused_top(name: &str, read: &[bool]) -> String {
    match read.iter().rposition(|&bit| bit) {
        Some(top) if top + 1 < read.len() => {
            format!("    wire unused_{name} = |{name}[{}:{}];\n", read.len() - 1, top + 1)
        }
        _ => String::new(),
    }
}

/// The lines of `code` that bear on `target`.
fn assignments(code: &[Statement], target: &str, operator: &str, signals: &mut Signals) -> Vec<String> {
    let mut lines = vec![];
    for statement in code {
        match statement {
            Statement::Assignment(VerilogExpression::Signal(path), value) if name(path) == target => {
                lines.push(format!("{target} {operator} {};", signals.print(value)));
            }
            // The one macro is `dff_setup`, whose clocks and holds a clocked block implies.
            Statement::Assignment(..) | Statement::Macro(_) => {}
            Statement::If(branch) => {
                let then = assignments(&branch.then, target, operator, signals);
                let otherwise = match &branch.otherwise {
                    Otherwise::Block(code) => assignments(code, target, operator, signals),
                    Otherwise::Conditional(next) => {
                        assignments(std::slice::from_ref(next), target, operator, signals)
                    }
                    Otherwise::None => vec![],
                };
                if !then.is_empty() || !otherwise.is_empty() {
                    lines.extend(conditional(&signals.print(&branch.test), then, otherwise));
                }
            }
            other => unreachable!("no block uses {other:?}"),
        }
    }
    lines
}

fn conditional(test: &str, then: Vec<String>, otherwise: Vec<String>) -> Vec<String> {
    if then.is_empty() {
        return guarded(&format!("if (!({test}))"), otherwise);
    }
    let mut lines = guarded(&format!("if ({test})"), then);
    let is_inner = |line: &String| [" ", "else", "end"].iter().any(|start| line.starts_with(start));
    match otherwise.split_first() {
        None => {}
        Some((first, rest)) if rest.iter().all(is_inner) => {
            lines.push(format!("else {first}"));
            lines.extend_from_slice(rest);
        }
        Some(_) => lines.extend(guarded("else", otherwise)),
    }
    lines
}

fn guarded(guard: &str, body: Vec<String>) -> Vec<String> {
    match body.as_slice() {
        [line] if !line.starts_with("if ") => vec![format!("{guard} {line}")],
        _ => {
            let inner = body.iter().map(|line| format!("    {line}"));
            [format!("{guard} begin")].into_iter().chain(inner).chain(["end".to_string()]).collect()
        }
    }
}
