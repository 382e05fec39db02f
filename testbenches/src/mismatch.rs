//! The first difference between the model and the RTL.

use std::fmt;

use meshwright_isa::{Image, Instruction, Machine, Place};

use crate::frame::{ADDRESS, Frame, HELD, ModelProbe, NONE, REGISTER, RUNNING, Signal, WRITTEN};

/// Where and how the model and the RTL first differ.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// The cycle in which it shows; for what is read back after the run, the run's cycle count.
    pub cycle: u64,
    /// The first PE that differs, unless it is the sequencer that does.
    pub pe: Option<Place>,
    /// The instruction whose work differs, with its address.
    pub instruction: Option<(u32, Instruction)>,
    /// The phase that holds that instruction.
    pub phase: Option<String>,
    /// What differs.
    pub what: String,
    /// What the model has.
    pub model: String,
    /// What the RTL has.
    pub rtl: String,
    pub(crate) machine: Machine,
    /// The cycles around it: for each its number, the model's frame and the RTL's.
    pub(crate) around: Vec<(u64, [Frame; 2])>,
}

impl Mismatch {
    pub(crate) fn new(
        machine: Machine,
        cycle: u64,
        pe: Option<usize>,
        what: &str,
        values: [String; 2],
    ) -> Mismatch {
        let pe = pe.and_then(|pe| machine.places().nth(pe));
        let [model, rtl] = values;
        Mismatch {
            cycle,
            pe,
            instruction: None,
            phase: None,
            what: what.into(),
            model,
            rtl,
            machine,
            around: Vec::new(),
        }
    }

    /// The difference between two frames that differ. What earlier cycles left is looked at first.
    pub(crate) fn between(image: &Image, cycle: u64, probe: &ModelProbe, rtl: &Frame) -> Mismatch {
        let model = &probe.frame;
        let issued = Some(model.get(&ADDRESS, None)).filter(|&address| address != NONE);
        let of_pes = |signals: &'static [&'static Signal], cause| {
            (0..model.pes()).flat_map(move |pe| signals.iter().map(move |&signal| (signal, Some(pe), cause)))
        };
        let (signal, pe, cause) = of_pes(&HELD, probe.last_retired)
            .chain(of_pes(&WRITTEN, probe.retiring))
            .chain([(&REGISTER, None, probe.retiring), (&RUNNING, None, issued), (&ADDRESS, None, issued)])
            .find(|(signal, pe, _)| model.get(signal, *pe) != rtl.get(signal, *pe))
            .expect("the signals cover every bit of a frame");
        let shown = |frame: &Frame| match (frame.get(signal, pe), pe) {
            (NONE, None) => "none".to_string(),
            (value, _) if value < 10 || pe.is_none() => value.to_string(),
            (value, _) => format!("{value:#x}"),
        };
        Mismatch {
            instruction: cause.map(|address| (address, image.program[address as usize])),
            phase: cause.and_then(|address| image.phase_at(address)).map(str::to_string),
            ..Mismatch::new(image.machine, cycle, pe, signal.phrase, [model, rtl].map(shown))
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the model and the RTL differ in cycle {}", self.cycle)?;
        if let Some(place) = self.pe {
            write!(f, ", {place}")?;
        }
        if let Some((address, instruction)) = self.instruction {
            write!(f, ", instruction {address} `{instruction}`")?;
        }
        if let Some(phase) = &self.phase {
            write!(f, " in phase {phase:.80?}")?;
        }
        write!(f, ": {} is {} in the model and {} in the RTL", self.what, self.model, self.rtl)
    }
}
