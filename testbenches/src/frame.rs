//! What lockstep compares in one cycle: the RTL's probe, and the same as the model has it.

use meshwright_isa::{Image, Plane, Stop};
use meshwright_sim::{Model, Options, SimError, State};

/// Stands for an address when nothing issues, and for a register when no PE writes.
pub(crate) const NONE: u32 = u32::MAX;

const HEADER: usize = 3;

/// The machine during one cycle, before the clock edge that ends it. The layout is `send_frame`'s in
/// `harness.cpp`: running, address and register, then every PE's value, every PE's bus, and every PE's state.
/// The PEs are in the order of the machine's places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frame(Vec<u32>);

/// One part of a frame.
pub(crate) struct Signal {
    /// Its name in a waveform.
    pub name: &'static str,
    /// Its name in a sentence.
    pub phrase: &'static str,
    /// None for a whole word of the machine.
    pub bits: Option<u32>,
    /// Which word of the header, or which of the PEs' arrays.
    place: usize,
    shift: u32,
}

const fn signal(
    name: &'static str,
    phrase: &'static str,
    bits: Option<u32>,
    place: usize,
    shift: u32,
) -> Signal {
    Signal { name, phrase, bits, place, shift }
}

pub(crate) const RUNNING: Signal = signal("running", "whether the machine runs", Some(1), 0, 0);
pub(crate) const ADDRESS: Signal = signal("address", "the address in the issue stage", Some(32), 1, 0);
pub(crate) const REGISTER: Signal = signal("register", "the register written", Some(32), 2, 0);

const WRITES: Signal = signal("writes", "whether it writes a register", Some(1), 2, 0);
const VALUE: Signal = signal("value", "the word written", None, 0, 0);
const BUS: Signal = signal("bus", "the bus value", None, 1, 0);
const CARRY: Signal = signal("carry", "the carry", Some(1), 2, 1);
const FLAG: Signal = signal("flag", "the flag", Some(1), 2, 2);
const ACTIVE: Signal = signal("active", "whether it is active", Some(1), 2, 3);
const SWITCHES: Signal = signal("switches", "the setting of the switches", Some(4), 2, 4);

/// What a PE holds from earlier cycles.
pub(crate) const HELD: [&Signal; 5] = [&CARRY, &FLAG, &ACTIVE, &SWITCHES, &BUS];
/// What it does in this one.
pub(crate) const WRITTEN: [&Signal; 2] = [&WRITES, &VALUE];

impl Signal {
    fn mask(&self) -> u32 {
        u32::MAX >> (32 - self.bits.unwrap_or(32))
    }
}

impl Frame {
    pub fn new(pes: usize) -> Frame {
        Frame(vec![0; HEADER + 3 * pes])
    }

    pub fn words_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }

    pub fn pes(&self) -> usize {
        (self.0.len() - HEADER) / 3
    }

    /// A signal of `pe`, or with none, of the sequencer.
    pub fn get(&self, signal: &Signal, pe: Option<usize>) -> u32 {
        let word = pe.map_or(signal.place, |pe| HEADER + signal.place * self.pes() + pe);
        self.0[word] >> signal.shift & signal.mask()
    }

    fn set(&mut self, signal: &Signal, values: impl IntoIterator<Item = u32>) {
        let (pes, keep) = (self.pes(), !(signal.mask() << signal.shift));
        for (word, value) in self.0[HEADER + signal.place * pes..][..pes].iter_mut().zip(values) {
            *word = *word & keep | value << signal.shift;
        }
    }
}

/// The model, seen as the probe sees the RTL.
pub(crate) struct ModelProbe<'a> {
    pub model: Model<'a>,
    pub frame: Frame,
    /// How the run ended and at which address, once its last cycle has been shown.
    pub ending: Option<(Stop, u32)>,
    /// The instruction that writes in this frame.
    pub retiring: Option<u32>,
    /// The instruction that last changed what the PEs hold, before this frame.
    pub last_retired: Option<u32>,
    active: Vec<u32>,
    /// Whether the last cycle changed anything in the PEs.
    changed: bool,
}

impl<'a> ModelProbe<'a> {
    pub fn new(image: &'a Image, inputs: &[Plane], options: &Options) -> Result<ModelProbe<'a>, SimError> {
        Ok(ModelProbe {
            model: Model::new(image, inputs, options)?,
            frame: Frame::new(image.machine.all_pes()),
            ending: None,
            retiring: None,
            last_retired: None,
            active: Vec::new(),
            changed: true,
        })
    }

    /// Moves to the next frame. Past the run's end they show the machine at rest.
    pub fn advance(&mut self) -> Result<(), SimError> {
        let ModelProbe { model, frame, .. } = self;
        if self.changed {
            let held = [
                (&CARRY, State::Carry),
                (&FLAG, State::Flag),
                (&SWITCHES, State::Switches),
                (&BUS, State::Bus),
            ];
            for (signal, state) in held {
                frame.set(signal, model.read_all(state)?);
            }
            self.active = model.read_all(State::Active)?;
            frame.set(&ACTIVE, self.active.iter().copied());
            WRITTEN.iter().for_each(|signal| frame.set(signal, std::iter::repeat(0)));
        }
        self.last_retired = self.retiring.take().or(self.last_retired);
        frame.0[..HEADER].copy_from_slice(&[0, NONE, NONE]);
        if self.ending.is_some() {
            return Ok(());
        }

        let cycle = model.step()?;
        (frame.0[RUNNING.place], frame.0[ADDRESS.place]) = (1, cycle.issued.unwrap_or(NONE));
        if let Some(register) =
            cycle.retired.and_then(|retired| retired.register).filter(|_| self.active.contains(&1))
        {
            frame.0[REGISTER.place] = register.0.into();
            frame.set(&WRITES, self.active.iter().copied());
            let words = model.read_all(State::Register(register))?;
            frame.set(&VALUE, words.iter().zip(&self.active).map(|(word, active)| word * active));
        }
        self.changed = cycle.retired.is_some() || cycle.latched.is_some();
        self.retiring = cycle.retired.map(|retired| retired.address).or(cycle.latched);
        self.ending = cycle.stop.zip(cycle.issued);
        Ok(())
    }
}
