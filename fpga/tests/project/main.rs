//! Board files, and what fits on a board.

use meshwright_fpga::{Board, ErrorKind, Project};
use meshwright_isa::Machine;

const ULX3S: &str = include_str!("../../boards/ulx3s-85f.toml");

fn ulx3s() -> Board {
    Board::built_in("ulx3s-85f").unwrap()
}

#[test]
fn every_built_in_board_takes_a_small_machine_of_each_word_size() {
    for board in Board::names().map(|name| Board::built_in(name).unwrap()) {
        for word_bits in [8, 16, 32] {
            let machine = board.with_memories(
                Machine { rows: 2, cols: 2, word_bits, ..Machine::default() },
                None,
                None,
            );
            Project::new(&board, machine, None).unwrap();
        }
    }
}

#[test]
fn memories_that_are_left_open_fill_the_blocks_that_there_are() {
    let sizes = |rows, cols, word_bits, registers| {
        let machine =
            ulx3s().with_memories(Machine { rows, cols, word_bits, ..Machine::default() }, registers, None);
        (machine.registers, machine.program_words)
    };
    assert_eq!(sizes(8, 8, 16, None), (1024, 16384));
    assert_eq!(sizes(8, 8, 8, None), (2048, 16384));
    assert_eq!(sizes(9, 9, 16, None), (1024, 8192));
    assert_eq!(sizes(8, 16, 16, None), (512, 16384));
    assert_eq!(sizes(8, 16, 8, None), (1024, 16384));
    assert_eq!(sizes(6, 6, 32, None), (512, 16384));
    assert_eq!(sizes(2, 2, 16, Some(64)), (64, 16384));
}

#[test]
fn a_machine_too_large_is_told_the_resource_and_flags_that_fit() {
    let small = Board::from_toml("small", &ULX3S.replace("85k", "12k")).unwrap();
    let usual = Machine { word_bits: 16, ..Machine::default() };
    for (board, machine, resource) in [
        (ulx3s(), Machine::default(), "256 multipliers of its 156"),
        (ulx3s(), Machine { registers: 4096, ..usual }, "578 block RAMs of its 208"),
        (ulx3s(), Machine { cols: 16, ..usual }, "322 block RAMs of its 208"),
        (ulx3s(), Machine { program_words: 1 << 20, ..usual }, "block RAMs"),
        (ulx3s(), Machine { rows: 1024, cols: 1000, ..usual }, "LUTs"),
        (small, Machine { rows: 1, cols: 37, ..Machine::default() }, "multipliers of its 28"),
    ] {
        let error = Project::new(&board, machine, None).unwrap_err();
        assert!(error.kind == ErrorKind::BadInput && error.message.contains(resource), "{error}");
        let numbers: Vec<u32> = error.help.split([' ', 'x']).filter_map(|word| word.parse().ok()).collect();
        let [rows, cols, word_bits, registers, program_words] = numbers[..] else { panic!("{}", error.help) };
        Project::new(&board, Machine { rows, cols, word_bits, registers, program_words, ..machine }, None)
            .unwrap();
    }
}

#[test]
fn a_crowded_chip_has_each_hard_block_pinned_to_a_site_of_its_own() {
    let sites = |rows, cols, word_bits| {
        let machine =
            ulx3s().with_memories(Machine { rows, cols, word_bits, ..Machine::default() }, None, None);
        let files = Project::new(&ulx3s(), machine, None).unwrap().files();
        let script = files.into_iter().find(|file| file.name == "synth.ys").unwrap().text;
        let sites: Vec<String> = script.split('"').skip(1).step_by(2).map(String::from).collect();
        assert_eq!(sites.len(), sites.iter().collect::<std::collections::HashSet<_>>().len());
        sites.len()
    };
    assert_eq!([sites(8, 16, 16), sites(16, 8, 16)], [128 + 128 + 58; 2]);
    assert_eq!(sites(8, 8, 16), 64 + 128 + 60);
    assert_eq!(sites(4, 4, 16), 0);
}

#[test]
fn a_bad_board_file_or_clock_is_refused_with_what_is_wrong() {
    let machine = Machine { rows: 1, cols: 1, word_bits: 16, ..Machine::default() };
    for (sound, bad, complaint) in [
        ("speed = 6", "sped = 6", "mine.toml, line 4"),
        ("speed = 6", "speed = 9", "speed grade 9"),
        ("\"85k\"", "\"um5g-85k\"", "um5g-85k does not come in speed grade 6"),
        ("\"J5\"", "\"G2\"", "share a pin"),
        ("\"J5\"", "\"J 5\"", "is no package, I/O type or pin"),
        ("oscillator_mhz = 25", "oscillator_mhz = 8", "cannot take 8 MHz"),
        ("85k", "90k", "no device"),
        ("\"G2\"", r#""G2\"; BLOCK""#, "is no package, I/O type or pin"),
        ("CABGA381", "--help", "is no package"),
        ("\"M1\"", "\"L4\"", "share a pin"),
        ("oscillator_mhz = 25", "oscillator_mhz = nan", "cannot take NaN"),
        ("baud = 1000000", "baud = 0", "0 baud"),
        ("baud = 1000000", "baud = 11000000", "11000000 baud"),
        ("16 = 60", "16 = -60", "cannot make -60"),
        ("16 = 60", "16 = inf", "cannot make inf"),
    ] {
        let board = Board::from_toml("mine.toml", &ULX3S.replace(sound, bad));
        let error = board.and_then(|board| Project::new(&board, machine, None)).unwrap_err();
        assert!(error.kind == ErrorKind::BadInput && error.message.contains(complaint), "{bad}: {error}");
    }
}

#[test]
fn the_esp32_is_held_in_reset_and_a_board_without_one_has_no_port_for_it() {
    let text_of = |board: &str, name: &str| {
        let machine = Machine { rows: 1, cols: 1, word_bits: 16, ..Machine::default() };
        let files = Project::new(&Board::from_toml("mine", board).unwrap(), machine, None).unwrap().files();
        files.into_iter().find(|file| file.name == name).unwrap().text
    };
    let pins = text_of(ULX3S, "board.lpf");
    assert!(
        pins.contains("\"held_low[0]\" SITE \"F1\"") && pins.contains("\"held_low[1]\" SITE \"J5\""),
        "{pins}"
    );
    assert!(text_of(ULX3S, "meshwright_board.v").contains("assign held_low = 2'd0;"));
    let plain = ULX3S.replace("hold_low", "# hold_low");
    assert!(!(text_of(&plain, "board.lpf") + &text_of(&plain, "meshwright_board.v")).contains("held_low"));
}

#[test]
fn the_boards_modules_and_ports_are_commented_as_the_machines_are() {
    let machine = Machine { rows: 1, cols: 1, word_bits: 16, ..Machine::default() };
    for file in Project::new(&ulx3s(), machine, None).unwrap().files() {
        let lines: Vec<&str> = file.text.lines().collect();
        for pair in lines.windows(2).filter(|_| file.name.ends_with(".v")) {
            let is_port = pair[1].starts_with("    input ") || pair[1].starts_with("    output ");
            assert!(!is_port || pair[1].contains("  // "), "{}: {}", file.name, pair[1]);
            assert!(!pair[1].starts_with("module ") || pair[0].starts_with("// "), "{}", file.name);
        }
    }
}
