//! Requests and replies, one at a time. A request is sent again until its reply comes; its number keeps the
//! bridge from doing it twice.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use serial2::SerialPort;

use super::frame::{self, Decoder};
use crate::error::{Error, Result};

const ATTEMPTS: u32 = 5;

/// What a reply may take, beyond the time of the bytes on the line.
const PATIENCE: Duration = Duration::from_millis(600);

/// After a request's number and before its checksum.
const OPERATIONS_A_FRAME: usize = (frame::LONGEST - 5) / 6;

/// What the bridge does on the machine's ports.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Write(u32, u32),
    Read(u32),
    Send { word: u32, last: bool },
    Receive,
}

impl Operation {
    fn bytes(self) -> impl Iterator<Item = u8> {
        let (kind, address, data) = match self {
            Operation::Write(address, data) => (1, address as u8, data),
            Operation::Read(address) => (2, address as u8, 0),
            Operation::Send { word, last } => (3, last.into(), word),
            Operation::Receive => (4, 0, 0),
        };
        [kind, address].into_iter().chain(data.to_le_bytes())
    }

    fn gives_word(&self) -> bool {
        matches!(self, Operation::Read(_) | Operation::Receive)
    }
}

pub(super) struct Link {
    port: SerialPort,
    pub name: String,
    baud: u32,
    number: u8,
    decoder: Decoder,
}

impl Link {
    pub fn open(path: &Path, baud: u32) -> Result<Link> {
        let name = path.display().to_string();
        let opened = if baud == 0 { Err(io::Error::other("0 baud")) } else { SerialPort::open(path, baud) };
        let port = opened.and_then(claim).map_err(|error| {
            Error::bad_input(
                format!("cannot open {name} as a serial port: {error}"),
                "give --port the board's device, such as /dev/ttyUSB0, and check that it is free and writable",
            )
        })?;
        let mut link = Link { port, name, baud, number: 0, decoder: Decoder::default() };
        // Number 0 is never taken for a repeat, so this parts us from whoever spoke last.
        link.exchange(&[])?;
        Ok(link)
    }

    /// Does the operations in order, and gives the words of those that read.
    pub fn perform(&mut self, operations: &[Operation]) -> Result<Vec<u32>> {
        let mut words = vec![];
        for batch in operations.chunks(OPERATIONS_A_FRAME) {
            self.number = self.number % u8::MAX + 1;
            words.extend(self.exchange(batch)?);
        }
        Ok(words)
    }

    fn exchange(&mut self, batch: &[Operation]) -> Result<Vec<u32>> {
        let body: Vec<u8> = [self.number].into_iter().chain(batch.iter().flat_map(|it| it.bytes())).collect();
        let (request, mut heard) = (frame::encode(&body), false);
        for _ in 0..ATTEMPTS {
            let reply = self.attempt(&request, &mut heard).map_err(|error| {
                Error::failed(format!("{} failed: {error}", self.name), "check the cable, and run again")
            })?;
            let Some(reply) = reply else { continue };
            let expected = 4 * batch.iter().filter(|it| it.gives_word()).count();
            return match reply.as_slice() {
                [_, words @ .., 0] if words.len() == expected => {
                    Ok(words.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
                }
                _ => Err(Error::failed(
                    format!("the machine on {} refused a request", self.name),
                    "check that the board was not reset and that no other program uses the port",
                )),
            };
        }
        let what = if heard { "only damaged replies" } else { "no reply" };
        Err(Error::failed(
            format!("{what} from {} after {ATTEMPTS} tries", self.name),
            format!("check that the bitstream is loaded, and that its board file has baud = {}", self.baud),
        ))
    }

    /// Sends a request once. `heard` is set if any byte comes back.
    fn attempt(&mut self, request: &[u8], heard: &mut bool) -> io::Result<Option<Vec<u8>>> {
        // Ten bits a byte; a reply, with every byte escaped, is under twice as long as its request.
        let wait = PATIENCE + Duration::from_secs_f64(30.0 * request.len() as f64 / f64::from(self.baud));
        let deadline = Instant::now() + wait;
        let may_pass =
            |error: &io::Error| matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::Interrupted);
        self.port.set_write_timeout(wait)?;
        match self.port.write_all(request) {
            Err(error) if !may_pass(&error) => return Err(error),
            _ => {}
        }
        let mut buffer = [0; frame::LONGEST];
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            self.port.set_read_timeout(left.max(Duration::from_millis(1)))?;
            let count = match self.port.read(&mut buffer) {
                Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(count) => count,
                Err(error) if may_pass(&error) => continue,
                Err(error) => return Err(error),
            };
            *heard = true;
            let frames = buffer[..count].iter().filter_map(|&byte| self.decoder.push(byte));
            if let Some(reply) = frames.filter(|frame| frame.len() >= 2 && frame[0] == self.number).last() {
                return Ok(Some(reply));
            }
        }
        Ok(None)
    }
}

/// Takes the port until it is closed: two users at once would mix their programs and their answers.
fn claim(port: SerialPort) -> io::Result<SerialPort> {
    // Elsewhere a port opens only once.
    #[cfg(unix)]
    match std::fs::File::from(std::os::fd::AsFd::as_fd(&port).try_clone_to_owned()?).try_lock() {
        Err(std::fs::TryLockError::WouldBlock) => {
            return Err(io::Error::other("another program is using it"));
        }
        other => other?,
    }
    port.discard_buffers()?;
    Ok(port)
}
