//! One problem's cycles over sizes, networks, word sizes and methods.

use std::sync::Arc;

use meshwright_algorithms::{Arrangement, Problem, Request};
use meshwright_geometry::Input;
use meshwright_isa::{Machine, Network};
use meshwright_samples::Sample;
use meshwright_views::{Series, thinned};

use crate::data::{Data, read_input};
use crate::error::{Error, ErrorKind, Result};
use crate::fastest::FASTEST;
use crate::job::Job;
use crate::measurements::{Measurement, Measurements};
use crate::monitor::{Event, Stage};
use crate::settings::{PAPERS, Settings};

const USUAL_SIZES: [usize; 4] = [16, 64, 256, 1024];

/// Stands for each method that the network runs.
const ALL: &str = "all";

/// The sizes and machines on which a problem is measured. Every combination is run, on the model.
///
/// ```
/// use meshwright::isa::Network;
///
/// let mut exploration = meshwright::Exploration::default();
/// exploration.sizes = vec![16, 64];
/// exploration.networks = vec![Network::Mesh];
/// let rows = exploration.run("sort", Vec::new(), &Default::default())?.rows;
/// assert!(rows[0].cycles < rows[1].cycles);
/// # Ok::<(), meshwright::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// Numbers of records. If none, all of the data, or 16, 64, 256 and 1024 of made-up data.
    pub sizes: Vec<usize>,
    /// If none, all that the problem runs on.
    pub networks: Vec<Network>,
    /// Bits in a register.
    pub word_bits: Vec<u32>,
    /// Names of methods, or `papers`, `fastest` or `all`. If none, that of the settings.
    pub methods: Vec<String>,
    /// The same seed gives the same made-up data.
    pub seed: u64,
    /// Whether to make up the data that is hardest for the default method.
    pub hard: bool,
}

impl Default for Exploration {
    fn default() -> Self {
        let (sizes, networks, methods) = Default::default();
        Self { sizes, networks, word_bits: vec![Machine::default().word_bits], methods, seed: 1, hard: false }
    }
}

/// What is run at each size, for one line of the plot.
struct Line {
    request: Request,
    settings: Settings,
    /// What a message calls it.
    place: String,
    series: Series,
}

pub(crate) fn no_hard_input(problem: &Problem) -> Option<String> {
    let name = problem.hard_input().is_none().then_some(problem.name)?;
    Some(format!("`{name}` takes the same cycles on any data, so --hard changes nothing"))
}

impl Exploration {
    /// Measures the problem with this name on parts of `data`, or on made-up data if there is none. Of the machine in
    /// `settings`, only the mesh counts.
    pub fn run(&self, problem: &str, data: Vec<Data>, settings: &Settings) -> Result<Measurements> {
        let (problem, monitor, mut warnings) = (Problem::named(problem)?, &settings.monitor, Vec::new());
        self.check()?;
        let origin = data.first().and_then(Data::short_name);
        let inputs: Vec<_> =
            self.inputs(problem, data, settings, &mut warnings)?.into_iter().map(Arc::new).collect();
        // One width for every size, so that a curve shows the growth in n alone.
        let coord_bits = settings.coord_bits.or(inputs.iter().map(|input| input.coord_bits()).max());
        let (mesh, arrangement) = (settings.machine.mesh, settings.arrangement);
        let lines =
            self.lines(problem, &Request { mesh, coord_bits, arrangement, ..Request::default() }, settings)?;

        let (mut rows, mut series, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        monitor.during(Stage::Exploring { runs: (lines.len() * inputs.len()) as u64 }, || {
            for mut line in lines {
                for input in &inputs {
                    match line.measure(problem, input) {
                        Ok(row) => rows.push(row),
                        Err(error) => failures.push(error),
                    }
                    monitor.tell(Event::Runs((rows.len() + failures.len()) as u64));
                }
                series.extend(Some(line.series).filter(|series| !series.points.is_empty()));
            }
            Ok(())
        })?;
        if rows.is_empty() {
            return Err(failures.swap_remove(0));
        }
        let failure = failures.iter().position(|error| error.kind() != ErrorKind::BadInput);
        let failure = failure.map(|at| failures.remove(at));
        monitor.warn(&mut warnings, failures.iter().map(|error| format!("left out {error}")));
        let title = format!("{}: {}", problem.name, problem.summary);
        let subtitle = self.subtitle(problem, origin, coord_bits.unwrap_or(0), settings);
        Ok(Measurements { rows, warnings, failure, title, subtitle, series })
    }

    fn check(&self) -> Result<()> {
        if let Some(size) = self.sizes.iter().find(|&size| !Sample::SIZES.contains(size)) {
            let help = format!("give sizes from {} to {}", Sample::SIZES.start(), Sample::SIZES.end());
            return Err(Error::bad_input(format!("an input cannot have {size} records"), help));
        }
        if self.word_bits.is_empty() {
            return Err(Error::bad_input("no word size is given", "give any of 8, 16 and 32"));
        }
        let check = |&word_bits: &u32| Machine { word_bits, ..Machine::default() }.check();
        Ok(self.word_bits.iter().try_for_each(check)?)
    }

    fn method_names<'a>(&'a self, settings: &'a Settings) -> Vec<&'a str> {
        match self.methods.is_empty() {
            true => vec![settings.compile.method.as_deref().unwrap_or(PAPERS)],
            false => self.methods.iter().map(String::as_str).collect(),
        }
    }

    fn lines(&self, problem: &Problem, base: &Request, settings: &Settings) -> Result<Vec<Line>> {
        let (names, networks) = (self.method_names(settings), self.networks(problem, base.arrangement));
        let compares_methods = names.len() > 1 || names == [ALL];
        let (limits, monitor) = (settings.limits.clone(), settings.monitor.within_stage());
        let on_the_model = Settings { limits, monitor, ..Settings::default() };
        let mut lines = Vec::new();
        for &network in &networks {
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
                let compile = settings.compile.with_method(method);
                if ![PAPERS, FASTEST].contains(&method)
                    && problem.methods.iter().all(|known| known.name != method)
                {
                    // A wrong name is refused at once, and not left out with a warning.
                    problem.compile_with(&request, &compile, None)?;
                }
                for (width, &bits) in self.word_bits.iter().enumerate() {
                    let by = if compares_methods { format!(", {method}") } else { String::new() };
                    let name = match self.word_bits.len() {
                        1 => format!("{network}{by}"),
                        _ => format!("{network}, {bits}-bit{by}"),
                    };
                    let (class, variant) = match networks[..] {
                        [_] if compares_methods => (number, width),
                        _ => {
                            let class = Network::ALL.iter().position(|&known| known == network).unwrap_or(0);
                            (class, number * self.word_bits.len() + width)
                        }
                    };
                    lines.push(Line {
                        request: Request { word_bits: Some(bits), ..request.clone() },
                        settings: Settings { compile: compile.clone(), ..on_the_model.clone() },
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

    fn inputs(
        &self,
        problem: &Problem,
        data: Vec<Data>,
        settings: &Settings,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Input>> {
        let mut sizes = self.sizes.clone();
        sizes.sort_unstable();
        sizes.dedup();
        let parameter = settings.parameter_for(Some(problem))?;
        if data.is_empty() {
            settings.monitor.warn(warnings, no_hard_input(problem).filter(|_| self.hard));
            let make = if self.hard { Problem::hard_sample } else { Problem::sample };
            let made_up = |&size: &usize| {
                let sample = make(problem, settings.arrangement, size, self.seed);
                Ok(problem.read_sample(&parameter.into_iter().fold(sample, Sample::with_flag))?)
            };
            return if sizes.is_empty() { &USUAL_SIZES[..] } else { &sizes }.iter().map(made_up).collect();
        }
        let whole = read_input(problem, data, settings, warnings)?;
        if let Some(size) = sizes.last().filter(|&&size| size > whole.records()) {
            let message = format!("--sizes has {size}, and the input has {} records", whole.records());
            return Err(Error::bad_input(message, "give smaller sizes, or no file"));
        }
        let part = |&size: &usize| {
            Ok(problem.read(thinned(problem, &whole, size), parameter, &Default::default())?)
        };
        let mut parts = sizes.iter().map(part).collect::<Result<Vec<_>>>()?;
        parts.dedup_by_key(|part| part.records());
        Ok(if parts.is_empty() { vec![whole] } else { parts })
    }

    /// What all runs share. `origin` names the data, unless that was made up.
    fn subtitle(
        &self,
        problem: &Problem,
        origin: Option<String>,
        coord_bits: u32,
        settings: &Settings,
    ) -> String {
        let made_up = problem.hard_input().filter(|_| self.hard).unwrap_or("made-up input");
        let mut facts = vec![
            origin.map_or(format!("{made_up}, seed {}", self.seed), |name| format!("input from {name}")),
        ];
        let methods = self.method_names(settings).join(",");
        facts.extend(settings.arrangement.flag().map(String::from));
        facts.extend((methods != PAPERS).then(|| format!("--method {}", methods.escape_debug())));
        facts.push(format!("{coord_bits}-bit coordinates"));
        facts.extend((self.word_bits.len() == 1).then(|| format!("{}-bit words", self.word_bits[0])));
        facts.extend(settings.machine.mesh.map(|(rows, cols)| format!("folded onto {rows}x{cols}")));
        facts.join(" · ")
    }
}

impl Line {
    /// Makes one run, and adds it to the series.
    fn measure(&mut self, problem: &'static Problem, input: &Arc<Input>) -> Result<Measurement> {
        let (records, request) = (input.records(), &self.request);
        let job = Job::compiled(problem, request, input.clone(), self.settings.clone(), Vec::new());
        let report = job.and_then(|job| job.run());
        let report = report.map_err(|error| error.at(format!("{records} records on {}", self.place)))?;
        self.series.points.push([records as u64, report.cycles]);
        let Machine { network, word_bits, rows, cols, fold, registers, .. } = report.machine;
        Ok(Measurement {
            problem: problem.name,
            records,
            network,
            word_bits,
            coord_bits: request.coord_bits.unwrap_or(0),
            rows,
            cols,
            fold,
            registers,
            instructions: report.instructions,
            cycles: report.cycles,
            transfer_cycles: report.transfer_cycles,
            method: report.method,
        })
    }
}
