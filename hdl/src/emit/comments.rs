//! The comments of the emitted Verilog: those of ports from `verilog/signals.txt`, and the rest from a block's Rust.

use super::template::Declaration;

const SIGNALS: &str = include_str!("../../verilog/signals.txt");

/// The name of a control line once a PE's relay has held it for a cycle.
pub(crate) fn a_cycle_later(line: &str) -> String {
    line.replace("will_", "execute_").replace("read_", "operand_")
}

/// What the signal `name` carries. A line on its way to the relays is listed under its later name alone.
fn meaning(name: &str) -> String {
    let listed = |name: &str| SIGNALS.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    match (listed(name), listed(&a_cycle_later(name))) {
        (Some(now), _) => now.trim_start().into(),
        (None, Some(later)) => format!("next cycle: {}", later.trim_start()),
        (None, None) => panic!("verilog/signals.txt lacks {name}"),
    }
}

/// The module in `text` with a comment on every port, all in one column.
pub(super) fn on_ports(text: &str) -> String {
    let (header, body) = text.split_once("\n);\n").expect("a module has ports");
    let parts = header.lines().map(|line| match Declaration::parse(line) {
        Some(port) => match line.split_once("  // ") {
            Some((code, own)) => (code, Some(own.to_string())),
            None => (line, Some(meaning(port.name))),
        },
        None => (line, None),
    });
    let column = parts.clone().filter_map(|(code, comment)| comment.map(|_| code.len())).max().unwrap_or(0);
    let lines = parts.map(|(code, comment)| match comment {
        Some(comment) => format!("{code:column$}  // {comment}\n"),
        None => format!("{code}\n"),
    });
    format!("{});\n{body}", lines.collect::<String>())
}

/// The `//!` lines that open a block's source.
pub(super) fn summary(source: &str) -> String {
    source
        .lines()
        .map_while(|line| line.strip_prefix("//! ").or(line.strip_prefix("//!")))
        .collect::<Vec<_>>()
        .join("\n")
}

/// The `///` lines of the field `name` in a block's source, as Verilog.
pub(super) fn of_field(source: &str, name: &str) -> String {
    let before = source.split_once(&format!("\n    {name}: ")).map_or("", |(before, _)| before);
    let lines: Vec<&str> = before.lines().rev().map_while(|line| line.strip_prefix("    ///")).collect();
    lines.iter().rev().map(|line| format!("    //{line}\n")).collect()
}
