//! `meshwright list`: the table of problems.

use serde_json::{Value, json};

use crate::Result;
use crate::algorithms::{Method, PROBLEMS, Problem};
use crate::cli::output;
use crate::geometry::{Kind, Labels, Schema};
use crate::isa::{Machine, Network};

const FOOTNOTE: &str = "\
Bounds are in cycles, for n records with a PE for each. A fold of K takes about K times as long on its smaller
mesh, and a method that needs the buses or concurrent reads for its bound then has that of `mesh` or `hypercube`.
With --erew, `pram` has the bounds of `hypercube`. `meshwright run PROBLEM FILE` solves one.
";

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  meshwright list\n  meshwright list --json")]
pub struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.json {
            return output::print_json(&json!({"problems": PROBLEMS.iter().map(entry).collect::<Value>()}));
        }
        let width = PROBLEMS.iter().map(|problem| problem.name.len()).max().unwrap_or(0);
        let mut text = String::new();
        for family in PROBLEMS.chunk_by(|one, next| one.family == next.family) {
            text += &format!("{}\n", family[0].family);
            for problem in family {
                text += &format!("  {:width$}  {}\n", problem.name, problem.summary);
                let details = [format!("input: {}", input(problem))]
                    .into_iter()
                    .chain(problem.methods.iter().flat_map(|entry| method(problem, entry)));
                text.extend(details.map(|detail| format!("  {:width$}    {detail}\n", "")));
            }
            text += "\n";
        }
        output::print(text + FOOTNOTE)
    }
}

fn entry(problem: &Problem) -> Value {
    let networks = |runs_on: &dyn Fn(&Network) -> bool| {
        Network::ALL
            .iter()
            .filter(|network| runs_on(network))
            .map(|network| network.name())
            .collect::<Value>()
    };
    let method = |method: &Method| {
        json!({
            "name": method.name,
            "direct": method.is_direct,
            "flag": method.arrangement.flag(),
            "networks": networks(&|network| method.networks.contains(network)),
            "bound": method.bound,
            "bounds": bounds(problem, method)
                .into_iter()
                .map(|(bound, networks)| json!({"networks": networks, "bound": bound}))
                .collect::<Value>(),
            "limits": limits(problem, method),
            "source": method.source,
        })
    };
    json!({
        "name": problem.name,
        "family": problem.family,
        "summary": problem.summary,
        "input": input(problem),
        "result": problem.result_fields(),
        "networks": networks(&|network| problem.methods.iter().any(|method| method.networks.contains(network))),
        "bound": problem.methods.first().map(|general| general.bound),
        "source": problem.methods.first().map(|general| general.source),
        "methods": problem.methods.iter().map(method).collect::<Value>(),
    })
}

fn input(problem: &Problem) -> String {
    let needed = problem.files.len() - problem.optional_files;
    let file = |(at, &Schema { kind, labels }): (usize, &Schema)| {
        let labels = match labels {
            _ if matches!(kind, Kind::Polygons | Kind::ConvexPolygons) => "",
            Labels::Ignored => "",
            Labels::Optional => ", labels optional",
            Labels::Required => " with labels",
        };
        format!("{}{}{labels}", if at < needed { "" } else { "optionally " }, kind.name())
    };
    let files = problem.files.iter().enumerate().map(file).collect::<Vec<_>>().join("; then ");
    let Some(flag) = problem.flag else { return files };
    format!(
        "{files}, and {}{}={}",
        if flag.required { "" } else { "optionally " },
        flag.name,
        flag.kind.form()
    )
}

/// Each of a method's bounds, with the networks on which it holds.
fn bounds(problem: &Problem, method: &Method) -> Vec<(String, Vec<&'static str>)> {
    let mut groups: Vec<(String, Vec<_>)> = Vec::new();
    for network in problem.networks_of(method) {
        let bound = method.bound_on(network);
        match groups.iter_mut().find(|(known, _)| *known == bound) {
            Some((_, networks)) => networks.push(network.name()),
            None => groups.push((bound, vec![network.name()])),
        }
    }
    groups
}

/// What runs in its place under a fold or `--erew`, if it does not.
fn limits(problem: &Problem, method: &Method) -> Option<String> {
    let machines = problem.networks_of(method).into_iter().flat_map(|network| {
        let machine = Machine { network, ..Machine::default() };
        let exclusive = (network == Network::Pram).then_some(("--erew", Machine { erew: true, ..machine }));
        [("a fold", Machine { fold: 2, ..machine })].into_iter().chain(exclusive)
    });
    let lacking: Vec<_> = machines.filter(|(_, machine)| !method.runs_on(machine)).collect();
    let (_, machine) = lacking.first()?;
    let mut cases: Vec<_> = lacking.iter().map(|(case, _)| *case).collect();
    cases.dedup();
    let cases = cases.join(" or ");
    Some(match problem.fallback(method, machine) {
        Some(other) => format!("with {cases}, {} runs in its place", other.name),
        None => format!("not with {cases}"),
    })
}

fn method(problem: &Problem, method: &Method) -> Vec<String> {
    let flag = method.arrangement.flag().map(|flag| format!(", with {flag}")).unwrap_or_default();
    let bounds =
        bounds(problem, method).into_iter().map(|(bound, on)| format!("{bound} on {}", on.join(", ")));
    let details = bounds.chain(limits(problem, method)).map(|detail| format!("  {detail}"));
    [format!("{}{flag} ({})", method.name, method.source)].into_iter().chain(details).collect()
}
