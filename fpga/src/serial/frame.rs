//! SLIP frames (RFC 1055) that end in a CRC-32.

const END: u8 = 0xc0;
const ESC: u8 = 0xdb;
const ESC_END: u8 = 0xdc;
const ESC_ESC: u8 = 0xdd;

/// The most bytes in a frame, its checksum included: the size of the bridge's buffers.
pub(super) const LONGEST: usize = 2048;

pub(super) fn encode(body: &[u8]) -> Vec<u8> {
    let mut line = vec![END];
    for &byte in body.iter().chain(&crc32fast::hash(body).to_le_bytes()) {
        match byte {
            END => line.extend([ESC, ESC_END]),
            ESC => line.extend([ESC, ESC_ESC]),
            _ => line.push(byte),
        }
    }
    line.push(END);
    line
}

/// Picks the sound frames out of a stream of bytes.
#[derive(Default)]
pub(super) struct Decoder {
    bytes: Vec<u8>,
    escaped: bool,
}

impl Decoder {
    /// The body of the frame that `byte` ends, if its checksum is right.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        let plain = match (std::mem::replace(&mut self.escaped, byte == ESC), byte) {
            (_, END) => {
                let frame = std::mem::take(&mut self.bytes);
                let (body, checksum) = frame.split_last_chunk()?;
                return (crc32fast::hash(body) == u32::from_le_bytes(*checksum)).then(|| body.to_vec());
            }
            (_, ESC) => return None,
            (true, ESC_END) => END,
            (true, _) => ESC,
            (false, _) => byte,
        };
        if self.bytes.len() < LONGEST {
            self.bytes.push(plain);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::{Decoder, encode};

    #[test]
    fn a_frame_with_any_bit_flipped_is_dropped_or_unharmed_and_the_next_is_read() {
        let body: Vec<u8> = (0xb8..0xe0).collect();
        let line = encode(&body);
        for bit in 0..8 * line.len() {
            let mut damaged = line.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let mut decoder = Decoder::default();
            let frames: Vec<_> = damaged.iter().chain(&line).filter_map(|&byte| decoder.push(byte)).collect();
            assert!(!frames.is_empty() && frames.iter().all(|frame| *frame == body), "bit {bit}");
        }
    }
}
