//! The image file. Numbers are little-endian.
//!
//! | bytes | holds |
//! |---|---|
//! | 8 | `MESHWRT` and a zero byte |
//! | 4 | the format's version |
//! | 4 | the length H of the header |
//! | H | the header, in JSON: machine, layout, inputs, outputs, phases and notes |
//! | 8 each | the instructions |
//! | 4 | the CRC-32 of all before it |

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::message::relayed;
use crate::{Image, ImageError, Instruction, Layout, Machine, Phase, Port};

const MAGIC: &[u8; 8] = b"MESHWRT\0";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Header {
    machine: Machine,
    layout: Layout,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
    phases: Vec<Phase>,
    notes: BTreeMap<String, String>,
}

fn take_number(bytes: &[u8]) -> Option<(u32, &[u8])> {
    bytes.split_first_chunk().map(|(number, rest)| (u32::from_le_bytes(*number), rest))
}

impl Image {
    /// Whether `bytes` begin as an image file does.
    pub fn is_image_file(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC)
    }

    /// The bytes of its file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Image { machine, program, layout, inputs, outputs, phases, notes } = self.clone();
        let header = serde_json::to_vec(&Header { machine, layout, inputs, outputs, phases, notes })
            .expect("records, lists and maps with text keys are valid JSON");
        let mut bytes =
            [&MAGIC[..], &VERSION.to_le_bytes(), &(header.len() as u32).to_le_bytes(), &header].concat();
        bytes.extend(program.iter().flat_map(|instruction| instruction.encode().to_le_bytes()));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Reads and checks an image file. `name` stands for the file in messages.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Image, ImageError> {
        const REMAKE: &str = "make it with `meshwright compile` or `meshwright asm`";
        let damaged = |why: &str| ImageError::new(format!("{name} is damaged: {why}"), REMAKE);
        let cut_short = || damaged("it is cut short");

        let rest = bytes
            .strip_prefix(MAGIC)
            .ok_or_else(|| ImageError::new(format!("{name} is not a program image"), REMAKE))?;
        let (version, rest) = take_number(rest).ok_or_else(cut_short)?;
        let (rest, checksum) = rest.split_last_chunk().ok_or_else(cut_short)?;
        if crc32fast::hash(&bytes[..bytes.len() - 4]) != u32::from_le_bytes(*checksum) {
            return Err(damaged("its checksum is wrong"));
        }
        if version != VERSION {
            return Err(ImageError::new(
                format!("{name} has format version {version}, and this release reads version {VERSION}"),
                "use the release of Meshwright that wrote it, or a later one",
            ));
        }
        let (header_length, rest) = take_number(rest).ok_or_else(cut_short)?;
        let (header, code) = rest.split_at_checked(header_length as usize).ok_or_else(cut_short)?;
        let Header { machine, layout, inputs, outputs, phases, notes } =
            serde_json::from_slice(header).map_err(|error| damaged(&relayed(&error.to_string())))?;
        let (words, []) = code.as_chunks() else { return Err(cut_short()) };
        let decode = |(address, word): (usize, &[u8; 8])| {
            Instruction::decode(u64::from_le_bytes(*word))
                .ok_or_else(|| damaged(&format!("word {address} is no instruction")))
        };
        let program = words.iter().enumerate().map(decode).collect::<Result<_, _>>()?;
        let image = Image { machine, program, layout, inputs, outputs, phases, notes };
        image.check().map_err(|error| ImageError { message: format!("{name}: {error}"), ..error })?;
        Ok(image)
    }
}
