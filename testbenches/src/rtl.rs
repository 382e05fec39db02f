//! A built simulator, and the runs that it can make.

use std::path::{Path, PathBuf};
use std::time::Duration;

use meshwright_isa::{Image, Machine, Outcome, Plane, Reg};
use meshwright_sim::{Options, SimError};

use crate::build::{self, Verilog};
use crate::design::check_same;
use crate::frame::Frame;
use crate::harness::{Harness, Message, Pace};
use crate::host::{Host, admit, every_register, starting_planes};
use crate::lockstep::Lockstep;
use crate::waveform::staged_beside;
use crate::{Design, Effort, Folder, RtlError, Trace, View, error::at};

/// What the harness says after the name of a file that `$readmemh` cannot open.
const NO_MEMORY_FILE: &str = ": $readmem file not found";

/// A design that Verilator has built.
#[derive(Clone, Debug)]
pub struct Rtl {
    machine: Machine,
    view: View,
    executable: PathBuf,
    /// Where it runs, so that `$readmemh` finds its files.
    home: Option<PathBuf>,
}

impl Rtl {
    /// Builds `design`, or finds it in the cache.
    pub fn build(design: &Design, view: View, effort: Effort) -> Result<Rtl, RtlError> {
        let executable = build::executable(Verilog::InMemory(design), view, effort)?;
        Ok(Rtl { machine: design.machine, view, executable, home: None })
    }

    /// Builds the Verilog in `folder`, unless the cache has a build of every file that it reads, as it is now.
    pub fn build_folder(folder: &Folder, view: View, effort: Effort) -> Result<Rtl, RtlError> {
        let executable = build::executable(Verilog::OnDisk(folder), view, effort)?;
        Ok(Rtl { machine: *folder.machine(), view, executable, home: Some(folder.path.clone()) })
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
        let start_in = |directory| {
            let harness = Harness::start(&self.executable, directory, self.machine.all_pes(), noise, vcd)?;
            Host::greet(harness, self.machine)
        };
        match start_in(self.home.as_deref()) {
            // Memory files may also lie in the current directory.
            Err(RtlError::Simulation { why, log })
                if why.strip_suffix(NO_MEMORY_FILE).is_some_and(|file| Path::new(file).is_file()) =>
            {
                // It is of no use now, and does no harm if it stays.
                let _ = std::fs::remove_file(log);
                start_in(None)
            }
            started => started,
        }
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

    /// The cycles that the RTL's streams take to load `inputs` and to read `read` back, for a host that never stalls.
    pub fn transfer_cycles(&self, inputs: &[Plane], read: &[Reg]) -> Result<u64, RtlError> {
        let mut host = self.power_up(View::Ports, None, None)?;
        host.load(inputs)?;
        host.unload(read)?;
        let cycles = host.harness.streamed_cycles()?;
        host.harness.close().map(|()| cycles)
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
        let closed = if result.is_ok() || trace.is_some() { host.harness.close() } else { Ok(()) };
        if let Some(((file, _reaper), trace)) = vcd.zip(trace) {
            file.persist(&trace.path).map_err(|error| at(&trace.path)(error.error))?;
        }
        result.and_then(|result| closed.map(|()| result))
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
        host.harness.pace(Pace::Patient)?;
        let all = every_register(&self.machine);
        let outcome = Lockstep::load(&mut host, image, inputs, &all, options)?.run(&all, trace)?;
        host.harness.close()?;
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
