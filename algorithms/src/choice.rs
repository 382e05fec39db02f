//! Chooses among a problem's methods, and compiles the one that is chosen.

use meshwright_gen::CompileError;
use meshwright_geometry::Input;
use meshwright_isa::{Image, Machine, Network};

use crate::convex::few_pes;
use crate::{Arrangement, CompileOptions, Method, Problem, ProblemError, Request};

/// A program, and how its method came to be chosen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The program.
    pub image: Image,
    /// The method that it follows.
    pub method: &'static Method,
    /// Why the papers' method is not the one, if it was asked for and is not.
    pub note: Option<String>,
}

impl Problem {
    /// Compiles the papers' method. The program depends on the input only through its size, the width of its
    /// numbers, and which methods take it.
    pub fn compile(&self, request: &Request, input: Option<&Input>) -> Result<Image, ProblemError> {
        Ok(self.compile_with(request, &CompileOptions::default(), input)?.image)
    }

    /// As [`Problem::compile`], with a choice of method.
    ///
    /// Without one, the last of the papers' methods that suits the machine and takes the input is used. If none takes
    /// the input, a direct method is.
    pub fn compile_with(
        &self,
        request: &Request,
        options: &CompileOptions,
        input: Option<&Input>,
    ) -> Result<Compiled, ProblemError> {
        self.check_options(options)?;
        let methods = few_pes::narrow(self.methods_for(request)?, options)?;
        if let Some(name) = &options.method {
            let method = self.method_named(name, request, &methods)?;
            let compiled = self.compile_named(method, request, options, input);
            return compiled.map_err(|error| self.with_most_records(error, method, request, options, input));
        }

        let (direct, papers): (Vec<&Method>, Vec<&Method>) =
            methods.into_iter().partition(|method| method.is_direct);
        let (mut note, mut failure) = (None, None);
        let explained = |(error, method)| self.with_most_records(error, method, request, options, input);
        for method in papers.into_iter().rev().chain(direct) {
            let name = method.name;
            if let Some(fault) = input.and_then(method.refuses) {
                note.get_or_insert(format!("the method `{name}` does not take {fault}"));
                continue;
            }
            match self.compile_method(method, request, options, input) {
                Ok(image) => {
                    if let Some(failure) = failure.filter(|_| method.is_direct) {
                        return Err(self.with_way_out(&explained(failure), name));
                    }
                    let note = note.map(|why| format!("{why}, so `{name}` runs"));
                    return Ok(Compiled { image, method, note });
                }
                Err(error) => {
                    // A method that was never meant for this machine is passed over without a word.
                    if !self.lacks(method, request, input) {
                        note.get_or_insert(format!("the method `{name}` does not fit the machine: {error}"));
                    }
                    if failure.is_none() || !method.is_direct {
                        failure = Some((error, method));
                    }
                }
            }
        }
        Err(failure.map(explained).unwrap_or_else(|| {
            ProblemError::request(
                note.unwrap_or_default(),
                "use another --network, or leave out --sorted and --layout",
            )
        }))
    }

    /// Compiles every method that takes the input and fits the machine, whichever `options` name. It fails if there
    /// is none.
    pub fn compile_each(
        &self,
        request: &Request,
        options: &CompileOptions,
        input: Option<&Input>,
    ) -> Result<Vec<Compiled>, ProblemError> {
        self.check_options(options)?;
        if options.root.is_some() {
            // It asks for one method.
            return Ok(vec![self.compile_with(
                request,
                &CompileOptions { method: None, ..options.clone() },
                input,
            )?]);
        }
        let (mut compiled, mut failure) = (Vec::new(), None);
        for method in self.methods_for(request)? {
            match self.compile_named(method, request, options, input) {
                Ok(program) => compiled.push(program),
                Err(error @ ProblemError::Compile(CompileError::Bug { .. })) => return Err(error),
                Err(_) if failure.is_some() && self.lacks(method, request, input) => {}
                // The last is a direct one if there is any, and those need least of a machine.
                Err(error) => failure = Some((error, method)),
            }
        }
        match failure.filter(|_| compiled.is_empty()) {
            Some((error, method)) => Err(self.with_most_records(error, method, request, options, input)),
            None => Ok(compiled),
        }
    }

    fn compile_named(
        &self,
        method: &'static Method,
        request: &Request,
        options: &CompileOptions,
        input: Option<&Input>,
    ) -> Result<Compiled, ProblemError> {
        if let Some(fault) = input.and_then(method.refuses) {
            let message = format!("the method `{}` does not take {fault}", method.name);
            return Err(ProblemError::request(message, "leave out --method"));
        }
        Ok(Compiled { image: self.compile_method(method, request, options, input)?, method, note: None })
    }

    fn check_options(&self, options: &CompileOptions) -> Result<(), ProblemError> {
        let flags =
            [(options.pareto, "--pareto", "maxima"), (options.corners_only, "--corners-only", "hull")];
        match flags.into_iter().find(|&(is_given, _, owner)| is_given && owner != self.name) {
            Some((_, flag, owner)) => {
                Err(ProblemError::request(format!("{flag} is only for `{owner}`"), "leave it out"))
            }
            None => Ok(()),
        }
    }

    fn with_way_out(&self, failure: &ProblemError, fitting: &str) -> ProblemError {
        let help = miette::Diagnostic::help(failure).map(|help| format!("; or {help}")).unwrap_or_default();
        ProblemError::request(
            failure.to_string(),
            format!("the method `{fitting}` fits: use --method fastest{help}"),
        )
    }

    /// The methods that take the request's arrangement and run on its network, each name once.
    pub fn methods_for(&self, request: &Request) -> Result<Vec<&'static Method>, ProblemError> {
        let network = request.network.unwrap_or(Machine::default().network);
        let all: Vec<_> =
            self.arranged(request.arrangement).filter(|method| method.networks.contains(&network)).collect();
        let is_last_of_name =
            |&(at, method): &(usize, &&Method)| all[at + 1..].iter().all(|later| later.name != method.name);
        let methods: Vec<_> =
            all.iter().enumerate().filter(is_last_of_name).map(|(_, &method)| method).collect();
        if methods.is_empty() { Err(self.has_no_method(request.arrangement, network)) } else { Ok(methods) }
    }

    fn arranged(&self, arrangement: Arrangement) -> impl Iterator<Item = &'static Method> + use<> {
        self.methods.iter().filter(move |method| method.arrangement == arrangement)
    }

    fn method_named(
        &self,
        name: &str,
        request: &Request,
        able: &[&'static Method],
    ) -> Result<&'static Method, ProblemError> {
        able.iter().copied().find(|method| method.name == name).ok_or_else(|| {
            let typed: String = name.escape_debug().take(40).collect();
            let network = request.network.unwrap_or(Machine::default().network);
            let message = match self.methods.iter().find(|method| method.name == name) {
                None => format!("`{}` has no method `{typed}`", self.name),
                Some(_) if self.arranged(request.arrangement).any(|method| method.name == name) => {
                    format!("the method `{name}` does not run on the {network} network")
                }
                Some(method) => match method.arrangement.flag() {
                    Some(flag) => format!("the method `{name}` needs {flag}"),
                    None => format!("the method `{name}` takes neither --sorted nor --layout"),
                },
            };
            let names: Vec<_> = able.iter().map(|method| method.name).collect();
            ProblemError::request(message, format!("use --method papers, fastest or {}", names.join(" or ")))
        })
    }

    fn has_no_method(&self, arrangement: Arrangement, network: Network) -> ProblemError {
        let flag = arrangement.flag().map(|flag| format!(" with {flag}")).unwrap_or_default();
        let runs_on =
            |network: &&Network| self.arranged(arrangement).any(|method| method.networks.contains(network));
        let networks: Vec<_> = Network::ALL.iter().filter(runs_on).map(|network| network.name()).collect();
        if networks.is_empty() {
            let others =
                crate::PROBLEMS.iter().filter(|problem| problem.arranged(arrangement).next().is_some());
            let others: Vec<_> = others.map(|problem| problem.name).collect();
            let help = format!("leave it out, or choose a problem that has one: {}", others.join(", "));
            ProblemError::request(format!("`{}` has no algorithm{flag}", self.name), help)
        } else {
            let message = format!("`{}`{flag} does not run on the {network} network", self.name);
            ProblemError::request(message, format!("use --network {}", networks.join(" or ")))
        }
    }
}
