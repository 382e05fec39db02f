//! One row of the table of problems.

use meshwright_geometry::{
    self as geometry, Input, InputError, Kind, ParameterKind, ReadOptions, Reading, Shape, Source,
};
use meshwright_isa::Image;
use serde_json::Value;

use crate::readout::{NoAnswer, Readout};
use crate::{Method, PROBLEMS, ProblemError};

/// A flag that gives a problem a point, a line or a direction.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Flag {
    /// Its name, with the dashes.
    pub name: &'static str,
    /// What its numbers mean.
    pub kind: ParameterKind,
    /// Whether it must be given.
    pub required: bool,
}

/// A geometric problem: its input, its algorithms, and the way back from registers to an answer.
#[derive(Clone, Copy, Debug)]
pub struct Problem {
    /// Its name on the command line.
    pub name: &'static str,
    /// The family that it belongs to.
    pub family: &'static str,
    /// What it finds.
    pub summary: &'static str,
    /// What each of its files holds.
    pub files: &'static [Shape],
    /// How many of the last files may be left out.
    pub optional_files: usize,
    /// Its flag, if it has one.
    pub flag: Option<Flag>,
    /// Its algorithms, the general one first. Of the papers' that suit a request, the last is the default.
    pub methods: &'static [Method],
    /// How many PEs it needs for each record. Some methods need another number.
    pub pes_per_record: usize,
    /// Whether an output is read from the first PE alone, so that under a fold its other banks need not be moved.
    pub(crate) is_read_once: fn(&str) -> bool,
    pub(crate) premise: fn(&Input) -> Result<(), InputError>,
    pub(crate) spell: fn(&Readout<'_>) -> Result<Value, NoAnswer>,
}

pub(crate) const PROBLEM_NOTE: &str = "problem";
pub(crate) const METHOD_NOTE: &str = "method";

impl Problem {
    /// What most problems have in common; each gives the rest.
    pub(crate) const USUAL: Problem = Problem {
        name: "",
        family: "",
        summary: "",
        files: &[],
        optional_files: 0,
        flag: None,
        methods: &[],
        pes_per_record: 1,
        is_read_once: |_| false,
        premise: |_| Ok(()),
        spell: |_| Ok(Value::Null),
    };

    /// The problem with this name.
    pub fn named(name: &str) -> Result<&'static Problem, ProblemError> {
        PROBLEMS.iter().find(|problem| problem.name == name).ok_or_else(|| {
            let typed: String = name.escape_debug().take(40).collect();
            let likeness =
                |problem: &&Problem| (strsim::jaro_winkler(&typed.to_lowercase(), problem.name) * 1e3) as u32;
            let guess = PROBLEMS.iter().max_by_key(likeness).filter(|problem| likeness(problem) > 700);
            let guess = guess.map(|problem| format!("did you mean `{}`? ", problem.name)).unwrap_or_default();
            ProblemError::request(
                format!("there is no problem `{typed}`"),
                guess + "`meshwright list` shows them all",
            )
        })
    }

    /// The problem that an image was compiled for, if it names one.
    pub fn of_image(image: &Image) -> Result<Option<&'static Problem>, ProblemError> {
        image.notes.get(PROBLEM_NOTE).map(|name| Problem::named(name)).transpose()
    }

    /// The method that an image of this problem follows. Images of format version 1 need not name one.
    pub fn method_of(&self, image: &Image) -> Option<&'static Method> {
        let name = image.notes.get(METHOD_NOTE)?;
        self.methods
            .iter()
            .rfind(|method| method.name == name && method.networks.contains(&image.machine.network))
    }

    /// How many PEs `method` needs for each record.
    pub fn pes_per_record_in(&self, method: &Method) -> usize {
        method.pes_per_record.unwrap_or(self.pes_per_record)
    }

    /// Reads its files, and the text of its flag, and checks the premise.
    pub fn read(
        &self,
        sources: Vec<Source>,
        flag: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Input, ProblemError> {
        self.read_with(sources, flag, &options.clone().into())
    }

    /// [`Problem::read`], with every choice about how files are read.
    pub fn read_with(
        &self,
        sources: Vec<Source>,
        flag: Option<&str>,
        reading: &Reading,
    ) -> Result<Input, ProblemError> {
        let Problem { name, files, .. } = self;
        if !(files.len() - self.optional_files..=files.len()).contains(&sources.len()) {
            let kinds: Vec<_> = files.iter().map(|shape| shape.kind.name()).collect();
            let given = if sources.len() == 1 { "1 file".into() } else { format!("{} files", sources.len()) };
            let help = format!("give a file of {}", kinds.join(", then one of "));
            return Err(ProblemError::request(format!("`{name}` cannot take {given}"), help));
        }
        let parameter = match (self.flag, flag) {
            (Some(flag), Some(text)) => Some((flag.name, text, flag.kind)),
            (Some(Flag { name: flag, kind, required: true }), None) => {
                return Err(ProblemError::request(
                    format!("`{name}` needs {flag}"),
                    format!("add {flag}={}", kind.form()),
                ));
            }
            (None, Some(_)) => {
                return Err(ProblemError::request(format!("`{name}` takes no such flag"), "leave it out"));
            }
            (_, None) => None,
        };
        let files: Vec<_> = sources.into_iter().zip(files.iter().copied()).collect();
        let mut input = geometry::read_with(&files, parameter, reading)?;
        if reading.skip_invalid && self.files[0].kind == Kind::ConvexPolygons {
            // The premise counts the polygons, so the bad ones go first.
            input.check(|input| geometry::premise::convex(&input.files[0]))?;
        }
        input.check(self.premise)?;
        Ok(input)
    }
}
