//! The parts of the manual that are made from the product's tables. `MESHWRIGHT_DOCS=write` rewrites them.

use std::{env, fs};

use meshwright::isa::{Feature, Machine, Network, Op, Unit, encoding, timing};
use serde_json::Value;

use super::source;
use crate::Sandbox;

/// Holds that `text` stands between the marks of `part`.
pub fn check(page: &str, part: &str, text: &str) {
    let (path, start, end) = (source(page), format!("<!-- generated: {part} -->\n"), "<!-- end -->");
    let old = fs::read_to_string(&path).unwrap();
    let (before, rest) = old.split_once(&start).expect(part);
    let new = format!("{before}{start}\n{}\n\n{end}{}", text.trim_end(), rest.split_once(end).expect(part).1);
    if env::var("MESHWRIGHT_DOCS").is_ok_and(|wish| wish == "write") {
        fs::write(&path, &new).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == new;
    assert!(
        is_current,
        "{page} is out of date: run `MESHWRIGHT_DOCS=write cargo test --workspace --test cli generated`"
    );
}

pub fn row(cells: &[&str]) -> String {
    format!("| {} |\n", cells.iter().map(|cell| cell.replace('|', "\\|")).collect::<Vec<_>>().join(" | "))
}

pub fn header(names: &[&str]) -> String {
    row(names) + &"|---".repeat(names.len()) + "|\n"
}

fn networks(names: Vec<&str>) -> String {
    let missing: Vec<_> =
        Network::ALL.iter().map(|network| network.name()).filter(|name| !names.contains(name)).collect();
    match missing.len() {
        0 => "all".into(),
        1..=3 => format!("all but {}", missing.join(", ")),
        _ => names.join(", "),
    }
}

/// The comment at the top of a source file, without its first line.
fn prose(file: &str) -> String {
    let text = fs::read_to_string(source(file)).unwrap();
    let lines =
        text.lines().map_while(|line| line.strip_prefix("//!")).skip_while(|line| !line.is_empty()).skip(1);
    lines.map(|line| format!("{}\n", line.strip_prefix(' ').unwrap_or(line))).collect()
}

fn operations() -> String {
    let mut text = prose("isa/src/table.rs");
    for (unit, heading) in [
        (Unit::Local, "In each PE"),
        (Unit::Link, "Over the links"),
        (Unit::Bus, "Over the buses and the crossbar"),
        (Unit::Scalar, "The sequencer's arithmetic"),
        (Unit::Control, "Control"),
    ] {
        let ops = || Op::ALL.iter().filter(|op| op.spec().unit == unit);
        let columns = if ops().all(|op| op.spec().needs == Feature::Core) { 3 } else { 4 };
        text += &format!(
            "\n### {heading}\n\n{}",
            header(&["instruction", "opcode", "does", "networks"][..columns])
        );
        for &op in ops() {
            let having = Network::ALL.iter().filter(|network| network.has(op.spec().needs));
            let having = networks(having.map(|network| network.name()).collect());
            let (usage, opcode) = (format!("`{}`", op.usage()), format!("{:#04x}", op as u8));
            text += &row(&[&usage, &opcode, op.spec().summary, &having][..columns]);
        }
    }
    text
}

fn timing() -> String {
    use timing::*;
    let rules = prose("isa/src/timing.rs").replace("[`REFILL`]", &REFILL.to_string());
    rules.replace("[`EXECUTE_DELAY`]", &EXECUTE_DELAY.to_string())
        + &format!(
            "- A bus or crossbar instruction takes {BUS_CYCLES} cycles, `bany` and `bnone` take {ANY_CYCLES}, and `halt` \
             and `trap` take {STOP_CYCLES}.\n"
        )
}

fn fields() -> String {
    use encoding::*;
    let bits = |first: u32, count: u32| format!("{}:{first}", first + count - 1);
    let b = format!(
        "`b`: a number or an address; or a register's number, with bit {B_IS_SCALAR} set for one of the {} scalar \
         registers",
        Machine::SCALARS
    );
    [
        header(&["bits", "hold"]),
        row(&[&B_IS_REGISTER.to_string(), "1 if `b` is a register"]),
        row(&[&bits(OPCODE_SHIFT, B_IS_REGISTER - OPCODE_SHIFT), "the opcode"]),
        row(&[&bits(D_SHIFT, REG_BITS), "`d`"]),
        row(&[&bits(A_SHIFT, REG_BITS), "`a`"]),
        row(&[&bits(B_SHIFT, A_SHIFT - B_SHIFT), &b]),
    ]
    .concat()
}

#[test]
fn the_instruction_set_is_that_of_the_table() {
    let parts = [
        ("operations", operations()),
        ("timing", timing()),
        ("encoding", fields()),
        ("file", prose("isa/src/format.rs")),
    ];
    parts.iter().for_each(|(part, text)| check("docs/instructions.md", part, text));
}

#[test]
fn the_problem_that_is_added_is_the_one_that_is_tested() {
    let code = fs::read_to_string(source("algorithms/src/example/offsets.rs")).unwrap();
    check("docs/architecture.md", "a problem", &format!("```rust\n{code}```"));
}

#[test]
fn the_problems_are_those_of_the_table() {
    fn text<'a>(entry: &'a Value, field: &str) -> &'a str {
        entry[field].as_str().unwrap_or("")
    }
    let listed = Sandbox::new().json("list");
    let mut page = String::new();
    for family in listed["problems"].as_array().unwrap().chunk_by(|one, next| one["family"] == next["family"])
    {
        let mut answers = header(&["problem", "finds", "input", "`result`"]);
        let mut methods = header(&["problem", "method", "cycles", "source"]);
        for problem in family {
            let name = text(problem, "name");
            answers += &row(&[
                &format!("`{name}`"),
                text(problem, "summary"),
                text(problem, "input"),
                text(problem, "result"),
            ]);
            for method in problem["methods"].as_array().unwrap() {
                let called = format!("`{}`", format!("{name} {}", text(method, "flag")).trim_end());
                let bound = |group: &Value| {
                    let on = group["networks"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
                    format!("{} on {}", text(group, "bound"), networks(on))
                };
                let bounds = method["bounds"].as_array().unwrap().iter().map(bound);
                let cycles: Vec<_> = bounds.chain(method["limits"].as_str().map(String::from)).collect();
                let named = format!("`{}`", text(method, "name"));
                methods += &row(&[&called, &named, &cycles.join("<br>"), text(method, "source")]);
            }
        }
        page += &format!("## The {} family\n\n{answers}\n{methods}\n", text(&family[0], "family"));
    }
    check("docs/problems.md", "problems", &page);
}
