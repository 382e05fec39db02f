//! A built simulator, and the runs that it can make.

use std::path::{Path, PathBuf};
use std::time::Duration;

use meshwright_isa::{Image, Machine, Outcome, Plane, Reg};
use meshwright_sim::{Options, SimError};

use crate::design::check_same;
use crate::frame::Frame;
use crate::harness::{Harness, Message};
use crate::host::{Host, admit, every_register, starting_planes};
use crate::lockstep::Lockstep;
use crate::waveform::staged_beside;
use crate::{Design, Effort, RtlError, Trace, View, build, error::at};

/// A design that Verilator has built.
#[derive(Clone, Debug)]
pub struct Rtl {
    machine: Machine,
    view: View,
    executable: PathBuf,
}

impl Rtl {
    /// Builds `design`, or finds it in the cache.
    pub fn build(design: &Design, view: View, effort: Effort) -> Result<Rtl, RtlError> {
        Ok(Rtl { machine: design.machine, view, executable: build::executable(design, view, effort)? })
    }

    /// The machine that it is.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(crate) fn power_up(
        &self,
        needs: View,
        noise: Option<u64>,
        vcd: Option<&Path>,
    ) -> Result<Host, RtlError> {
        if self.view < needs {
            let message = format!("this run needs a build with View::{needs:?}");
            return Err(RtlError::design(message, "pass that to Rtl::build"));
        }
        Host::greet(Harness::start(&self.executable, self.machine.all_pes(), noise, vcd)?, self.machine)
    }

    /// As [`run`](crate::run). A `trace` holds every signal of the RTL, and needs [`View::Signals`].
    pub fn run(
        &self,
        image: &Image,
        inputs: &[Plane],
        read: &[Reg],
        options: &Options,
        trace: Option<&Trace>,
    ) -> Result<Outcome, RtlError> {
        self.timed_run(image, inputs, read, options, trace).map(|(outcome, _)| outcome)
    }

    /// The processor time that the simulator takes for the cycles of a run.
    pub fn processor_time(&self, image: &Image, inputs: &[Plane]) -> Result<Duration, RtlError> {
        self.timed_run(image, inputs, &[], &Options::default(), None).map(|(_, time)| time)
    }

    fn timed_run(
        &self,
        image: &Image,
        inputs: &[Plane],
        read: &[Reg],
        options: &Options,
        trace: Option<&Trace>,
    ) -> Result<(Outcome, Duration), RtlError> {
        admit(image, inputs, read, options)?;
        check_same(&image.machine, &self.machine)?;
        let vcd = trace.map(|trace| staged_beside(&trace.path)).transpose()?;
        let needs = if trace.is_some() { View::Signals } else { View::Ports };
        let mut host = self.power_up(needs, options.noise, vcd.as_ref().map(|(file, _)| file.path()))?;
        host.load_program(image)?;
        host.load(&starting_planes(&self.machine, &every_register(&self.machine), inputs, options))?;
        host.start(false, trace.map_or(&(0..0), |trace| &trace.cycles), options.max_cycles)?;
        let result = finish(&mut host, read, options);
        if let Some(((file, _janitor), trace)) = vcd.zip(trace) {
            let closed = host.harness.close();
            file.persist(&trace.path).map_err(|error| at(&trace.path)(error.error))?;
            return result.and_then(|result| closed.map(|()| result));
        }
        result
    }

    /// As [`lockstep`](crate::lockstep()); it needs [`View::Probe`]. A `trace` holds what is compared, from
    /// both sides.
    pub fn lockstep(
        &self,
        image: &Image,
        inputs: &[Plane],
        read: &[Reg],
        options: &Options,
        trace: Option<&Trace>,
    ) -> Result<Outcome, RtlError> {
        admit(image, inputs, read, options)?;
        check_same(&image.machine, &self.machine)?;
        let mut host = self.power_up(View::Probe, options.noise, None)?;
        let all = every_register(&self.machine);
        let outcome = Lockstep::load(&mut host, image, inputs, &all, options)?.run(&all, trace)?;
        let planes = read.iter().map(|register| outcome.planes[usize::from(register.0)].clone()).collect();
        Ok(Outcome { planes, ..outcome })
    }
}

/// Waits for the end of a run that has been started, and reads its results.
fn finish(host: &mut Host, read: &[Reg], options: &Options) -> Result<(Outcome, Duration), RtlError> {
    let out_of_cycles = || SimError::CycleLimit { limit: options.max_cycles }.into();
    let (wall, processor) = loop {
        match host.harness.message(&mut Frame::new(0))? {
            Message::Frame => {}
            Message::Progress(cycles) => options.progress.iter().for_each(|progress| progress(cycles)),
            Message::Ended { interrupted: false, .. } => return Err(out_of_cycles()),
            Message::Ended { wall, processor, .. } => break (wall, processor),
        }
    };
    let ending = host.ending()?;
    if ending.cycles > options.max_cycles {
        return Err(out_of_cycles());
    }
    let planes = host.unload(read)?;
    Ok((Outcome { stop: ending.stop, cycles: ending.cycles, seconds: wall.as_secs_f64(), planes }, processor))
}
