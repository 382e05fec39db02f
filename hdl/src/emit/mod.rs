//! The three ways that a Verilog module is made: from a rust-hdl block, from the instruction table, or from a
//! template that holds a memory or places other modules.

mod block;
mod comments;
mod expression;
mod template;

pub(crate) use block::from_block;
pub(crate) use comments::a_cycle_later;
pub(crate) use template::Template;

use crate::File;

/// One Verilog module.
pub(crate) struct Module {
    pub name: String,
    pub text: String,
}

impl Module {
    /// A module with a comment, a list of port declarations and a body.
    pub fn new(name: &str, summary: &str, ports: &[String], body: &str) -> Module {
        let name = format!("meshwright_{name}");
        let summary: String =
            summary.lines().map(|line| format!("// {line}").trim_end().to_string() + "\n").collect();
        let text = format!("{summary}module {name} (\n    {}\n);\n{body}endmodule\n", ports.join(",\n    "));
        Module { name, text }
    }

    pub fn into_file(self) -> File {
        let text = format!(
            "// Written by Meshwright.\n`timescale 1ns / 1ps\n`default_nettype none\n\n{}\n`default_nettype wire\n",
            comments::on_ports(&self.text)
        );
        File { name: format!("{}.v", self.name), text }
    }
}

/// The range of a declaration, with a blank after it; nothing for one bit.
pub(crate) fn range(bits: usize) -> String {
    if bits == 1 { String::new() } else { format!("[{}:0] ", bits - 1) }
}
