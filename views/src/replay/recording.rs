//! Records a run: a frame for each instruction, or for evenly spaced bursts of them if all would be too large.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use meshwright_isa::{Image, Instruction, Op, Reg, Unit};
use meshwright_sim::{SimError, State, Upcoming, Walk};
use serde_json::{Value, json};

use super::stage::Stage;
use crate::profile::{PhaseId, Phases, kind};
use crate::run::Run;

/// Instructions in a row that are kept or dropped together, so that stepping shows cause and effect.
const BURST: u64 = 16;
const MOST_BYTES: usize = 7_500_000;
const MOST_FRAMES: u64 = 1 << 15;
/// The most words that are read from the model at the starts of bursts, which bounds the time.
const MOST_WORDS_READ: u64 = 1 << 29;
const MOST_REGISTERS: usize = 256;
/// The timeline has the phase at this many evenly spaced cycles.
const TIMELINE_STEPS: u64 = 2000;

/// What a frame may hold besides registers, in the order of the page's signals.
const STATES: [(&str, State); 4] = [
    ("active", State::Active),
    ("flag", State::Flag),
    ("carry", State::Carry),
    ("switches", State::Switches),
];
/// The signals of what an instruction wrote, and of where its words came from. The registers follow.
const RESULT: usize = STATES.len();
const SOURCES: usize = RESULT + 1;

/// A word for each PE on the stage, as text.
type Packed = Rc<str>;

/// The machine after one instruction.
struct Frame {
    number: u64,
    cycle: u64,
    upcoming: Upcoming,
    phase: PhaseId,
    /// The signals that may differ from the frame before; at the start of a burst, all.
    planes: Vec<(usize, Packed)>,
}

impl Frame {
    /// At most what it adds to the page, with its line of the program and without its planes.
    fn bytes(&self) -> usize {
        96 + 11 * self.planes.len()
    }
}

/// A recording under way.
pub struct Recording<'a> {
    image: &'a Image,
    stage: &'a Stage,
    registers: Vec<Reg>,
    /// Of this many bursts, one is kept.
    stride: u64,
    frames: Vec<Frame>,
    planes: HashSet<Packed>,
    sources: HashMap<Instruction, Packed>,
    bytes: usize,
}

impl<'a> Recording<'a> {
    /// Makes `run` on the model, and gives what the page plays. It takes `executed` instructions and `cycles`.
    pub fn record(run: Run<'a>, stage: &'a Stage, executed: u64, cycles: u64) -> Result<Value, SimError> {
        let (image, (frames, planes, sources)) = (run.image, Default::default());
        let registers = registers(run);
        let words = (registers.len() as u64 + BURST) * image.machine.all_pes() as u64;
        let bursts = (MOST_FRAMES / BURST).min(MOST_WORDS_READ / words).max(4);
        let stride = executed.div_ceil(BURST * bursts);
        let mut recording = Recording { image, stage, registers, stride, frames, planes, sources, bytes: 0 };

        let (mut walk, mut phases) = (run.start()?, Phases::new(image));
        let mut timeline: Vec<(u64, PhaseId)> = Vec::new();
        for number in 0..executed {
            let (upcoming, cycle) = (walk.upcoming(), walk.cycles());
            let phase = phases.pass(upcoming.address);
            walk.step()?;
            run.report_progress(&walk, number + 1);
            let step = |cycle: u64| cycle / cycles.div_ceil(TIMELINE_STEPS);
            if step(cycle) != step(walk.cycles()) && timeline.last().is_none_or(|last| last.1 != phase) {
                timeline.push((cycle, phase));
            }
            if recording.keeps(number) || number + 1 == executed {
                let planes = recording.planes_after(&mut walk, upcoming.instruction, number)?;
                recording.add(Frame { number, cycle, upcoming, phase, planes });
            }
        }
        let mut data = recording.json();
        (data["timeline"], data["phases"]) = (json!(timeline), json!(phases.names));
        Ok(data)
    }

    fn keeps(&self, number: u64) -> bool {
        (number / BURST).is_multiple_of(self.stride)
    }

    fn planes_after(
        &mut self,
        walk: &mut Walk,
        instruction: Instruction,
        number: u64,
    ) -> Result<Vec<(usize, Packed)>, SimError> {
        // A frame that starts a burst may lose those before it.
        let is_first =
            number.is_multiple_of(BURST) || self.frames.last().is_none_or(|last| last.number + 1 != number);
        let (spec, written) = (instruction.op.spec(), instruction.destination());
        let changes = |state: State| match state {
            State::Active => matches!(instruction.op, Op::Mask | Op::Unmask),
            State::Flag => spec.effects.writes_flag,
            State::Carry => spec.effects.writes_carry,
            State::Register(register) => written == Some(register),
            _ => instruction.op == Op::Switch,
        };
        let registers = (SOURCES + 1..).zip(self.registers.iter().map(|&register| State::Register(register)));
        let signals = STATES.map(|(_, state)| state).into_iter().enumerate().chain(registers);
        let mut wanted: Vec<_> = signals.filter(|&(_, state)| is_first || changes(state)).collect();
        wanted.extend(written.map(|register| (RESULT, State::Register(register))));

        let mut planes = Vec::new();
        for (signal, state) in wanted {
            planes.push((
                signal,
                self.pack(&self.stage.shown(&walk.read_all(state)?), self.image.machine.word_bits),
            ));
        }
        if spec.unit == Unit::Link {
            let link = Instruction { d: 0, a: 0, ..instruction };
            if !self.sources.contains_key(&link) {
                let sources = self.pack(&self.stage.sources(link)?, 32);
                self.sources.insert(link, sources);
            }
            planes.push((SOURCES, self.sources[&link].clone()));
        } else if matches!(instruction.op, Op::Fetch | Op::Store) {
            planes.push((SOURCES, self.pack(&self.stage.sources_on_crossbar(instruction.op, walk)?, 32)));
        }
        Ok(planes)
    }

    fn pack(&mut self, words: &[u32], word_bits: u32) -> Packed {
        let text = pack(words, word_bits);
        self.planes.get(text.as_str()).cloned().unwrap_or_else(|| {
            let packed = Packed::from(text);
            self.bytes += packed.len();
            self.planes.insert(packed.clone());
            packed
        })
    }

    fn add(&mut self, frame: Frame) {
        self.bytes += frame.bytes();
        self.frames.push(frame);
        while self.bytes > MOST_BYTES && self.frames.len() as u64 > 2 * BURST {
            self.stride = self.stride.saturating_mul(2);
            let (stride, latest) = (self.stride, self.frames[self.frames.len() - 1].number / BURST);
            self.frames.retain(|frame| {
                (frame.number / BURST).is_multiple_of(stride) || frame.number / BURST == latest
            });
            self.planes.retain(|plane| Rc::strong_count(plane) > 1);
            self.bytes =
                self.planes.iter().map(|plane| plane.len()).chain(self.frames.iter().map(Frame::bytes)).sum();
        }
    }

    fn json(&self) -> Value {
        let (mut planes, mut numbers, mut held) = (Vec::new(), HashMap::new(), HashMap::new());
        let (mut frames, mut program) = (Vec::new(), BTreeMap::new());
        for Frame {
            number,
            cycle,
            upcoming: Upcoming { address, instruction, .. },
            phase,
            planes: signals,
        } in &self.frames
        {
            let mut changes = Vec::new();
            for (signal, plane) in
                signals.iter().filter(|(signal, plane)| held.insert(signal, plane) != Some(plane))
            {
                let number = *numbers.entry(plane).or_insert_with(|| {
                    planes.push(&**plane);
                    planes.len() - 1
                });
                changes.extend([*signal, number]);
            }
            frames.push(json!([
                number,
                cycle,
                address,
                phase,
                instruction.destination().map(|d| d.0),
                changes
            ]));
            for nearby in address.saturating_sub(3)..(address + 4).min(self.image.program.len() as u32) {
                program.entry(nearby).or_insert_with(|| {
                    let instruction = self.image.program[nearby as usize];
                    json!([instruction.to_string(), kind(instruction.op)])
                });
            }
        }
        let names = STATES.map(|(name, _)| name).into_iter().chain(["result", "sources"]).map(String::from);
        let signals: Vec<_> = names.chain(self.registers.iter().map(Reg::to_string)).collect();
        let meanings: BTreeMap<_, _> =
            Op::ALL.iter().map(|op| (op.spec().mnemonic, op.spec().summary)).collect();
        json!({"signals": signals, "planes": planes, "frames": frames, "program": program, "meanings": meanings})
    }
}

/// The registers that the run loads or writes, in every bank.
fn registers(run: Run) -> Vec<Reg> {
    let written = run.image.program.iter().filter_map(Instruction::destination);
    let named: BTreeSet<_> = run.inputs.iter().map(|plane| plane.register).chain(written).collect();
    let banks = |first: Reg| (0..run.image.machine.fold as u16).map(move |bank| Reg(first.0 ^ bank));
    named.into_iter().flat_map(banks).collect::<BTreeSet<_>>().into_iter().take(MOST_REGISTERS).collect()
}

/// `least,bits,digits`: each word's excess over the least, as signed numbers, six bits to a letter from `?`.
fn pack(words: &[u32], word_bits: u32) -> String {
    let signed =
        || words.iter().map(|&word| i64::from((word << (32 - word_bits)) as i32 >> (32 - word_bits)));
    let (least, most) = (signed().min().unwrap_or(0), signed().max().unwrap_or(0));
    let bits = i64::BITS - (most - least).leading_zeros();
    let (mut text, mut waiting, mut count) = (format!("{least},{bits},"), 0, 0);
    let letter = |six: i64| char::from(b'?' + (six & 63) as u8);
    for word in signed() {
        (waiting, count) = (waiting | (word - least) << count, count + bits);
        while count >= 6 {
            text.push(letter(waiting));
            (waiting, count) = (waiting >> 6, count - 6);
        }
    }
    text.push(letter(waiting));
    text
}
