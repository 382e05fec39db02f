//! The table of theorems. What they claim is in `theorems.txt`; the methods and their bounds are the product's.

use std::collections::BTreeSet;

use meshwright::algorithms::{Method, PROBLEMS, Problem};
use meshwright::isa::Network;

use super::generated::{check, header, row};

/// The method that `command` runs where the machine lacks nothing, and its bound.
fn method_of(command: &str) -> (&'static Method, String) {
    let value_of = |flag: &str| command.split(' ').skip_while(|word| *word != flag).nth(1);
    let problem = Problem::named(command.split(' ').next().unwrap()).unwrap();
    let network =
        *Network::ALL.iter().find(|network| Some(network.name()) == value_of("--network")).expect(command);
    let name = value_of("--method").or(value_of("--root").map(|_| "few-pes"));
    let arrangement = ["--sorted", "--layout row"].into_iter().find(|flag| command.contains(flag));
    let runs = |method: &&Method| {
        method.networks.contains(&network)
            && method.arrangement.flag() == arrangement
            && name.map_or(!method.is_direct, |name| name == method.name)
    };
    let method = problem.methods.iter().rfind(runs).expect(command);
    (method, method.bound_on(network))
}

#[test]
fn the_generated_theorems_have_the_bounds_of_the_table() {
    let mut table =
        header(&["theorem", "on", "`meshwright run`", "method", "in the paper", "as built", "remark"]);
    let (mut network, mut shown) = ("", BTreeSet::new());
    for line in include_str!("theorems.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        match line.trim_matches(['[', ']']).split('|').map(str::trim).collect::<Vec<_>>()[..] {
            [paper, usual] => {
                network = usual;
                table += &row(&[&format!("**{paper}**"), "", "", "", "", "", ""]);
            }
            [number, topic, claimed, "", why] => {
                assert!(!why.is_empty(), "{number} is not built, and does not say why");
                table += &row(&[number, topic, "", "", claimed, "not built", why]);
            }
            [number, topic, claimed, commands, remark] => {
                let mut cells = [const { Vec::new() }; 3];
                for command in commands.split(", ") {
                    let command = match command.contains("--network") {
                        true => command.into(),
                        false => format!("{command} --network {network}"),
                    };
                    let (method, bound) = method_of(&command);
                    shown.extend(command.split(' ').next().map(String::from));
                    let texts = [format!("`{command}`"), format!("`{}`", method.name), bound];
                    cells.iter_mut().zip(texts).for_each(|(cell, text)| cell.push(text));
                }
                let [commands, methods, bounds] = cells.map(|cell| cell.join("<br>"));
                table += &row(&[number, topic, &commands, &methods, claimed, &bounds, remark]);
            }
            _ => panic!("{line}"),
        }
    }
    let others = PROBLEMS.iter().filter(|problem| !shown.contains(problem.name));
    let others: Vec<_> = others.map(|problem| format!("`{}`", problem.name)).collect();
    table += &format!("\nThe papers treat {} without a theorem.\n", others.join(" and "));
    check("docs/papers.md", "theorems", &table);
}
