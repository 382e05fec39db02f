//! `meshwright list`: the table of problems.

use meshwright::algorithms::{Method, PROBLEMS, Problem};
use meshwright::geometry::{Kind, Labels, Shape};
use meshwright::isa::Network;
use serde_json::{Value, json};

use crate::failure::Result;
use crate::output;
use crate::views::View;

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
                    .chain(problem.methods.iter().map(method));
                text.extend(details.map(|detail| format!("  {:width$}    {detail}\n", "")));
            }
            text += "\n";
        }
        output::print(
            text + "Bounds are in cycles, for n records. `meshwright run PROBLEM FILE` solves one.\n",
        )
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
            "source": method.source,
        })
    };
    json!({
        "name": problem.name,
        "family": problem.family,
        "summary": problem.summary,
        "input": input(problem),
        "result": View::of(problem).result,
        "networks": networks(&|network| problem.methods.iter().any(|method| method.networks.contains(network))),
        "bound": problem.methods.first().map(|general| general.bound),
        "source": problem.methods.first().map(|general| general.source),
        "methods": problem.methods.iter().map(method).collect::<Value>(),
    })
}

fn input(problem: &Problem) -> String {
    let needed = problem.files.len() - problem.optional_files;
    let file = |(at, &Shape { kind, labels }): (usize, &Shape)| {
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

fn method(method: &Method) -> String {
    let names: Vec<_> = method.networks.iter().map(|network| network.name()).collect();
    let networks = match method.networks {
        Network::ALL => "any network".into(),
        Network::EXCHANGING => "the mesh, and runs on any network but tree".into(),
        _ => names.join(", "),
    };
    let flag = method.arrangement.flag().map(|flag| format!(", with {flag}")).unwrap_or_default();
    format!("{}{flag}: {} on {networks} ({})", method.name, method.bound, method.source)
}
