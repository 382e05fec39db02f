//! A program with its data, ready for any backend.

use std::sync::Arc;

use meshwright_algorithms::{Problem, Request};
use meshwright_geometry::Input;
use meshwright_isa::{Image, Plane};
use num_bigint::BigInt;

use crate::compile::compile_for;
use crate::data::{Data, read_input};
use crate::error::Result;
use crate::memory;
use crate::ports::{self, Filled};
use crate::settings::Settings;

/// A program, the data that is loaded for it, and the settings that it [runs](Job::run) with. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Job {
    image: Arc<Image>,
    inputs: Arc<Vec<Plane>>,
    pub(crate) question: Question,
    pub(crate) settings: Settings,
    warnings: Vec<String>,
}

/// What the outputs answer.
#[derive(Clone, Debug)]
pub(crate) enum Question {
    Problem(&'static Problem, Arc<Input>),
    /// Nothing known: this many rows of them are given as they are.
    Table(usize),
}

impl Job {
    /// Reads the data of the problem with this name, checks its premise, and compiles the problem for its size.
    pub fn for_problem(name: &str, data: Vec<Data>, settings: Settings) -> Result<Self> {
        let (problem, request, mut warnings) = (Problem::named(name)?, settings.request()?, Vec::new());
        let input = read_input(problem, data, &settings, &mut warnings)?;
        Self::compiled(problem, &request, input.into(), settings, warnings)
    }

    /// Reads the data of an image: that of its problem, or else one table with a column for each input. The settings
    /// must leave the machine and the program alone.
    pub fn for_image(image: Image, data: Vec<Data>, settings: Settings) -> Result<Self> {
        settings.check_suits(&image, "the image")?;
        let mut warnings = Vec::new();
        if let Some(problem) = Problem::of_image(&image)? {
            let input = read_input(problem, data, &settings, &mut warnings)?;
            return Self::solving(problem, image, input.into(), settings, warnings);
        }
        settings.parameter_for(None)?;
        memory::admit_ports(&image)?;
        let filled = ports::from_data(&image, data, &settings, &mut warnings)?;
        Ok(Self::tabulating(image, filled, settings, warnings))
    }

    /// Gives each input of an image the column with its name, of integers of any width. Row `i` goes to the PE with
    /// index `i`, and the PEs after the last row get 0.
    pub fn for_columns(image: Image, columns: &[(String, Vec<BigInt>)], settings: Settings) -> Result<Self> {
        settings.check_suits(&image, "the image")?;
        settings.parameter_for(None)?;
        memory::admit_ports(&image)?;
        let filled = ports::from_columns(&image, columns)?;
        Ok(Self::tabulating(image, filled, settings, Vec::new()))
    }

    pub(crate) fn compiled(
        problem: &'static Problem,
        request: &Request,
        input: Arc<Input>,
        settings: Settings,
        mut warnings: Vec<String>,
    ) -> Result<Self> {
        let compiled = compile_for(problem, request, Some(&input), &settings)?;
        warnings.extend(compiled.note);
        Self::solving(problem, compiled.image, input, settings, warnings)
    }

    fn solving(
        problem: &'static Problem,
        image: Image,
        input: Arc<Input>,
        settings: Settings,
        warnings: Vec<String>,
    ) -> Result<Self> {
        memory::admit_ports(&image)?;
        let inputs = problem.load(&image, &input)?.into();
        Ok(Self {
            image: image.into(),
            inputs,
            question: Question::Problem(problem, input),
            settings,
            warnings,
        })
    }

    fn tabulating(
        image: Image,
        Filled { planes, rows }: Filled,
        settings: Settings,
        warnings: Vec<String>,
    ) -> Self {
        Self {
            image: image.into(),
            inputs: planes.into(),
            question: Question::Table(rows),
            settings,
            warnings,
        }
    }

    /// The program.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The registers that are loaded before it starts.
    pub fn inputs(&self) -> &[Plane] {
        &self.inputs
    }

    /// The built-in problem that it solves, if any.
    pub fn problem(&self) -> Option<&'static Problem> {
        if let Question::Problem(problem, _) = self.question { Some(problem) } else { None }
    }

    /// What was passed over or assumed in reading and compiling.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
