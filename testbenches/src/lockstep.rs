//! The model and the RTL side by side. The RTL runs in its own process and sends a frame for every cycle.

use std::collections::VecDeque;
use std::time::Instant;

use meshwright_isa::{Image, Outcome, Plane, Reg};
use meshwright_sim::{Options, State};

use crate::frame::{Frame, ModelProbe, RUNNING};
use crate::harness::Message;
use crate::host::{Host, OVERHEAD_CYCLES, starting_planes};
use crate::waveform::Waveform;
use crate::{Mismatch, RtlError, Trace};

/// The cycles before and after a mismatch that its waveform holds.
const BEFORE: usize = 32;
const AFTER: usize = 8;

pub(crate) struct Lockstep<'a> {
    host: &'a mut Host,
    image: &'a Image,
    options: &'a Options,
    probe: ModelProbe<'a>,
    /// The last cycles: for each its number, the model's frame and the RTL's.
    recent: VecDeque<(u64, [Frame; 2])>,
    cycle: u64,
}

impl<'a> Lockstep<'a> {
    /// Loads both sides. `registers` must hold every register that the program uses.
    pub fn load(
        host: &'a mut Host,
        image: &'a Image,
        inputs: &[Plane],
        registers: &[Reg],
        options: &'a Options,
    ) -> Result<Lockstep<'a>, RtlError> {
        let probe = ModelProbe::new(image, inputs, options)?;
        host.load_program(image)?;
        host.load(&starting_planes(&image.machine, registers, inputs, options))?;
        // Commands go in batches. An answer shows that the loading is over, so that it is not timed with the run.
        host.harness.pins_after(0)?;
        Ok(Lockstep { host, image, options, probe, recent: VecDeque::new(), cycle: 0 })
    }

    /// Compares every cycle, and then `registers`, which are the outcome's planes.
    pub fn run(mut self, registers: &[Reg], trace: Option<&Trace>) -> Result<Outcome, RtlError> {
        let create = |trace: &Trace| Waveform::create(&trace.path, &self.image.machine, &["model", "rtl"]);
        let mut waveform = trace.map(create).transpose()?;
        let started = Instant::now();
        self.host.start(true, &(0..0), self.options.max_cycles)?;
        let compared = self.compare_cycles(|cycle, [model, rtl]| match (&mut waveform, trace) {
            (Some(waveform), Some(trace)) if trace.cycles.contains(&cycle) => {
                waveform.add(cycle, &[model, rtl])
            }
            _ => Ok(()),
        });
        let seconds = started.elapsed().as_secs_f64();
        waveform.map(Waveform::finish).transpose()?;
        match compared.and_then(|()| self.compare_results(registers, seconds)) {
            Err(RtlError::Mismatch(mut mismatch)) => {
                mismatch.around = self.recent.into();
                Err(RtlError::Mismatch(mismatch))
            }
            result => result,
        }
    }

    /// Puts the next cycle at the back of `recent`, unless the RTL has no more.
    fn advance(&mut self) -> Result<bool, RtlError> {
        let spent = self.recent.pop_front_if(|(oldest, _)| self.cycle - *oldest > (BEFORE + AFTER) as u64);
        let [mut model, mut rtl] =
            spent.map_or_else(|| [0, 1].map(|_| self.probe.frame.clone()), |(_, frames)| frames);
        loop {
            match self.host.harness.message(&mut rtl)? {
                Message::Frame => break,
                // The harness has counted more cycles than it has sent frames for: the run never began.
                Message::Progress(cycles) if cycles > self.cycle + OVERHEAD_CYCLES => return Ok(false),
                Message::Progress(_) => {
                    self.options.progress.iter().for_each(|progress| progress(self.cycle))
                }
                Message::Ended { .. } => return Ok(false),
            }
        }
        self.probe.advance()?;
        model.words_mut().copy_from_slice(self.probe.frame.words_mut());
        self.recent.push_back((self.cycle, [model, rtl]));
        self.cycle += 1;
        Ok(true)
    }

    fn compare_cycles(
        &mut self,
        mut record: impl FnMut(u64, &[Frame; 2]) -> Result<(), RtlError>,
    ) -> Result<(), RtlError> {
        while self.advance()? {
            let (cycle, frames @ [model, rtl]) = self.recent.back().expect("a cycle was just added");
            record(*cycle, frames)?;
            if model != rtl {
                let mismatch = Mismatch::between(self.image, *cycle, &self.probe, rtl);
                // The cycles after it are for the waveform alone, so a failure in them is not reported.
                (0..AFTER).all(|_| self.advance().unwrap_or(false));
                return Err(mismatch.into());
            }
            if model.get(&RUNNING, None) == 0 {
                return self.await_interrupt();
            }
        }
        let values = ["1", "0"].map(String::from);
        Err(Mismatch::new(self.image.machine, self.cycle, None, RUNNING.phrase, values).into())
    }

    fn await_interrupt(&mut self) -> Result<(), RtlError> {
        loop {
            match self.host.harness.message(&mut self.probe.frame)? {
                Message::Ended { interrupted: true, .. } => return Ok(()),
                Message::Progress(cycles) if cycles < self.cycle + OVERHEAD_CYCLES => {}
                _ => return Err(RtlError::Port("the run has ended and irq stays low".into())),
            }
        }
    }

    fn compare_results(&mut self, registers: &[Reg], seconds: f64) -> Result<Outcome, RtlError> {
        let (machine, cycles) = (self.image.machine, self.probe.model.cycles());
        let differ = |pe, what: &str, values| Err(Mismatch::new(machine, cycles, pe, what, values).into());
        let (stop, address) = self.probe.ending.expect("the frames showed the model's end");
        let ending = self.host.ending()?;
        let ends = [(stop, address, cycles), (ending.stop, ending.address, ending.cycles)];
        if ends[0] != ends[1] {
            let shown =
                |(stop, address, cycles)| format!("{stop:?} at address {address} after {cycles} cycles");
            return differ(None, "the end of the run", ends.map(shown));
        }
        let planes = self.host.unload(registers)?;
        for Plane { register, words } in &planes {
            let expected = self.probe.model.read(State::Register(*register))?;
            if let Some(pe) = (0..words.len()).find(|&pe| words[pe] != expected[pe]) {
                let values = [expected[pe], words[pe]].map(|word| format!("{word:#x}"));
                return differ(Some(pe), &format!("{register} after the run"), values);
            }
        }
        Ok(Outcome { stop, cycles, seconds, planes })
    }
}
