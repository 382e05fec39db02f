//! `meshwright explore`: one problem's cycles over sizes, networks, word sizes and methods.

use std::path::PathBuf;

use meshwright::algorithms::{Arrangement, CompileOptions, Problem, Request};
use meshwright::geometry::Input;
use meshwright::isa::{Machine, Network};
use meshwright::sim;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::fastest::{self, FASTEST};
use crate::flags::{self, InputFlags, MethodFlags, PAPERS, ProblemName, RunFlags, record_count};
use crate::job::{Job, read_input};
use crate::output;
use crate::picture::{Series, plot};
use crate::progress::Progress;
use crate::views::{Hard, Sample, csv, records_of, thinned};

const EXAMPLES: &str = "\
Without a file it makes up inputs, as `sample` does. With one, it runs on all of it, or on a part for each of --sizes.

Examples:
  meshwright explore hull --svg hull.svg
  meshwright explore sort --sizes 64,256,1024 --networks mesh --word-bits 8,16,32 -o sort.csv
  meshwright explore all-nearest --method all --mesh 8x8 --networks reconfigurable --svg methods.svg
  meshwright explore circle-overlaps --hard --sizes 256,1024,4096 --networks mesh
  meshwright explore mst examples/towns.csv --sizes 12,24,48 --networks mesh,reconfigurable";

const USUAL_SIZES: [usize; 4] = [16, 64, 256, 1024];
const COLUMNS: [&str; 13] = [
    "problem",
    "records",
    "network",
    "word_bits",
    "coord_bits",
    "rows",
    "cols",
    "fold",
    "registers",
    "instructions",
    "cycles",
    "transfer_cycles",
    "method",
];

/// For `--method`: each that the network runs.
const ALL: &str = "all";
const METHOD_HELP: &str =
    "`papers`, `fastest`, methods that `meshwright list` shows, or `all` [default: papers]";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("method", |arg| arg.value_name("NAME,...").help(METHOD_HELP)))]
pub struct Args {
    /// A problem from `meshwright list`
    #[arg(value_parser = ProblemName, hide_possible_values = true)]
    problem: String,
    /// An input of your own
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Numbers of records [default: 16,64,256,1024, or all of FILE]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = record_count())]
    sizes: Vec<usize>,
    /// Networks [default: all that the problem runs on]
    #[arg(long, alias = "network", value_name = "NETWORK,...", value_delimiter = ',', value_parser = flags::network())]
    networks: Vec<Network>,
    /// Word sizes
    #[arg(long, value_name = "BITS,...", value_delimiter = ',', default_value = "32")]
    word_bits: Vec<u32>,
    /// Fold every input onto this mesh [default: the smallest that fits each]
    #[arg(long, value_name = "RxC", value_parser = flags::mesh)]
    mesh: Option<(u32, u32)>,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "S", default_value_t = 1, conflicts_with = "files")]
    seed: u64,
    /// Make up the inputs that are hardest for the default method
    #[arg(long, conflicts_with = "files")]
    hard: bool,
    /// Where to write the table
    #[arg(short, long, value_name = "FILE.csv", default_value = "-")]
    output: PathBuf,
    /// Plot cycles against records
    #[arg(long, value_name = "FILE.svg")]
    svg: Option<PathBuf>,
    /// Print one JSON object in place of the table
    #[arg(long, conflicts_with = "output")]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    run: RunFlags,
}

/// What is run at each size, for one line of the plot.
struct Line {
    request: Request,
    options: CompileOptions,
    /// What a message calls it.
    place: String,
    series: Series,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        let problem = Problem::named(&self.problem)?;
        output::check_writable(&self.output)?;
        self.svg.iter().try_for_each(|path| output::check_target("--svg", path, "svg"))?;
        self.word_bits
            .iter()
            .try_for_each(|&word_bits| Machine { word_bits, ..Machine::default() }.check())?;
        let base = Request { mesh: self.mesh, ..self.method.request() };
        let inputs = self.inputs(problem, base.arrangement)?;
        // One width for every size, so that a curve shows the growth in n alone.
        let coord_bits = base.coord_bits.or(inputs.iter().map(Input::coord_bits).max());
        let networks = self.networks(problem, base.arrangement);
        let lines = self.lines(problem, &networks, &Request { coord_bits, ..base })?;

        let progress = Progress::new("exploring", Some((lines.len() * inputs.len()) as u64));
        let (mut rows, mut series, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        for mut line in lines {
            for input in &inputs {
                match self.measure(problem, &line, input, &progress) {
                    Ok((cycles, row)) => {
                        line.series.points.push([records_of(input) as u64, cycles]);
                        rows.push(row);
                    }
                    Err(failure) => {
                        failures.push(failure.at(format!("{} records on {}", records_of(input), line.place)))
                    }
                }
                progress.reach((rows.len() + failures.len()) as u64);
            }
            series.extend(Some(line.series).filter(|series| !series.points.is_empty()));
        }
        drop(progress);

        // What was measured is written even if a run failed. A machine that cannot be had is only left out.
        let fatal = failures.iter().position(|failure| rows.is_empty() || !failure.is_bad_input());
        let fatal = fatal.map(|at| failures.remove(at));
        if !rows.is_empty() {
            failures.iter().for_each(|failure| output::warn(format!("left out {failure}")));
            self.write(problem, &rows, &series, coord_bits.unwrap_or(0))?;
        }
        fatal.map_or(Ok(()), Err)
    }

    fn lines(&self, problem: &Problem, networks: &[Network], base: &Request) -> Result<Vec<Line>> {
        let asked = self.method.options();
        let names: Vec<_> = asked.method.as_deref().unwrap_or(PAPERS).split(',').collect();
        let compares_methods = names.len() > 1 || names == [ALL];
        let mut lines = Vec::new();
        for &network in networks {
            let request = Request { network: Some(network), ..base.clone() };
            let able = problem.methods_for(&request).unwrap_or_default();
            let mut methods = Vec::new();
            for &name in &names {
                match name {
                    ALL if !able.is_empty() => methods.extend(able.iter().map(|method| method.name)),
                    _ => methods.push(name),
                }
            }
            for (number, &method) in methods.iter().enumerate() {
                let mut options = asked.clone();
                options.method = (method != PAPERS).then(|| method.into());
                if ![PAPERS, FASTEST].contains(&method)
                    && problem.methods.iter().all(|known| known.name != method)
                {
                    // A wrong name is refused at once, and not left out with a warning.
                    problem.compile_with(&request, &options, None)?;
                }
                for (width, &bits) in self.word_bits.iter().enumerate() {
                    let by = if compares_methods { format!(", {method}") } else { String::new() };
                    let name = match self.word_bits.len() {
                        1 => format!("{network}{by}"),
                        _ => format!("{network}, {bits}-bit{by}"),
                    };
                    let (class, variant) = match networks {
                        [_] if compares_methods => (number, width),
                        _ => {
                            let class = Network::ALL.iter().position(|&known| known == network).unwrap_or(0);
                            (class, number * self.word_bits.len() + width)
                        }
                    };
                    lines.push(Line {
                        request: Request { word_bits: Some(bits), ..request.clone() },
                        options: options.clone(),
                        place: format!("{network}, {bits}-bit words{by}"),
                        series: Series { name, class, variant, points: Vec::new() },
                    });
                }
            }
        }
        Ok(lines)
    }

    fn networks(&self, problem: &Problem, arrangement: Arrangement) -> Vec<Network> {
        let methods = || problem.methods.iter().filter(|method| method.arrangement == arrangement);
        let is_wanted = |network: &Network| match self.networks.is_empty() {
            // With no method at all, compiling says why.
            true => methods().next().is_none() || methods().any(|method| method.networks.contains(network)),
            false => self.networks.contains(network),
        };
        Network::ALL.iter().copied().filter(is_wanted).collect()
    }

    fn inputs(&mut self, problem: &Problem, arrangement: Arrangement) -> Result<Vec<Input>> {
        self.sizes.sort_unstable();
        self.sizes.dedup();
        let flag = self.input.parameter.text_for(Some(problem))?;
        if self.files.is_empty() {
            let make = if self.hard { Sample::hard } else { Sample::made_up };
            if self.hard && Hard::of(problem).is_none() {
                super::sample::warn_of_no_hard_input(problem);
            }
            let made_up = |&size: &usize| {
                let sample = make(problem, arrangement, size, self.seed);
                Sample { flag: flag.map(String::from).or(sample.flag), ..sample }.read(problem)
            };
            return if self.sizes.is_empty() { &USUAL_SIZES[..] } else { &self.sizes }
                .iter()
                .map(made_up)
                .collect();
        }
        let whole = read_input(problem, &self.files, &self.input)?;
        if let Some(size) = self.sizes.last().filter(|&&size| size > records_of(&whole)) {
            let message = format!("--sizes has {size}, and the input has {} records", records_of(&whole));
            return Err(Failure::bad_input(message, "give smaller sizes, or no file"));
        }
        let mut parts: Vec<_> = self
            .sizes
            .iter()
            .map(|&size| thinned(problem, &whole, flag, size).read(problem))
            .collect::<Result<_>>()?;
        parts.dedup_by_key(|part| records_of(part));
        Ok(if parts.is_empty() { vec![whole] } else { parts })
    }

    /// The cycles of one run, and its cells for [`COLUMNS`].
    fn measure(
        &self,
        problem: &'static Problem,
        Line { request, options, .. }: &Line,
        input: &Input,
        progress: &Progress,
    ) -> Result<(u64, Vec<Value>)> {
        let job = Job::solving(
            problem,
            fastest::compile(problem, request, options, Some(input), &self.run.limits())?.image,
            input.clone(),
        )?;
        let outcome =
            sim::run(&job.image, &job.inputs, &job.image.output_registers(), &self.run.options(progress))?;
        let report = job.report(outcome)?;
        let Machine { network, word_bits, rows, cols, fold, registers, .. } = report.machine;
        let mut row = vec![json!(problem.name), json!(records_of(input)), json!(network)];
        row.extend(
            [word_bits, request.coord_bits.unwrap_or(0), rows, cols, fold, registers].map(Value::from),
        );
        row.extend([
            json!(report.instructions),
            json!(report.cycles),
            json!(report.transfer_cycles),
            json!(report.method),
        ]);
        Ok((report.cycles, row))
    }

    fn write(
        &self,
        problem: &Problem,
        rows: &[Vec<Value>],
        series: &[Series],
        coord_bits: u32,
    ) -> Result<()> {
        if let Some(path) = &self.svg {
            let mut facts = vec![match self.files.first().and_then(|file| file.file_name()) {
                Some(name) => format!("input from {}", name.display()),
                None => {
                    let what =
                        Hard::of(problem).filter(|_| self.hard).map_or("made-up input", |hard| hard.what);
                    format!("{what}, seed {}", self.seed)
                }
            }];
            facts.extend(self.method.request().arrangement.flag().map(String::from));
            facts.extend(
                self.method.options().method.map(|method| format!("--method {}", method.escape_debug())),
            );
            facts.push(format!("{coord_bits}-bit coordinates"));
            facts.extend((self.word_bits.len() == 1).then(|| format!("{}-bit words", self.word_bits[0])));
            facts.extend(self.mesh.map(|(rows, cols)| format!("folded onto {rows}x{cols}")));
            let title = format!("{}: {}", problem.name, problem.summary);
            output::write_file(path, plot(&title, &facts.join(" · "), series))?;
        }
        if self.json {
            let run = |row: &Vec<Value>| COLUMNS.into_iter().zip(row.iter().cloned()).collect::<Value>();
            return output::print_json(&json!({"runs": rows.iter().map(run).collect::<Value>()}));
        }
        let header = csv(&COLUMNS.map(Value::from));
        output::write_file(&self.output, [header].into_iter().chain(rows.iter().map(csv)).collect::<String>())
    }
}
