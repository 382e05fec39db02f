//! One row of the table of problems.

use meshwright_geometry::{
    self as geometry, Input, InputError, Kind, ParameterKind, ReadOptions, Reading, Schema, Source,
};
use meshwright_isa::{Image, Outcome, Stop};
use meshwright_samples::{Sample, Sampler};
use serde_json::Value;

use crate::answer::Answer;
use crate::decode::{NoAnswer, RunOutputs};
use crate::outputs::ReadOnce;
use crate::{Method, ProblemError, View};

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
    pub files: &'static [Schema],
    /// How many of the last files may be left out.
    pub optional_files: usize,
    /// Its flag, if it has one.
    pub flag: Option<Flag>,
    /// Its algorithms, the general one first. Of the papers' that suit a request, the last is the default.
    pub methods: &'static [Method],
    /// How many PEs it needs for each record. Some methods need another number.
    pub pes_per_record: usize,
    pub(crate) read_once: ReadOnce,
    premise: Premise,
    answer: Answer,
    view: View,
    pub(crate) sample: Maker,
    pub(crate) hard_input: Option<HardInput>,
}

/// All that a problem must state. What it may leave out has a `with_` function on [`Problem`].
pub(crate) struct Definition {
    pub name: &'static str,
    pub family: &'static str,
    pub summary: &'static str,
    pub files: &'static [Schema],
    pub methods: &'static [Method],
    pub answer: Answer,
    pub view: View,
    pub sample: Maker,
}

/// Refuses an input that the problem is not defined for.
type Premise = fn(&Input) -> Result<(), InputError>;

/// Makes up about so many records that keep the premise.
pub(crate) type Maker = fn(&mut Sampler, usize) -> Sample;

#[derive(Clone, Copy, Debug)]
pub(crate) struct HardInput {
    pub what: &'static str,
    pub make: Maker,
}

pub(crate) const PROBLEM_NOTE: &str = "problem";
pub(crate) const METHOD_NOTE: &str = "method";

impl Problem {
    /// A problem that takes any input of its files' kinds, and has a PE for each record.
    pub(crate) const fn new(definition: Definition) -> Problem {
        let Definition { name, family, summary, files, methods, answer, view, sample } = definition;
        assert!(!files.is_empty() && !methods.is_empty(), "a problem needs a file and a method");
        Problem {
            name,
            family,
            summary,
            files,
            optional_files: 0,
            flag: None,
            methods,
            pes_per_record: 1,
            read_once: ReadOnce::Only(&[]),
            premise: |_| Ok(()),
            answer,
            view,
            sample,
            hard_input: None,
        }
    }

    pub(crate) const fn with_optional_files(self, optional_files: usize) -> Problem {
        Problem { optional_files, ..self }
    }

    pub(crate) const fn with_flag(self, flag: Flag) -> Problem {
        Problem { flag: Some(flag), ..self }
    }

    pub(crate) const fn with_pes_per_record(self, pes_per_record: usize) -> Problem {
        Problem { pes_per_record, ..self }
    }

    pub(crate) const fn with_premise(self, premise: Premise) -> Problem {
        Problem { premise, ..self }
    }

    pub(crate) const fn with_read_once(self, read_once: ReadOnce) -> Problem {
        Problem { read_once, ..self }
    }

    /// For a default method whose cycles depend on the data: `what` its hardest known input is, and how to make it.
    pub(crate) const fn with_hard_input(self, what: &'static str, make: Maker) -> Problem {
        Problem { hard_input: Some(HardInput { what, make }), ..self }
    }

    /// What the fields of its result hold, in Markdown.
    pub fn result_fields(&self) -> &'static str {
        self.answer.about
    }

    #[doc(hidden)]
    pub fn view(&self) -> &View {
        &self.view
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

    /// The `result` of a run of `image` on `input`, from the registers of [`Image::output_registers`].
    pub fn answer(&self, image: &Image, input: &Input, outcome: Outcome) -> Result<Value, ProblemError> {
        if let Stop::Trap(code) = outcome.stop {
            return Err(ProblemError::NoAnswer(match meshwright_gen::range_check(image, code) {
                Some(place) => format!("a number left the range that {place} claims"),
                None => format!("it trapped with code {code}"),
            }));
        }
        let decode = self.method_of(image).and_then(|method| method.decode).unwrap_or(self.answer.decode);
        let outputs = RunOutputs::new(input, image.columns(outcome.planes));
        let mut result = decode(&outputs).map_err(|NoAnswer(why)| ProblemError::NoAnswer(why))?;
        self.answer.renumber(input, &mut result);
        Ok(result)
    }
}
