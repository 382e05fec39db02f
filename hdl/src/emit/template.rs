//! Fills in the Verilog templates of `verilog/`.
//!
//! | in a template | becomes |
//! |---|---|
//! | `${NAME}`, `${NAME}-1` | that value, or the number below it |
//! | `@if NAME`, `@else`, `@end` | the lines between, if that value is not 0 |
//! | `@place MODULE port=signal ...` | an instance; a port that is not named joins the signal of its own name |
//! | `@wires` | a wire for each output of those instances that the template does not declare |
//! | `@inputs` | a port for each input of those instances that nothing here drives |

use std::collections::{BTreeMap, BTreeSet};

use super::Module;

/// The values that templates are filled from.
#[derive(Default)]
pub(crate) struct Template {
    values: BTreeMap<&'static str, String>,
}

/// A declaration such as `output wire [7:0] name,`.
pub(super) struct Declaration<'a> {
    kind: &'a str,
    range: String,
    pub name: &'a str,
}

impl Declaration<'_> {
    pub fn parse(line: &str) -> Option<Declaration<'_>> {
        let (kind, rest) = line.trim_start().split_once(' ')?;
        let rest = rest.trim_start().trim_start_matches("wire ").trim_start_matches("reg ").trim_start();
        let (range, rest) = match rest.strip_prefix('[').and_then(|rest| rest.split_once("] ")) {
            Some((range, rest)) => (format!("[{range}] "), rest),
            None => (String::new(), rest),
        };
        let name = rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next()?;
        ["input", "output", "wire", "reg"].contains(&kind).then_some(Declaration { kind, range, name })
    }
}

impl Template {
    pub fn set(&mut self, name: &'static str, value: impl ToString) {
        self.values.insert(name, value.to_string());
    }

    /// The module in `source`, which may place any of `modules`.
    pub fn fill(&self, source: &str, modules: &[Module]) -> Module {
        let source = self.substitute(source);
        let mut known: BTreeSet<&str> =
            source.lines().filter_map(Declaration::parse).map(|it| it.name).collect();
        let (mut text, mut by_name) = (String::new(), vec![]);
        for line in source.lines() {
            match line.split_once("@place ") {
                Some((indent, request)) => text += &place(indent, request, modules, &mut by_name),
                None => text += &format!("{line}\n"),
            }
        }
        let mut declare = |kind: &str, before: &str, after: &str| -> String {
            let fresh = by_name.iter().filter(|port| port.kind == kind && known.insert(port.name));
            fresh.map(|port| format!("    {before} {}{}{after}\n", port.range, port.name)).collect()
        };
        let text = text.replace("    @wires\n", &declare("output", "wire", ";"));
        let text = text.replace("    @inputs\n", &declare("input", "input  wire", ","));
        let header = text.lines().find_map(|line| line.strip_prefix("module "));
        let name =
            header.and_then(|rest| rest.split(' ').next()).expect("a template holds a module").to_string();
        Module { name, text }
    }

    /// Fills in the values and drops the lines of absent hardware.
    pub fn substitute(&self, source: &str) -> String {
        let (mut text, mut keep) = (String::new(), true);
        for line in source.lines() {
            match line.trim() {
                "@else" => keep = !keep,
                "@end" => keep = true,
                other => match other.strip_prefix("@if ") {
                    Some(name) => keep = self.values[name] != "0",
                    None if keep => text += &format!("{line}\n"),
                    None => {}
                },
            }
        }
        for (name, value) in &self.values {
            if let Ok(number) = value.parse::<i64>() {
                text = text.replace(&format!("${{{name}}}-1"), &(number - 1).to_string());
            }
            text = text.replace(&format!("${{{name}}}"), value);
        }
        text
    }
}

/// One instance. `MODULE:NAME` names it; `by_name` gains the ports that join a signal of their own name.
fn place<'a>(
    indent: &str,
    request: &str,
    modules: &'a [Module],
    by_name: &mut Vec<Declaration<'a>>,
) -> String {
    let mut words = request.split(' ');
    let first = words.next().unwrap_or_default();
    let (kind, instance) = first.split_once(':').unwrap_or((first, first));
    let mut named: BTreeMap<&str, &str> = words.filter_map(|word| word.split_once('=')).collect();
    let module = modules.iter().find(|module| module.name == format!("meshwright_{kind}"));
    let module = module.expect("a module is made before it is placed");
    let (mut lines, mut separator) = (String::new(), "");
    let header = module.text.lines().take_while(|line| *line != ");");
    for line in header.filter(|line| line.starts_with('`') || Declaration::parse(line).is_some()) {
        let Some(port) = Declaration::parse(line) else {
            lines += &format!("{}\n{line}", std::mem::take(&mut separator));
            continue;
        };
        let signal = named.remove(port.name);
        lines += &format!("{separator}\n{indent}    .{}({})", port.name, signal.unwrap_or(port.name));
        separator = ",";
        if signal.is_none() {
            by_name.push(port);
        }
    }
    assert!(named.is_empty(), "{} has no ports {named:?}", module.name);
    format!("{indent}{} u_{instance} ({lines}\n{indent});\n", module.name)
}
