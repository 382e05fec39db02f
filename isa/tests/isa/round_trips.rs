//! Whatever is written is read back the same.

use meshwright_isa::{
    FieldA, FieldB, FieldD, Image, Instruction, Machine, Network, Op, Operand, Phase, Reg, ScalarReg, Shape,
    disassemble,
};
use proptest::prelude::*;

use crate::{assembled, seeded};

/// Every operation with every class of operand, at both ends of each field.
fn whole_table(machine: &Machine) -> Vec<Instruction> {
    let (register, scalar) = (machine.registers as u16 - 1, Machine::SCALARS as u16 - 1);
    let numbers =
        |bits: u32| [0, 1, 100, 1 << (bits - 1), u32::MAX >> (32 - bits), u32::MAX, u32::MAX << (bits - 1)];
    let mut program = Vec::new();
    for &op in Op::ALL.iter().filter(|op| machine.network.has(op.spec().needs)) {
        let spec = op.spec();
        let d = match spec.d {
            FieldD::None => 0,
            FieldD::Reg => register,
            FieldD::Number => 4095,
            FieldD::ScalarOut | FieldD::ScalarIn | FieldD::ScalarInOut => scalar,
        };
        let a = match spec.a {
            FieldA::None => 0,
            FieldA::Reg => register,
            FieldA::Scalar => scalar,
        };
        let scalars = [0, scalar].map(|number| Operand::Scalar(ScalarReg(number)));
        let registers = [0, register].map(|number| Operand::Reg(Reg(number)));
        let operands = match spec.b {
            FieldB::None => vec![Operand::Imm(0)],
            FieldB::Target => vec![Operand::Imm(0), Operand::Imm(300)],
            FieldB::Uniform => [&numbers(32).map(Operand::Imm)[..], &scalars].concat(),
            FieldB::Any => [&numbers(machine.word_bits).map(Operand::Imm)[..], &scalars, &registers].concat(),
        };
        program.extend(
            operands.into_iter().flat_map(|b| [(d, 0), (0, a)].map(|(d, a)| Instruction { op, d, a, b })),
        );
    }
    program.push(Instruction::bare(Op::Halt));
    program
}

fn assert_round_trips(image: &Image) {
    assert_eq!(Image::from_bytes("test.img", &image.to_bytes()).as_ref(), Ok(image));
    assert_eq!(assembled(&disassemble(image)).as_ref(), Ok(image));
}

#[test]
fn the_whole_table_survives_assembly_and_the_image_file() {
    for (&network, word_bits) in
        Network::ALL.iter().flat_map(|network| [8, 16, 32].map(|bits| (network, bits)))
    {
        let machine = Machine { network, word_bits, registers: 4096, ..Machine::default() };
        assert_round_trips(&Image::new(machine, whole_table(&machine)));
        assert_eq!(Machine::from_toml("machine.toml", &machine.to_toml()), Ok(machine));
    }
}

#[test]
fn every_name_and_opcode_means_one_operation() {
    for &op in Op::ALL {
        assert_eq!((Op::from_mnemonic(op.spec().mnemonic), Op::from_opcode(op as u8)), (Some(op), Some(op)));
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn any_text_survives_as_a_note_or_a_phase(text in "(?s).{0,12}|[\"\\\\;#,/:\n ]{0,8}") {
        let mut image = assembled("halt").unwrap();
        image.notes.insert("text".into(), text.clone());
        image.phases.push(Phase { name: text, start: 0 });
        assert_round_trips(&image);
    }

    #[test]
    fn any_immediate_gives_the_pes_the_same_word_after_assembly(value: u32, bits in 0..3u32) {
        let add = Instruction { b: Operand::Imm(value), ..Instruction::bare(Op::Add) };
        let machine = Machine { word_bits: 8 << bits, ..Machine::default() };
        let image = Image::new(machine, vec![add, Instruction::bare(Op::Halt)]);
        let Operand::Imm(read) = assembled(&disassemble(&image)).unwrap().program[0].b else { panic!("no number") };
        prop_assert_eq!(read & machine.word_mask(), value & machine.word_mask());
    }

    #[test]
    fn a_word_that_decodes_encodes_to_itself(word: u64, clear: u64) {
        let word = word & (clear | !0x7fff_f000);
        prop_assert!(Instruction::decode(word).is_none_or(|instruction| instruction.encode() == word));
    }

    #[test]
    fn an_index_leads_back_to_its_pe(rows in 1..=1024u32, cols in 1..=1024u32, row: u32, col: u32) {
        let (shape, place) = (Shape::new(rows, cols), (row % rows, col % cols));
        let index = shape.index(place.0, place.1);
        prop_assert_eq!((shape.position(index), index >> shape.dimensions()), (place, 0));
    }
}

#[test]
fn the_rule_on_readers_survives_and_leaves_the_hardware_alone() {
    let machine = Machine { network: Network::Pram, erew: true, registers: 4096, ..Machine::default() };
    assert_round_trips(&Image::new(machine, whole_table(&machine)));
    assert_eq!(Machine::from_toml("machine.toml", &machine.to_toml()), Ok(machine));
    assert_eq!(machine.hardware_hash(), Machine { erew: false, ..machine }.hardware_hash());
    assert!(Machine { network: Network::Mesh, ..machine }.check().is_err());
}

/// The counts are those of Miller and Stout 1988, II-B.
#[test]
fn each_network_has_its_shapes_and_its_pes() {
    use Network::*;
    for (network, pes, nearest) in [
        (Hypercube, 64, "4x8"),
        (Pram, 64, "4x8"),
        (Tree, 2 * 64 - 1, "4x8"),
        (Pyramid, (4 * 64 - 1) / 3, "8x8"),
        (MeshOfTrees, 3 * 64 - 2 * 8, "8x8"),
    ] {
        let machine = Machine { network, ..Machine::default() };
        assert_eq!((machine.all_pes(), machine.places().count()), (pes, pes));
        let refusal = Machine { rows: 3, ..machine }.check().unwrap_err();
        assert!(refusal.help.ends_with(&format!("--mesh {nearest}")), "{}", refusal.help);
    }
}
