//! One file of each format, as version 1 wrote it. Every release must read them whole: never change them.

use meshwright_isa::{Image, Layout, Machine, Network, Phase, Port};

use crate::assembled;

pub const IMAGE: &[u8] = include_bytes!("../samples/version-1.img");
pub const ASSEMBLY: &str = include_str!("../samples/version-1.s");
pub const MACHINE: &str = include_str!("../samples/version-1.toml");

fn machine() -> Machine {
    let network = Network::Reconfigurable;
    Machine {
        network,
        rows: 2,
        cols: 4,
        word_bits: 16,
        registers: 64,
        program_words: 128,
        fold: 2,
        erew: false,
    }
}

#[test]
fn the_machine_file_opens_whole() {
    assert_eq!(Machine::from_toml("version-1.toml", MACHINE), Ok(machine()));
}

#[test]
fn the_image_opens_whole() {
    let image = Image::from_bytes("version-1.img", IMAGE).unwrap();
    let port = |name: &str, register, bits, signed| vec![Port { name: name.into(), register, bits, signed }];
    let phase = |name: &str, start| Phase { name: name.into(), start };
    let expected = Image {
        layout: Layout::Shuffled,
        inputs: port("point.x", 0, 20, true),
        outputs: port("count", 4, 7, false),
        phases: vec![phase("operands", 0), phase("table/all", 4)],
        notes: [("purpose".into(), "a \"sample\"; with, signs".into())].into(),
        ..Image::new(machine(), image.program.clone())
    };
    assert_eq!(image, expected);
    let first: Vec<String> = image.program[..8].iter().map(ToString::to_string).collect();
    assert_eq!(
        first,
        ["mov r1, -2", "mov r2, 0xbeef", "mov r3, 5", "mov r63, s31", "trap 3", "halt", "nop", "jump L3"]
    );
}

/// The text pins each instruction's name, and the image its opcode.
#[test]
fn the_assembly_is_the_image() {
    assert_eq!(assembled(ASSEMBLY).unwrap(), Image::from_bytes("version-1.img", IMAGE).unwrap());
}
