//! Runs programs on a board, through the bridge on its serial port.

mod frame;
mod link;

use std::path::Path;
use std::time::Instant;

use meshwright_hdl::registers::{self, command, status};
use meshwright_isa::{Image, Machine, Network, Outcome, Plane, Reg, Stop};

use crate::error::{Error, Result};
use link::{Link, Operation, Operation::*};

/// The baud rate of the built-in boards.
pub const DEFAULT_BAUD: u32 = 1_000_000;

/// An open line to a board.
pub struct Connection {
    link: Link,
    machine: Machine,
}

impl Connection {
    /// Opens the port, and asks the board what machine it holds.
    pub fn open(port: &Path, baud: u32) -> Result<Connection> {
        use registers::*;
        let mut link = Link::open(port, baud)?;
        let [identity, version, hash, network, rows, cols, word_bits, registers, program_words] = read(
            &mut link,
            [IDENTITY, VERSION, HARDWARE_HASH, NETWORK, ROWS, COLS, WORD_BITS, REGISTERS, PROGRAM_WORDS],
        )?;
        let machine = (Network::ALL.iter().copied().find(|&it| network_code(it) == network))
            .map(|network| Machine {
                network,
                rows,
                cols,
                word_bits,
                registers,
                program_words,
                fold: 1,
                erew: false,
            })
            .filter(|machine| machine.check().is_ok() && machine.hardware_hash() == hash)
            .filter(|_| (identity, version) == (IDENTITY_VALUE, VERSION_VALUE));
        let unknown = format!("{} holds no machine that this release knows", link.name);
        let machine =
            machine.ok_or_else(|| Error::bad_input(unknown, "make its bitstream again with `synth`"))?;
        Ok(Connection { link, machine })
    }

    /// The machine on the board.
    pub fn machine(&self) -> Machine {
        self.machine
    }

    /// Loads `image` and `inputs`, runs until a halt or a trap, and reads the registers `outputs`. A run that
    /// passes `max_cycles` is aborted. `progress` hears the cycles so far.
    pub fn run(
        &mut self,
        image: &Image,
        inputs: &[Plane],
        outputs: &[Reg],
        max_cycles: u64,
        progress: impl Fn(u64),
    ) -> Result<Outcome> {
        self.check(image, inputs, outputs)?;
        // The last user of the board may have left a run or a transfer unfinished.
        let mut operations =
            vec![Write(registers::COMMAND, command::ABORT), Write(registers::PROGRAM_ADDRESS, 0)];
        for word in image.program.iter().map(|instruction| instruction.encode()) {
            operations.push(Write(registers::PROGRAM_LOW, word as u32));
            operations.push(Write(registers::PROGRAM_HIGH, (word >> 32) as u32));
        }
        let pes = self.machine.pes();
        for plane in inputs {
            operations.extend(transfer(plane.register, command::LOAD));
            operations
                .extend(plane.words.iter().zip(1..).map(|(&word, count)| Send { word, last: count == pes }));
        }
        self.link.perform(&operations)?;

        let started = Instant::now();
        self.link.perform(&[Write(registers::COMMAND, command::START)])?;
        let (stop, cycles) = self.wait(max_cycles, progress)?;
        let seconds = started.elapsed().as_secs_f64();

        let unload = |&register| transfer(register, command::UNLOAD).into_iter().chain(vec![Receive; pes]);
        let words = self.link.perform(&outputs.iter().flat_map(unload).collect::<Vec<_>>())?;
        let planes = outputs.iter().zip(words.chunks(pes));
        let planes = planes.map(|(&register, words)| Plane { register, words: words.to_vec() }).collect();
        Ok(Outcome { stop, cycles, seconds, planes })
    }

    fn check(&self, image: &Image, inputs: &[Plane], outputs: &[Reg]) -> Result<()> {
        image.check()?;
        if image.machine.hardware() != self.machine {
            let full = |it: &Machine| {
                format!("{it}, {} registers, {} program words", it.registers, it.program_words)
            };
            let Machine { network, rows, cols, word_bits, registers, program_words, .. } = self.machine;
            return Err(Error::bad_input(
                format!(
                    "the program is for another machine ({}) than the one on {} ({})",
                    full(&image.machine),
                    self.link.name,
                    full(&self.machine)
                ),
                format!(
                    "make it with --mesh {rows}x{cols} --network {network} --word-bits {word_bits} \
                     --registers {registers} --program-words {program_words}"
                ),
            ));
        }
        let misshapen = inputs.iter().find(|plane| plane.words.len() != self.machine.pes());
        let mut named = inputs.iter().map(|plane| &plane.register).chain(outputs);
        let absent = named.find(|register| u32::from(register.0) >= self.machine.registers);
        match misshapen.map(|plane| &plane.register).or(absent) {
            Some(register) => Err(Error::bad_input(
                format!("{register} cannot be moved to or from {}", self.machine),
                "give registers that the machine has, with a word for each PE",
            )),
            None => Ok(()),
        }
    }

    fn wait(&mut self, max_cycles: u64, progress: impl Fn(u64)) -> Result<(Stop, u64)> {
        loop {
            // In this order the count is never too high, and is final once the status shows an end.
            let [state, high, low, code] = read(
                &mut self.link,
                [registers::STATUS, registers::CYCLES_HIGH, registers::CYCLES_LOW, registers::TRAP_CODE],
            )?;
            let cycles = u64::from(high) << 32 | u64::from(low);
            progress(cycles);
            if cycles > max_cycles {
                self.link.perform(&[Write(registers::COMMAND, command::ABORT)])?;
                let message = format!("the program has not halted after {max_cycles} cycles");
                return Err(Error::failed(message, "raise --max-cycles, or look for a loop that never ends"));
            } else if state & status::HALTED != 0 {
                return Ok((Stop::Halt, cycles));
            } else if state & status::TRAPPED != 0 {
                return Ok((Stop::Trap(code as u16), cycles));
            } else if state & status::BUSY == 0 {
                let message = format!("the run on {} ended with no halt and no trap", self.link.name);
                return Err(Error::failed(message, "check that the board was not reset, and run again"));
            }
        }
    }
}

fn read<const N: usize>(link: &mut Link, addresses: [u32; N]) -> Result<[u32; N]> {
    let words = link.perform(&addresses.map(Read))?;
    Ok(words.try_into().expect("the link has counted the words"))
}

fn transfer(register: Reg, command: u32) -> [Operation; 3] {
    [
        Write(registers::FIRST_REGISTER, register.0.into()),
        Write(registers::REGISTER_COUNT, 1),
        Write(registers::COMMAND, command),
    ]
}
