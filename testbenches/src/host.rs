//! The host's side of a run: the steps of "Running a program" in docs/hardware.md.

use std::ops::Range;

use meshwright_hdl::registers::{self as map, command, status};
use meshwright_isa::{Image, Machine, Plane, Reg, Stop};
use meshwright_sim::{Model, Options, State, noise};

use crate::RtlError;
use crate::harness::{Harness, Pace, Write};

/// More than the cycles that `START` and the interrupt add to a run.
pub(crate) const OVERHEAD_CYCLES: u64 = 200;

pub(crate) struct Host {
    pub harness: Harness,
    pub machine: Machine,
}

/// What the port says of a run that has ended.
pub(crate) struct Ending {
    pub stop: Stop,
    pub cycles: u64,
    pub address: u32,
}

/// Refuses what the model would refuse, so that both backends say the same of bad input.
pub(crate) fn admit(
    image: &Image,
    inputs: &[Plane],
    read: &[Reg],
    options: &Options,
) -> Result<(), RtlError> {
    let mut model = Model::new(image, inputs, options)?;
    Ok(read.iter().max().map_or(Ok(()), |&last| model.read(State::Register(last)).map(drop))?)
}

pub(crate) fn every_register(machine: &Machine) -> Vec<Reg> {
    (0..machine.registers as u16).map(Reg).collect()
}

/// The planes to load so that `registers` start as they do on the model.
pub(crate) fn starting_planes(
    machine: &Machine,
    registers: &[Reg],
    inputs: &[Plane],
    options: &Options,
) -> Vec<Plane> {
    let noisy =
        options.noise.iter().flat_map(|&seed| registers.iter().map(move |&r| noise(machine, seed, r)));
    noisy.chain(inputs.iter().cloned()).collect()
}

pub(crate) fn program_writes(address: u32, words: impl Iterator<Item = u64>) -> Vec<Write> {
    let halves = |word: u64| {
        [Write::new(map::PROGRAM_LOW, word as u32), Write::new(map::PROGRAM_HIGH, (word >> 32) as u32)]
    };
    std::iter::once(Write::new(map::PROGRAM_ADDRESS, address)).chain(words.flat_map(halves)).collect()
}

impl Host {
    /// Checks that the RTL is `machine`.
    pub fn greet(mut harness: Harness, machine: Machine) -> Result<Host, RtlError> {
        // So that no `ready` has yet been high when a patient host begins.
        harness.pace(Pace::Patient)?;
        let [identity, hash] = harness.read([map::IDENTITY, map::HARDWARE_HASH])?;
        harness.pace(Pace::Eager)?;
        if identity != map::IDENTITY_VALUE {
            return Err(RtlError::Port(format!("IDENTITY reads {identity:#x}")));
        }
        if hash != machine.hardware_hash() {
            return Err(RtlError::design(
                "the Verilog was generated for another machine than its machine.toml describes",
                "restore machine.toml, or run `meshwright gen` again",
            ));
        }
        Ok(Host { harness, machine })
    }

    pub fn load_program(&mut self, image: &Image) -> Result<(), RtlError> {
        self.harness
            .write_all(&program_writes(0, image.program.iter().map(|instruction| instruction.encode())))
    }

    pub fn begin_transfer(&mut self, command: u32, first: Reg, count: usize) -> Result<(), RtlError> {
        let writes = [
            (map::FIRST_REGISTER, first.0.into()),
            (map::REGISTER_COUNT, count as u32),
            (map::COMMAND, command),
        ];
        self.harness.write_all(&writes.map(|(address, data)| Write::new(address, data)))
    }

    pub fn load(&mut self, planes: &[Plane]) -> Result<(), RtlError> {
        for range in planes.chunk_by(|earlier, later| earlier.register.0 + 1 == later.register.0) {
            let words: Vec<u32> = range.iter().flat_map(|plane| &plane.words).copied().collect();
            self.begin_transfer(command::LOAD, range[0].register, range.len())?;
            self.harness.stream_in(&words, words.len() - 1)?;
        }
        Ok(())
    }

    pub fn unload(&mut self, registers: &[Reg]) -> Result<Vec<Plane>, RtlError> {
        let (mut planes, pes) = (Vec::new(), self.machine.pes());
        for range in registers.chunk_by(|earlier, later| earlier.0 + 1 == later.0) {
            self.begin_transfer(command::UNLOAD, range[0], range.len())?;
            let words = self.harness.stream_out(range.len() * pes, range.len() * pes - 1)?;
            let plane = |(&register, words): (&Reg, &[u32])| Plane { register, words: words.to_vec() };
            planes.extend(range.iter().zip(words.chunks(pes)).map(plane));
        }
        Ok(planes)
    }

    /// Starts the run. The harness's messages follow.
    pub fn start(&mut self, frames: bool, traced: &Range<u64>, max_cycles: u64) -> Result<(), RtlError> {
        self.harness.watch(frames, traced)?;
        self.harness
            .write_all(&[Write::new(map::IRQ_ENABLE, 1), Write::new(map::COMMAND, command::START)])?;
        self.harness.wait(max_cycles.saturating_add(OVERHEAD_CYCLES))
    }

    pub fn ending(&mut self) -> Result<Ending, RtlError> {
        let [bits, code, low, high, address] = self.harness.read([
            map::STATUS,
            map::TRAP_CODE,
            map::CYCLES_LOW,
            map::CYCLES_HIGH,
            map::STOP_ADDRESS,
        ])?;
        let stop = match (bits, u16::try_from(code)) {
            (status::HALTED, Ok(0)) => Stop::Halt,
            (status::TRAPPED, Ok(code)) => Stop::Trap(code),
            _ => {
                return Err(RtlError::Port(format!(
                    "after a run, STATUS is {bits:#x} and TRAP_CODE is {code:#x}"
                )));
            }
        };
        Ok(Ending { stop, cycles: u64::from(low) | u64::from(high) << 32, address })
    }
}
