//! From what the user asked for, and the size of the input, to a machine and a program.

use meshwright_gen::{CompileError, smallest_memories};
use meshwright_geometry::Input;
use meshwright_isa::{Image, Machine, Network};

use crate::problem::{METHOD_NOTE, PROBLEM_NOTE};
use crate::setup::{self, Setup};
use crate::{Arrangement, CompileOptions, Method, Problem, ProblemError};

/// The machine and the program, as far as the user has chosen them.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Rows and columns. If none, the smallest mesh that fits the input, and 8x8 without one.
    pub mesh: Option<(u32, u32)>,
    /// If none, `reconfigurable`.
    pub network: Option<Network>,
    /// If none, 32.
    pub word_bits: Option<u32>,
    /// If none, what the program needs.
    pub registers: Option<u32>,
    /// If none, what the program needs.
    pub program_words: Option<u32>,
    /// If none, what fits the input onto `mesh`.
    pub fold: Option<u32>,
    /// On `pram`, whether two PEs may not read from one together.
    pub erew: bool,
    /// The bits of the input's numbers, with the sign. If none, what the input needs.
    pub coord_bits: Option<u32>,
    /// How the records lie.
    pub arrangement: Arrangement,
}

const COORD_BITS: std::ops::RangeInclusive<u32> = 2..=128;

/// The network's squarest base with at least so many PEs.
fn mesh_for(network: Network, pes: usize) -> (u32, u32) {
    let dimensions = pes.next_power_of_two().ilog2();
    network.base_around(1 << (dimensions / 2), 1 << dimensions.div_ceil(2))
}

impl Problem {
    /// Whether the machine that `request` leads to lacks something that `method` needs.
    pub(crate) fn lacks(&self, method: &Method, request: &Request, input: Option<&Input>) -> bool {
        let machine = self.machine(request, input.map(Input::records), self.pes_per_record_in(method));
        machine.is_ok_and(|machine| (method.lacks)(&machine).is_some())
    }

    pub(crate) fn compile_method(
        &self,
        method: &Method,
        request: &Request,
        options: &CompileOptions,
        input: Option<&Input>,
    ) -> Result<Image, ProblemError> {
        let pes_per_record = self.pes_per_record_in(method);
        // Unless a method is named, a program for inputs to come takes as many records as the problem promises.
        if input.is_none() && options.method.is_none() && pes_per_record > self.pes_per_record {
            let (name, promised) = (method.name, self.pes_per_record);
            let message = format!(
                "it takes {pes_per_record} PEs for each record, not {promised}; `--method {name}` makes a program for fewer records"
            );
            return Err(ProblemError::request(message, format!("use --method {name}")));
        }
        let machine = self.machine(request, input.map(Input::records), pes_per_record)?;
        self.compile_for(machine, method, request, options, input)
    }

    /// Adds to a lack of registers or program words the most records that `method` takes on the mesh that was asked for.
    pub(crate) fn with_most_records(
        &self,
        error: ProblemError,
        method: &Method,
        request: &Request,
        options: &CompileOptions,
        input: Option<&Input>,
    ) -> ProblemError {
        let (
            ProblemError::Compile(CompileError::Registers { .. } | CompileError::ProgramWords { .. }),
            Some(records),
        ) = (&error, input.map(Input::records))
        else {
            return error;
        };
        let pes_per_record = self.pes_per_record_in(method);
        let Ok(machine) = self.machine(request, Some(records), pes_per_record) else { return error };
        let smaller = (0..machine.fold.ilog2()).rev().map(|levels| Machine { fold: 1 << levels, ..machine });
        let fitting = smaller
            .take_while(|smaller| smaller.virtual_pes() >= pes_per_record)
            .find(|&smaller| self.compile_for(smaller, method, request, options, input).is_ok());
        let most = fitting.map_or("it takes no records on this machine".into(), |fitting| {
            format!(
                "with --fold {} it takes at most {} records",
                fitting.fold,
                fitting.virtual_pes() / pes_per_record
            )
        });
        match (request.fold, machine.fold) {
            (None, 2..) => self.too_large(
                machine.network,
                records,
                pes_per_record,
                &format!("at a fold of {} {error}; {most}", machine.fold),
            ),
            _ if fitting.is_none() => error,
            _ => ProblemError::request(
                format!("{error}; {most}"),
                miette::Diagnostic::help(&error).map(|help| help.to_string()).unwrap_or_default(),
            ),
        }
    }

    fn compile_for(
        &self,
        machine: Machine,
        method: &Method,
        request: &Request,
        options: &CompileOptions,
        input: Option<&Input>,
    ) -> Result<Image, ProblemError> {
        if let Some(need) = (method.lacks)(&machine) {
            let message = format!("the method `{}` needs {need}", method.name);
            return Err(ProblemError::request(message, "leave out --method, or change the machine"));
        }
        let coord_bits = request.coord_bits.or(input.map(Input::coord_bits)).unwrap_or(0);
        if !COORD_BITS.contains(&coord_bits) {
            let help = format!("give --coord-bits from {} to {}", COORD_BITS.start(), COORD_BITS.end());
            return Err(ProblemError::request(format!("numbers cannot have {coord_bits} bits"), help));
        }
        let named = options.with_method(method.name);
        let setup = Setup::new(self.files[0], method.arrangement, method.is_direct, named, coord_bits, input);

        let mut how = meshwright_gen::Options::default();
        how.check_ranges = options.check_ranges;
        let mut image = meshwright_gen::compile_with(&machine, &how, || (method.kernel)(&setup))?;
        let (registers, program_words) = smallest_memories(&image);
        image.machine.registers = request.registers.unwrap_or(registers);
        image.machine.program_words = request.program_words.unwrap_or(program_words);
        image.notes.insert(PROBLEM_NOTE.into(), self.name.into());
        image.notes.insert(METHOD_NOTE.into(), method.name.into());
        setup.annotate(&mut image);
        image.note_first_bank_ports(setup::is_loaded_once, |port| self.read_once.holds_for(port));
        Ok(image)
    }

    fn machine(
        &self,
        request: &Request,
        records: Option<usize>,
        pes_per_record: usize,
    ) -> Result<Machine, ProblemError> {
        let usual = Machine::default();
        let (rows, cols) = request.mesh.unwrap_or((usual.rows, usual.cols));
        let mut machine = Machine {
            network: request.network.unwrap_or(usual.network),
            rows,
            cols,
            word_bits: request.word_bits.unwrap_or(usual.word_bits),
            registers: request.registers.unwrap_or(Machine::MAX_REGISTERS),
            program_words: request.program_words.unwrap_or(Machine::MAX_PROGRAM_WORDS),
            fold: request.fold.unwrap_or(1),
            erew: request.erew,
        };
        machine.check()?;
        if !machine.shape().is_full() {
            let message = format!("`{}` needs sides that are powers of two, not {rows}x{cols}", self.name);
            let help = format!("use --mesh {}x{}", rows.next_power_of_two(), cols.next_power_of_two());
            return Err(ProblemError::request(message, help));
        }
        if request.arrangement == Arrangement::Row {
            return row_machine(machine, request.mesh.is_some(), records);
        }
        let Some(records) = records.or((machine.virtual_pes() < pes_per_record).then_some(1)) else {
            return Ok(machine);
        };
        let needed = (records * pes_per_record).next_power_of_two();
        if request.mesh.is_none() {
            let most = Machine::MAX_SIDE.pow(2) as usize;
            (machine.rows, machine.cols) =
                mesh_for(machine.network, needed.div_ceil(machine.fold as usize).min(most));
        }
        if request.fold.is_none() {
            let most = Machine::MAX_FOLD.min(machine.registers);
            machine.fold = needed.div_ceil(machine.pes()).min(most as usize) as u32;
        }
        if needed > machine.virtual_pes() {
            return Err(self.too_large(
                machine.network,
                records,
                pes_per_record,
                &format!(
                    "the machine is {machine}, for at most {} records",
                    machine.virtual_pes() / pes_per_record
                ),
            ));
        }
        Ok(machine)
    }

    pub(crate) fn too_large(
        &self,
        network: Network,
        records: usize,
        pes_per_record: usize,
        but: &str,
    ) -> ProblemError {
        let pes = records * pes_per_record;
        let (rows, cols) = mesh_for(network, pes);
        let help = match (rows * cols).div_ceil(Machine::MAX_SIDE.pow(2)) {
            1 => format!("use --mesh {rows}x{cols}, or a smaller mesh with a --fold that makes up for it"),
            fold => format!("use --mesh {0}x{0} --fold {fold}", Machine::MAX_SIDE),
        };
        ProblemError::request(
            format!("`{}` needs {pes} PEs for {records} records, and {but}", self.name),
            help,
        )
    }
}

/// n records in a row take an n x n mesh.
fn row_machine(
    mut machine: Machine,
    mesh_is_given: bool,
    records: Option<usize>,
) -> Result<Machine, ProblemError> {
    let side = records.unwrap_or(machine.cols as usize).next_power_of_two();
    if side > Machine::MAX_SIDE as usize {
        let message =
            format!("--layout row takes at most {} records, not {}", Machine::MAX_SIDE, records.unwrap_or(0));
        return Err(ProblemError::request(message, "leave it out, for one record to each PE"));
    }
    if !mesh_is_given {
        (machine.rows, machine.cols) = (side as u32, side as u32);
    }
    if machine.rows != machine.cols || (machine.cols as usize) < side || machine.fold > 1 {
        let message =
            format!("--layout row needs a square mesh with a column for each record, not {machine}");
        return Err(ProblemError::request(message, format!("use --mesh {side}x{side}, with no --fold")));
    }
    Ok(machine)
}
