//! The simulator as a child process, and the commands that `harness.cpp` obeys.
//!
//! Commands that have no answer are sent in batches. The child ends when its input does, so it cannot outlive
//! this process.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Seek, Write as _};
use std::ops::Range;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use meshwright_hdl::registers::{COMMAND, command};

use crate::frame::Frame;
use crate::{RtlError, cache, error::at};

const WRITE: u32 = 1;
const READ: u32 = 2;
const SEND: u32 = 3;
const TAKE: u32 = 4;
const WAIT: u32 = 5;
const RESET: u32 = 6;
const PINS: u32 = 7;
const PACE: u32 = 8;
const WATCH: u32 = 9;
const STREAMED: u32 = 10;

const OKAY: u32 = 0;
const SLVERR: u32 = 2;

/// An AXI4-Lite write, and whether the port should take it.
#[derive(Clone, Copy)]
pub(crate) struct Write {
    pub address: u32,
    pub data: u32,
    pub strobes: u32,
    pub refused: bool,
}

impl Write {
    pub fn new(address: u32, data: u32) -> Write {
        Write { address, data, strobes: 0xf, refused: false }
    }
}

/// How readily the host offers and takes.
#[derive(Clone, Copy)]
pub(crate) enum Pace {
    /// It never stalls.
    Eager,
    /// It raises a `ready` only once it has seen the `valid`, as AXI allows.
    Patient,
    /// It stalls at random from this seed, and puts junk on idle inputs.
    Erratic(u32),
}

/// What the harness says while it waits for the interrupt.
pub(crate) enum Message {
    /// The frame that was passed in has been filled.
    Frame,
    Progress(u64),
    Ended {
        interrupted: bool,
        wall: Duration,
        processor: Duration,
    },
}

/// The handshake outputs that need no request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pins {
    pub irq: bool,
    pub s_axis_tready: bool,
    pub m_axis_tvalid: bool,
}

pub(crate) struct Harness {
    child: Child,
    /// None once closed.
    commands: Option<BufWriter<ChildStdin>>,
    answers: BufReader<ChildStdout>,
    log: File,
    bytes: Vec<u8>,
}

fn halves(value: u64) -> [u32; 2] {
    [value as u32, (value >> 32) as u32]
}

impl Harness {
    /// Starts a machine and resets it. With `noise`, every flip-flop and memory powers up at random.
    pub fn start(
        executable: &Path,
        directory: Option<&Path>,
        pes: usize,
        noise: Option<u64>,
        vcd: Option<&Path>,
    ) -> Result<Harness, RtlError> {
        let temporary = std::env::temp_dir();
        let log = tempfile::tempfile().map_err(at(&temporary))?;
        let seed = noise.map_or(0, |seed| 1 + seed % (i32::MAX as u64 - 1));
        let vcd = vcd.map(|path| std::path::absolute(path).map_err(at(path))).transpose()?;
        let mut command = Command::new(executable);
        if let Some(directory) = directory {
            command.current_dir(directory);
        }
        command
            .args([pes.to_string(), seed.to_string()])
            .args(vcd)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child =
            command.stderr(log.try_clone().map_err(at(&temporary))?).spawn().map_err(at(executable))?;
        let commands = child.stdin.take().map(BufWriter::new);
        let answers = BufReader::with_capacity(1 << 16, child.stdout.take().expect("it was piped"));
        Ok(Harness { child, commands, answers, log, bytes: Vec::new() })
    }

    /// The error for a child that has stopped talking, with its log saved.
    fn died(&mut self) -> RtlError {
        self.commands = None;
        let status = self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        let mut text = Vec::new();
        let mut save = || {
            let cache = cache()?;
            let kept = tempfile::Builder::new().prefix("run-").suffix(".log").tempfile_in(&cache);
            let path = kept.and_then(|file| file.keep().map_err(io::Error::from)).map_err(at(&cache))?.1;
            self.log.rewind().and_then(|()| self.log.read_to_end(&mut text)).map_err(at(&path))?;
            fs::write(&path, [&text[..], status.as_bytes(), b"\n"].concat()).map_err(at(&path))?;
            Ok(path)
        };
        let log = match save() {
            Ok(log) => log,
            Err(error) => return error,
        };
        let text = String::from_utf8_lossy(&text);
        // An assertion's line starts with the time.
        let complaint =
            |line| ["harness: ", "%Error: ", "%Fatal: "].iter().find_map(|mark| str::split_once(line, mark));
        let said = text.lines().find_map(complaint).map(|(_, why)| why);
        RtlError::Simulation {
            why: said.map_or(format!("it ended with {status}"), |why| format!("{why:.400}")),
            log,
        }
    }

    fn send(&mut self, words: impl IntoIterator<Item = u32>) -> Result<(), RtlError> {
        let write = |pipe: &mut BufWriter<_>| {
            words.into_iter().try_for_each(|word| pipe.write_all(&word.to_ne_bytes()))
        };
        self.commands.as_mut().map(write).and_then(Result::ok).ok_or_else(|| self.died())
    }

    fn receive(&mut self, words: &mut [u32]) -> Result<(), RtlError> {
        self.bytes.resize(4 * words.len(), 0);
        let flushed = self.commands.as_mut().is_some_and(|pipe| pipe.flush().is_ok());
        if !flushed || self.answers.read_exact(&mut self.bytes).is_err() {
            return Err(self.died());
        }
        words
            .iter_mut()
            .zip(self.bytes.as_chunks().0)
            .for_each(|(word, bytes)| *word = u32::from_ne_bytes(*bytes));
        Ok(())
    }

    fn receive_long(&mut self) -> Result<u64, RtlError> {
        let mut words = [0; 2];
        self.receive(&mut words).map(|()| u64::from(words[0]) | u64::from(words[1]) << 32)
    }

    /// A response other than the one expected ends the simulation.
    pub fn write_all(&mut self, writes: &[Write]) -> Result<(), RtlError> {
        let words = |write: &Write| {
            let obeyed =
                |command| u32::from((write.address, write.data, write.refused) == (COMMAND, command, false));
            let response = if write.refused { SLVERR } else { OKAY };
            [
                write.address,
                write.data,
                write.strobes,
                response,
                obeyed(command::UNLOAD),
                obeyed(command::ABORT),
            ]
        };
        self.send([WRITE, writes.len() as u32].into_iter().chain(writes.iter().flat_map(words)))
    }

    pub fn write(&mut self, address: u32, data: u32) -> Result<(), RtlError> {
        self.write_all(&[Write::new(address, data)])
    }

    /// The value at each address, or none where the read is refused.
    pub fn try_read(&mut self, addresses: &[u32]) -> Result<Vec<Option<u32>>, RtlError> {
        self.send([READ, addresses.len() as u32].into_iter().chain(addresses.iter().copied()))?;
        let mut words = vec![0; 2 * addresses.len()];
        self.receive(&mut words)?;
        let value = |(address, &[data, response]): (&u32, &[u32; 2])| match response {
            OKAY => Ok(Some(data)),
            SLVERR => Ok(None),
            _ => Err(RtlError::Port(format!("reading {address:#04x} gets the response {response}"))),
        };
        addresses.iter().zip(words.as_chunks().0).map(value).collect()
    }

    pub fn read<const N: usize>(&mut self, addresses: [u32; N]) -> Result<[u32; N], RtlError> {
        let values = self.try_read(&addresses)?;
        match values.iter().position(Option::is_none) {
            Some(refused) => Err(RtlError::Port(format!("reading {:#04x} is refused", addresses[refused]))),
            None => Ok(std::array::from_fn(|k| values[k].unwrap_or_default())),
        }
    }

    /// Streams words in, with `tlast` on word number `last`.
    pub fn stream_in(&mut self, words: &[u32], last: usize) -> Result<(), RtlError> {
        self.send([SEND, words.len() as u32, last as u32].into_iter().chain(words.iter().copied()))
    }

    /// Streams words out. `tlast` must be on word number `last` and no other.
    pub fn stream_out(&mut self, count: usize, last: usize) -> Result<Vec<u32>, RtlError> {
        self.send([TAKE, count as u32, last as u32])?;
        let mut words = vec![0; count];
        self.receive(&mut words).map(|()| words)
    }

    /// The cycles so far from the first beat of each transfer to its last.
    pub fn streamed_cycles(&mut self) -> Result<u64, RtlError> {
        self.send([STREAMED])?;
        let mut halves = [0; 2];
        self.receive(&mut halves).map(|()| u64::from(halves[0]) | u64::from(halves[1]) << 32)
    }

    pub fn reset(&mut self) -> Result<(), RtlError> {
        self.send([RESET])
    }

    pub fn pins_after(&mut self, idle_cycles: u32) -> Result<Pins, RtlError> {
        self.send([PINS, idle_cycles])?;
        let mut word = [0];
        self.receive(&mut word)?;
        let [irq, s_axis_tready, m_axis_tvalid] = [1, 2, 4].map(|mask| word[0] & mask != 0);
        Ok(Pins { irq, s_axis_tready, m_axis_tvalid })
    }

    pub fn pace(&mut self, pace: Pace) -> Result<(), RtlError> {
        self.send(match pace {
            Pace::Eager => [PACE, 0, 0],
            Pace::Patient => [PACE, 0, 1],
            Pace::Erratic(seed) => [PACE, seed | 1, 0],
        })
    }

    /// For the next run: whether frames are sent, and which cycles go to the VCD file.
    pub fn watch(&mut self, frames: bool, traced: &Range<u64>) -> Result<(), RtlError> {
        self.send([WATCH, frames.into()].into_iter().chain(halves(traced.start)).chain(halves(traced.end)))
    }

    /// Clocks until the interrupt. Call [`Harness::message`] until it gives [`Message::Ended`].
    pub fn wait(&mut self, most_cycles: u64) -> Result<(), RtlError> {
        self.send([WAIT].into_iter().chain(halves(most_cycles)))
    }

    pub fn message(&mut self, frame: &mut Frame) -> Result<Message, RtlError> {
        const FRAME: u32 = 1;
        const PROGRESS: u32 = 2;
        const STOPPED: u32 = 3;
        let mut tag = [0];
        self.receive(&mut tag)?;
        Ok(match tag[0] {
            FRAME => self.receive(frame.words_mut()).map(|()| Message::Frame)?,
            PROGRESS => Message::Progress(self.receive_long()?),
            tag => {
                let [wall, processor] =
                    [self.receive_long()?, self.receive_long()?].map(Duration::from_nanos);
                Message::Ended { interrupted: tag == STOPPED, wall, processor }
            }
        })
    }

    /// Lets the child run the `final` blocks, finish its VCD file and end.
    pub fn close(mut self) -> Result<(), RtlError> {
        self.commands = None;
        if self.child.wait().is_ok_and(|status| status.success()) { Ok(()) } else { Err(self.died()) }
    }
}

impl Drop for Harness {
    fn drop(&mut self) {
        // Both fail only if the child has already gone.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
